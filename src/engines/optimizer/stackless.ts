// For a recursion that is too deep for the host's stack. A function's call of itself becomes a jump to its top, after
// saving in memory the values that are needed later and the call's number. A return looks that up, and jumps back.
import { reversePostorder } from "../../analysis/ordering.ts";
import { addressOfRegister, type Layout } from "../../runtime/layout.ts";
import { add, type Expr, eq, gtU, ltU, sub, typed } from "../../wasm/expression.ts";
import type { FunctionHandle } from "../../wasm/function-builder.ts";
import { BYTES_OF } from "../../wasm/operators.ts";
import { advance, exhaustedIf, NATIVE_STACK_BYTES, withoutNativeFrame } from "./convention.ts";
import { copyNodes, findNodesFrom, lengthOf, redirect } from "./copying.ts";
import { findLiveValues } from "./live-values.ts";
import { type Ending, Node, type SsaFunction, type Statement, Value } from "./ssa.ts";

const NUMBER_BYTES = 4;

/** In nodes and statements. */
const MOST_COPIED = 4000;

/** A call that has been cut out from between two nodes. */
interface SelfCall extends Pick<Statement, "args" | "results"> {
  readonly before: Node;
  readonly after: Node;
}

function jump(from: Node, to: Node, args: Expr[] = []): void {
  from.ending = { kind: "jump", args: [] };
  from.connect(to, args);
}

class Flattener {
  private readonly nodes: Node[];
  private readonly start: Node;
  /** Offsets in the layout's `saved`: where the next call saves, and where the first of this activation did. */
  private readonly top = new Value("i32");
  private readonly bottom = new Value("i32");

  constructor(
    private readonly fn: SsaFunction,
    private readonly self: FunctionHandle,
    private readonly layout: Layout,
  ) {
    this.nodes = [...fn.nodes];
    this.start = fn.nodes[0];
  }

  flatten(): void {
    const { fn, nodes, start, top, bottom } = this;
    const calls = this.cutOutCalls();
    if (calls.length === 0) return;
    const live = findLiveValues(nodes);
    const returned = new Node();
    returned.phis = this.self.results.map((type) => new Value(type));
    start.phis = [...fn.params];
    for (const node of [...nodes]) this.redirectEnding(node, returned);
    for (const [number, call] of calls.entries()) {
      const needed = [...(live.get(call.after) ?? [])];
      const saved = needed.filter((value) => value !== fn.nativeBytes && !call.results.includes(value));
      this.writeCall(call, number, saved, returned.phis);
    }
    this.writeReturn(returned, calls);
    // Another function may save things too, after those of this one.
    for (const node of nodes)
      node.statements = node.statements.flatMap((each) => (each.kind === "call" ? [this.publishTop(), each] : [each]));

    const entry = new Node();
    entry.statements.push(
      { kind: "load", access: "i32", offset: addressOfRegister("savedTop"), args: [typed(0)], results: [bottom] },
      { kind: "let", args: [bottom], results: [top] },
    );
    jump(entry, start, [...fn.params]);
    this.separateResumptions(calls, returned);
    findNodesFrom(fn, entry);
  }

  /** A jump back into the middle of shared code would give its loops several entries, which V8 compiles badly. */
  private separateResumptions(calls: readonly SelfCall[], returned: Node): void {
    const successorsOf = ({ outgoing }: Node): Node[] =>
      outgoing.map(({ to }) => to).filter((to) => to !== this.start && to !== returned);
    let allowance = MOST_COPIED;
    for (const { after } of calls) {
      const rest = reversePostorder([after], successorsOf);
      allowance -= lengthOf(rest);
      if (allowance < 0) return;
      redirect(after.incoming[0], copyNodes(rest)(after));
    }
  }

  private newNode(): Node {
    const node = new Node();
    this.nodes.push(node);
    return node;
  }

  private branch(from: Node, condition: Expr): [yes: Node, no: Node] {
    const arms: [Node, Node] = [this.newNode(), this.newNode()];
    from.ending = { kind: "branch", args: [condition] };
    for (const arm of arms) from.connect(arm);
    return arms;
  }

  private publishTop(): Statement {
    const offset = addressOfRegister("savedTop");
    return { kind: "store", access: "i32", offset, args: [typed(0), this.top], results: [] };
  }

