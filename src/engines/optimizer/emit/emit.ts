// Writes a function's blocks as WebAssembly's nested blocks and loops.
import { type Expr, not } from "../../../wasm/expression.ts";
import type { Callee, FunctionBuilder, Label } from "../../../wasm/function-builder.ts";
import { rare } from "../../../wasm/rare.ts";
import type { BasicBlock, Edge, Loop, Nest, Statement, Target } from "../ir/ir.ts";
import { isLoop } from "../ir/loops.ts";
import type { FaultExit } from "./fault-exit.ts";

function calleeAndArgs(target: Target, args: readonly Expr[]): [Callee, readonly Expr[]] {
  return typeof target === "function" ? [target(args[args.length - 1]), args.slice(0, -1)] : [target, args];
}

/** An arm that is taken less often than this is kept out of the way. */
const UNLIKELY = 0.04;

const isUnlikely = (probability: number): boolean => probability < UNLIKELY;

function entriesOf(part: BasicBlock | Loop): readonly BasicBlock[] {
  return isLoop(part) ? part.entries : [part];
}

function firstBlockOf(part: BasicBlock | Loop): BasicBlock {
  return entriesOf(part)[0];
}

class Emitter {
  /** Where a branch to a block goes from here. */
  private readonly labels = new Map<BasicBlock, Label>();
  /** The number by which the switch at the top of an irreducible loop knows an entry. */
  private readonly entryNumbers = new Map<BasicBlock, number>();
  /** Each block's place in the code, and the first place in each loop. */
  private readonly places = new Map<BasicBlock | Loop, number>();
  private chosenEntry?: Expr;

  constructor(
    private readonly code: FunctionBuilder,
    private readonly faults: FaultExit,
  ) {}

  number(nest: Nest): void {
    for (const part of nest) {
      this.places.set(part, this.places.size);
      if (!isLoop(part)) continue;
      if (part.entries.length > 1) for (const [at, entry] of part.entries.entries()) this.entryNumbers.set(entry, at);
      this.number(part.body);
    }
  }

  /** With a loop, the nest is its body. */
  writeNest(nest: Nest, loop?: Loop, top?: Label): void {
    const { code } = this;
    const isSwitched = loop !== undefined && loop.entries.length > 1;
    const opened = this.planBlocks(nest, loop);
    const hasBlock = new Set(opened.flat());
    for (const [at, part] of nest.entries()) {
      if (hasBlock.has(at)) code.close();
      for (const target of opened[at].reverse()) {
        const label = code.open("block");
        for (const entry of entriesOf(nest[target])) this.labels.set(entry, label);
      }
      if (at === 0 && loop) this.writeTopOfLoop(loop, top as Label, isSwitched);
      if (isLoop(part)) {
        this.writeNest(part.body, part, code.open("loop"));
        code.close();
      } else {
        const next = nest.at(at + 1);
        this.writeBlock(part, next && !(loop?.entries.includes(firstBlockOf(next)) ?? false) ? entriesOf(next) : []);
      }
    }
  }

  private writeTopOfLoop({ entries, body }: Loop, top: Label, isSwitched: boolean): void {
    if (isSwitched) {
      this.code.block((first) => {
        const labels = entries.map((entry) => (entry === body[0] ? first : (this.labels.get(entry) as Label)));
        this.code.branchTable(this.entryChoice(), labels);
      });
    }
    for (const entry of entries) this.labels.set(entry, top);
  }

  /** For each part, the later parts whose blocks open just before it, the nearest first. A block ends at its part. */
  private planBlocks(nest: Nest, loop?: Loop): number[][] {
    const opened = nest.map((): number[] => []);
    const starts = nest.map((part) => this.places.get(part) as number);
    const outermost: { start: number; end: number }[] = [];
    for (let end = 1; end < nest.length; end++) {
      let earliest = loop?.entries.includes(firstBlockOf(nest[end])) ? starts[0] : starts[end];
      let isBranchedTo = earliest < starts[end];
      for (const { incoming } of entriesOf(nest[end])) {
        for (const { from } of incoming) {
          const place = this.places.get(from) as number;
          if (place >= starts[end]) continue;
          earliest = Math.min(earliest, place);
          isBranchedTo ||= from !== nest[end - 1] || from.terminator.kind !== "jump";
        }
      }
      if (!isBranchedTo) continue;
      let start = end - 1;
      for (
        let last = outermost.at(-1);
        start > 0 && (starts[start] > earliest || (last && last.end > start));
        last = outermost.at(-1)
      ) {
        if (last && last.end > start) start = (outermost.pop() as { start: number }).start;
        else start--;
      }
      outermost.push({ start, end });
      opened[start].push(end);
    }
    return opened;
  }

  /** `following` are the blocks that control reaches by falling through. */
  private writeBlock({ statements, terminator, outgoing }: BasicBlock, following: readonly BasicBlock[]): void {
    const { code } = this;
    for (const statement of statements) this.writeStatement(statement);
    switch (terminator.kind) {
      case "jump":
        this.writeEdge(outgoing[0], following);
        break;
      case "branch": {
        const [condition] = terminator.args;
        const { probability = 0.5 } = terminator;
        // Only the arm of an `if` can be marked as rare.
        const isSwapped =
          isUnlikely(1 - probability) || (!isUnlikely(probability) && following.includes(outgoing[0].to));
        const tested = isSwapped ? not(condition) : condition;
        code.if(isUnlikely(isSwapped ? 1 - probability : probability) ? rare(tested) : tested, () =>
          this.writeEdge(outgoing[isSwapped ? 1 : 0], []),
        );
        this.writeEdge(outgoing[isSwapped ? 0 : 1], following);
        break;
      }
      case "switch": {
        const labels = outgoing.map(({ to }) => this.labels.get(to) as Label);
        code.branchTable(terminator.args[0], [...terminator.cases.map((at) => labels[at]), labels[labels.length - 1]]);
        break;
      }
      case "return":
        code.return(...terminator.args);
        break;
      case "tail-call":
        code.tailCall(...calleeAndArgs(terminator.target, terminator.args));
        break;
      case "unreachable":
        code.unreachable();
    }
  }

  private writeEdge({ to, args }: Edge, following: readonly BasicBlock[]): void {
    this.code.assignAll(to.phis, args);
    const entryNumber = this.entryNumbers.get(to);
    if (entryNumber !== undefined) this.code.assign(this.entryChoice(), entryNumber);
    if (!following.includes(to)) this.code.branch(this.labels.get(to) as Label);
  }

  private entryChoice(): Expr {
    this.chosenEntry ??= this.code.local("i32");
    return this.chosenEntry;
  }

  private writeStatement(statement: Statement): void {
    const { code } = this;
    const { args, results } = statement;
    switch (statement.kind) {
      case "let":
        code.assign(results[0], args[0]);
        break;
      case "load":
        code.load(statement.access, args[0], statement.offset, results[0]);
        break;
      case "store":
        code.store(statement.access, args[0], args[1], statement.offset);
        break;
      case "call":
        code.invoke(...calleeAndArgs(statement.target, args), results);
        break;
      case "guard":
        this.faults.guard(statement.site, args);
    }
  }
}

export function emit(nest: Nest, code: FunctionBuilder, faults: FaultExit): void {
  const emitter = new Emitter(code, faults);
  emitter.number(nest);
  faults.around(() => emitter.writeNest(nest));
}
