// Decides whether a depth varies on purpose. It does if later code handles a varying number of items.
import { type Block, successorsOf, type Unit } from "../../analysis/graph.ts";
import { OPS } from "../../bytecode/table.ts";
import { calleeOf, type Exploration } from "./exploration.ts";
import { heightAfter, lowestIn, sourcesOf, stateOf, stretchOf } from "./heights.ts";
import type { Branching, Imbalance, Looping } from "./imbalances.ts";
import type { StackComment } from "./stack-comment.ts";

/** Code that deals with the items follows soon. These bound the search, in blocks, callers and calls. */
const MOST_BLOCKS_AHEAD = 60;
const MOST_CALLERS = 40;
const DEEPEST_CALL = 6;

/** Whether code handles a varying number of items, or ignores them by saving the depth and counting from there. */
type Use = "deals" | "ignores" | undefined;

function spreadOf({ arms }: Branching): [least: number, most: number] {
  const changes = arms.map(({ change }) => change);
  return [Math.min(...changes), Math.max(...changes)];
}

/** `x -1` or just `0`: the flag tells the caller what there is. */
function flagsItsDepth(branching: Branching): boolean {
  const [least] = spreadOf(branching);
  return branching.arms.every(({ change, top }) => top === (change === least ? 0n : -1n));
}

export class Intent {
  private readonly dealers = new Map<Unit, boolean>();
  /** Conditionals that take what an earlier one may have left, and those earlier ones. */
  private readonly paired = new Set<Block>();
  private readonly generators = new Set<number>();

  constructor(
    private readonly exploration: Exploration,
    private readonly imbalances: ReadonlyMap<Block, Imbalance>,
  ) {
    for (const imbalance of imbalances.values()) if (imbalance.kind === "branches") this.pair(imbalance);
    for (const pc of exploration.outline.program.references) {
      const { start } = exploration.outline.routineAt(pc);
      if (pc !== start) this.generators.add(start);
    }
  }

  isOnPurpose(imbalance: Imbalance, comment?: StackComment): boolean {
    const { join } = imbalance;
    const { unit } = join.frame;
    if (comment && !comment.names) return true;
    // The callers of a generator or of a stored block are unknown, and may expect any depth.
    if (this.generators.has(unit.routine.start)) return true;
    if (unit.routine.kind === "block" && unit.dependents.size === 0) return true;
    if (this.paired.has(join) || this.isDealtWith(join, !comment)) return true;
    if (imbalance.kind === "branches") return !comment && flagsItsDepth(imbalance);
    return imbalance.mayShrink || this.isGathering(imbalance, comment);
  }

  private pair(taker: Branching): void {
    const { anchor } = stateOf(taker.fork);
    const [least, most] = spreadOf(taker);
    const giver = this.imbalances.get(anchor);
    if (least >= 0) return;
    if (giver?.kind === "branches") {
      const [low, high] = spreadOf(giver);
      if (high > 0 && high - low === most - least) this.paired.add(anchor).add(taker.join);
    } else if (anchor === taker.fork) {
      // It tests the flag that a dynamic word has just left.
      for (const call of sourcesOf(anchor)) {
        if (call.exit.kind !== "call") continue;
        this.paired.add(taker.join);
        if (call.exit.callee) this.paired.add(call.exit.callee.exit);
      }
    }
  }

  private isDealtWith(join: Block, asksCallers: boolean): boolean {
    const starts = new Set([join]);
    let callers = 0;
    for (const start of starts) {
      if (this.dealsAhead(start, start === join, 0)) return true;
      if (!asksCallers) break;
      const { unit } = start.frame;
      if (this.paired.has(unit.exit)) return true;
      for (const { exit } of unit.dependents) {
        if (++callers > MOST_CALLERS) return false;
        if (exit.next?.state) starts.add(exit.next);
      }
    }
    return false;
  }

  private dealsAhead(first: Block, isOwnJoin: boolean, calls: number): boolean {
    const blocks = new Set([first]);
    for (const block of blocks) {
      if (blocks.size > MOST_BLOCKS_AHEAD) break;
      const imbalance = block === first && isOwnJoin ? undefined : this.imbalances.get(block);
      const isDrain = imbalance?.kind === "loop" && imbalance.mayShrink;
      const use = isDrain ? "deals" : this.useIn(block, calls);
      if (use === "deals") return true;
      // After a callee's own growing loop, the items that it handles are its own and not its caller's.
      if (use === "ignores" || (calls > 0 && imbalance?.kind === "loop")) continue;
      for (const next of successorsOf(block)) if (next.state) blocks.add(next);
    }
    return false;
  }

  private useIn(block: Block, calls: number): Use {
    const { code } = this.exploration;
    for (let pc = block.start; pc < block.end; pc++) {
      const { op } = code[pc];
      if (op === OPS.depth) {
        const next = code[pc + 1].op;
        if (next === OPS["local.set"] || next === OPS["aux.push"]) return "ignores";
        if (next !== OPS["print.signed"]) return "deals";
      }
      if (op === OPS["check-count"] || (op.stack && op.inputs > 0 && !block.shuffle)) return "deals";
    }
    const callee = calleeOf(block);
    return callee && this.isDealer(callee, calls + 1) ? "deals" : undefined;
  }

  private isDealer(unit: Unit, calls: number): boolean {
    if (!this.dealers.has(unit) && calls <= DEEPEST_CALL) {
      this.dealers.set(unit, false);
      this.dealers.set(unit, this.dealsAhead(unit.entry, false, calls) || this.drainsByRecursion(unit));
    }
    return this.dealers.get(unit) ?? false;
  }

  private drainsByRecursion(unit: Unit): boolean {
    const isDeeper = (call: Block): boolean => call.frame.unit === unit && (call.state?.height ?? 0) < 0;
    return [...unit.dependents].some(isDeeper);
  }

  /** Whether the loop's items are its results: plain code takes them, or the word says how many there are. */
  private isGathering({ join, round }: Looping, comment?: StackComment): boolean {
    const { code } = this.exploration;
    const { unit } = join.frame;
    const setup = sourcesOf(join)[0];
    const before = heightAfter(code, setup) ?? 0;
    if (this.reachOf(join) > Math.max(before + (setup.finalState?.proven ?? 0), round.inputs)) return true;
    const exit = unit.exit.state;
    if (exit?.anchor !== join) return false;
    if (comment?.names) return comment.names.outputs.length - comment.names.inputs.length > before + exit.height;
    const isCount = (pc: number): boolean =>
      (code[pc].op === OPS["local.get"] || code[pc].op === OPS.const) &&
      code.slice(setup.start, setup.end).some(({ op, a }) => op === code[pc].op && a === code[pc].a);
    if (sourcesOf(unit.exit).every(({ start, end }) => end - start >= 2 && isCount(end - 2))) return true;
    return [...unit.dependents].slice(0, MOST_CALLERS).some(({ state, exit: { next } }) => {
      return state && next?.state && this.reachOf(next) > Math.max(state.height + before + exit.height, 1);
    });
  }

  /** How far under that anchor the code after it reaches. */
  private reachOf(anchor: Block): number {
    return stretchOf(anchor).reduce((most, block) => Math.max(most, -lowestIn(this.exploration.code, block)), 0);
  }
}
