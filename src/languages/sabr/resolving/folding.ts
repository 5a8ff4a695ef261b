// Joins words to the literals right before them: an id to its `set`, a string to its `puts`, a format to its `printf`.
import { OPS } from "../../../bytecode/table.ts";
import { isDefinition, type Name, type Node, type Opener, type Syntax, takesId } from "../syntax.ts";
import { type Context, foldOutput, foldPrimitive, isStep } from "./folding-calls.ts";

/** The longest computation in a word such as `andset`, with room to spare. */
const LONGEST_UPDATE = 16;

const MOST_FOLDED_FORMATS = 200_000;

/** How many items the nodes take, if they only compute one result from those. */
function inputsOfComputation(nodes: readonly Node[]): number | undefined {
  let [depth, lowest] = [0, 0];
  for (const node of nodes) {
    if (node.kind !== "number" && node.kind !== "steps") return undefined;
    for (const step of node.kind === "steps" ? node.steps : [0]) {
      const { inputs, outputs, stack } = typeof step === "string" ? OPS[step] : OPS.const;
      if (stack) return undefined;
      lowest = Math.min(lowest, depth - inputs);
      depth += outputs - inputs;
    }
  }
  return depth === lowest + 1 ? -lowest : undefined;
}

function isLiteral(node: Node | undefined): boolean {
  return node?.kind === "number" || node?.kind === "id" || node?.kind === "cells";
}

class Folder {
  readonly nodes: Node[] = [];

  constructor(private readonly context: Context) {}

  add(node: Node): void {
    const { nodes } = this;
    const last = nodes.at(-1);
    if (isLiteral(node) || (node.kind === "steps" && !isLiteral(last))) {
      nodes.push(node);
      return;
    }
    if (node.kind === "set") this.foldUpdate();
    if (takesId(node) && !node.name) {
      const id = nodes.at(-1);
      if (id?.kind === "id") {
        nodes.pop();
        node.name = id.name;
        node.idToken = id.token;
      }
      if (node.kind === "define") node.body.name = node.name;
    }
    if (last?.kind === "id" && isStep(node, "drop")) nodes.pop();
    else if (last?.kind === "number" && nodes.at(-2)?.kind === "id" && isStep(node, "swap")) {
      nodes.splice(-2, 2, last, nodes[nodes.length - 2]);
    } else if (node.kind === "end") this.close(node, node.opener);
    else if (!foldPrimitive(nodes, node, this.context) && !foldOutput(nodes, node)) nodes.push(node);
  }

  /** `$x dup exec rot + swap`, which is how `+set` begins, becomes `x swap + $x`. */
  private foldUpdate(): void {
    const { nodes } = this;
    if (!isStep(nodes.at(-1), "swap")) return;
    const tail = nodes.slice(-LONGEST_UPDATE, -1);
    const at = tail.findLastIndex(({ kind }) => kind === "id");
    const [id, dup, exec, ...rest] = tail.slice(at);
    if (
      id?.kind !== "id" ||
      !this.context.isPlain(id.name) ||
      !isStep(dup, "dup") ||
      exec?.kind !== "exec" ||
      exec.name
    )
      return;
    const hasOperand = isStep(rest[0], "rot");
    const computation = rest.slice(hasOperand ? 1 : 0);
    if (inputsOfComputation(computation) !== (hasOperand ? 2 : 1)) return;
    const swap = nodes[nodes.length - 1];
    nodes.length -= tail.length - at + 1;
    nodes.push({ ...exec, name: id.name }, ...(hasOperand ? [swap] : []), ...computation, id);
  }

  private close(end: Node, opener: Opener): void {
    const { nodes } = this;
    if (opener.kind === "struct" || opener.kind === "enum") {
      const start = nodes.findLastIndex((node) => node.kind !== "member" || !node.name);
      const names = nodes.slice(start + 1).map((node) => (node as { name: Name }).name);
      const members = new Map(names.map((name, position) => [name, position]));
      if (nodes[start] === opener && members.size === names.length) opener.members = members;
    } else if (opener.kind === "array") {
      const cells: bigint[] = [];
      let at = nodes.length - 1;
      for (let value = nodes[at - 1]; nodes[at].kind === "element" && value.kind === "number"; value = nodes[at - 1]) {
        cells.push(value.value);
        at -= 2;
      }
      if (nodes[at] === opener) {
        nodes.length = at;
        nodes.push({ kind: "cells", token: end.token, cells: cells.reverse() });
        return;
      }
    }
    nodes.push(end);
  }
}

/** Moves each literal step into its `for`. */
function foldSteps(nodes: readonly Node[]): Node[] {
  const loops: Extract<Node, { kind: "for" }>[] = [];
  return nodes.filter((node, at) => {
    if (node.kind === "for") loops.push(node);
    else if (node.kind === "end" && node.opener.kind === "for") loops.pop();
    const loop = loops[loops.length - 1];
    if (node.kind !== "number" || nodes[at + 1]?.kind !== "step" || loop.leavesHeader) return true;
    loop.step = node.value;
    return false;
  });
}

export function fold({ bodies }: Syntax): void {
  const defined = new Set<Name | undefined>();
  for (const { nodes } of bodies) {
    nodes.forEach((node, at) => {
      if (!isDefinition(node)) return;
      const id = nodes[at - 1];
      defined.add(id?.kind === "id" ? id.name : undefined);
    });
  }
  const isPlain = (name: Name): boolean => !defined.has(name) && !defined.has(undefined);
  const context = { isPlain, formatsLeft: MOST_FOLDED_FORMATS };
  for (const body of bodies) {
    const folder = new Folder(context);
    for (const node of body.nodes) folder.add(node);
    body.nodes = folder.nodes.some(({ kind }) => kind === "step") ? foldSteps(folder.nodes) : folder.nodes;
  }
}