  /** Each call stays as the last statement of its node, which jumps to the rest. */
  private cutOutCalls(): SelfCall[] {
    const calls: SelfCall[] = [];
    for (const before of this.nodes) {
      const at = before.statements.findIndex((each) => each.kind === "call" && each.target === this.self);
      if (at < 0) continue;
      const { statements, ending, outgoing } = before;
      const after = Object.assign(this.newNode(), { statements: statements.splice(at + 1), ending, outgoing });
      for (const edge of outgoing) edge.from = after;
      before.outgoing = [];
      jump(before, after);
      calls.push({ args: statements[at].args, results: statements[at].results, before, after });
    }
    return calls;
  }

  private redirectEnding(node: Node, returned: Node): void {
    const ending: Ending = node.ending;
    if (ending.kind === "return") jump(node, returned, ending.args);
    if (ending.kind !== "tail-call") return;
    if (ending.target === this.self) {
      jump(node, this.start, ending.args);
      return;
    }
    const [outermost, inner] = this.branch(node, eq(this.top, this.bottom));
    outermost.statements.push(this.publishTop());
    outermost.ending = ending;
    const results = returned.phis.map(({ type }) => new Value(type));
    const args = ending.args.with(0, advance(ending.args[0], 0, 0, this.fn.nativeBytes));
    inner.statements.push({ kind: "call", target: ending.target, args, results });
    jump(inner, returned, results);
  }

  private writeCall(
    { before, after, args, results }: SelfCall,
    number: number,
    saved: Value[],
    returns: Value[],
  ): void {
    const { top, layout } = this;
    const [stores, loads]: Statement[][] = [[], []];
    let bytes = 0;
    for (const value of saved) {
      const place = { access: value.type, offset: layout.saved + bytes };
      stores.push({ kind: "store", ...place, args: [top, value], results: [] });
      loads.push({ kind: "load", ...place, args: [top], results: [value] });
      bytes += BYTES_OF[value.type];
    }
    stores.push({
      kind: "store",
      access: "i32",
      offset: layout.saved + bytes,
      args: [top, typed(number)],
      results: [],
    });
    bytes += NUMBER_BYTES;
    before.statements.splice(-1, 1, ...stores, { kind: "let", args: [add(top, bytes)], results: [top] });
    before.outgoing = [];
    after.incoming = [];
    const context = withoutNativeFrame(args[0], this.fn.nativeBytes);
    jump(before, this.start, args.with(0, exhaustedIf(context, gtU(top, savedLimit(layout)))));
    after.statements.unshift(
      { kind: "let", args: [sub(top, bytes)], results: [top] },
      ...loads,
      ...results.map((result, at): Statement => ({ kind: "let", args: [returns[at]], results: [result] })),
    );
  }

  private writeReturn(returned: Node, calls: readonly SelfCall[]): void {
    const { top } = this;
    const [outermost, inner] = this.branch(returned, eq(top, this.bottom));
    outermost.statements.push(this.publishTop());
    outermost.ending = { kind: "return", args: [...returned.phis] };
    const number = new Value("i32");
    const offset = this.layout.saved - NUMBER_BYTES;
    inner.statements.push({ kind: "load", access: "i32", offset, args: [top], results: [number] });
    const search = (node: Node, first: number, end: number): void => {
      const middle = (first + end) >> 1;
      if (middle === first) {
        jump(node, calls[first].after);
        return;
      }
      const [lower, upper] = this.branch(node, ltU(number, middle));
      search(lower, first, middle);
      search(upper, middle, end);
    };
    search(inner, 0, calls.length);
  }
}

/**
 * A call that has saved past this is left to the interpreter. What the last call saves is less than its function's frame
 * on the host's stack, which is bounded.
 */
function savedLimit({ savedBytes }: Layout): number {
  return savedBytes - NATIVE_STACK_BYTES.deep;
}

/** Tells whether the function calls itself. If so, its values are no longer assigned in one place each. */
export function removeSelfCalls(fn: SsaFunction, self: FunctionHandle, layout: Layout): boolean {
  const { nodes } = fn;
  new Flattener(fn, self, layout).flatten();
  return fn.nodes !== nodes;
}
