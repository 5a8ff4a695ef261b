// A macro works on its caller's variables and memory. A copy in each caller settles whose those are.
import { pace } from "../../../source/deadline.ts";
import { allots, type Body, type InlineNode, type Name, type Node, takesId } from "../syntax.ts";
import { onlyDefinition, type Usage } from "./usage.ts";

/** Past these, macros stay calls, which is slower but still correct. They keep the compiler's time and stack bounded. */
const MOST_DEPTH = 16;
const MOST_NODES_FOR_ONE_CALL = 5_000;
const MOST_NODES_IN_ALL = 200_000;

export class Inliner {
  private readonly verdicts = new Map<Body, boolean>();
  private readonly active = new Set<Body>();
  private nodesLeft = MOST_NODES_IN_ALL;
  private nodesLeftForCall = 0;

  constructor(private readonly usage: Usage) {}

  expand(nodes: readonly Node[], into: Node[] = []): Node[] {
    for (const node of nodes) {
      pace();
      const name = node.kind === "exec" ? node.name : undefined;
      const macro = name && this.macroNamed(name);
      if (!macro || !this.gainsByInlining(macro) || !this.reserveRoomFor(macro)) {
        into.push(node);
        continue;
      }
      const opener: InlineNode = { kind: "inline", token: node.token, name };
      into.push(opener);
      this.active.add(macro);
      this.expand(macro.nodes, into);
      this.active.delete(macro);
      into.push({ kind: "end", token: node.token, opener });
    }
    return into;
  }

  /** A name that is sometimes a variable cannot be inlined as a macro. */
  private macroNamed({ index }: Name): Body | undefined {
    const { facts, computed } = this.usage;
    if (facts[index].escapes && (computed.has("set") || computed.has("ref"))) return undefined;
    const definition = onlyDefinition(facts[index]);
    return definition?.kind === "define" && definition.body.kind === "macro" ? definition.body : undefined;
  }

  /** One that needs nothing of its caller stays a call, which shows in a fault's list of active words. */
  private gainsByInlining(macro: Body): boolean {
    let verdict = this.verdicts.get(macro);
    if (verdict === undefined) {
      const mayNeedCaller = (name?: Name): boolean =>
        !name || this.usage.facts[name.index].isVariable || this.macroNamed(name) !== undefined;
      const isRecursive = macro.nodes.some((node) => node.kind === "exec" && node.name === macro.name);
      verdict = !isRecursive && macro.nodes.some((node) => allots(node) || (takesId(node) && mayNeedCaller(node.name)));
      this.verdicts.set(macro, verdict);
    }
    return verdict;
  }

  private reserveRoomFor(macro: Body): boolean {
    const size = macro.nodes.length;
    if (this.active.size === 0) this.nodesLeftForCall = MOST_NODES_FOR_ONE_CALL;
    if (this.active.has(macro) || this.active.size === MOST_DEPTH) return false;
    if (size > Math.min(this.nodesLeft, this.nodesLeftForCall)) return false;
    this.nodesLeft -= size;
    this.nodesLeftForCall -= size;
    return true;
  }
}
