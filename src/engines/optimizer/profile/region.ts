// A region is what one module compiles: all that has run and can be reached from its roots.
import type { Guess } from "../../../analysis/explorer.ts";
import type { Outline } from "../../../analysis/outline.ts";
import { successorsAt } from "../../../analysis/successors.ts";
import type { Instruction, Routine } from "../../../bytecode/program.ts";
import { DEEPEST_NEST } from "../budget.ts";
import type { Counts } from "./counters.ts";
import type { Profile } from "./profile.ts";

/** A place at which the interpreter enters compiled code. */
export interface Root {
  readonly pc: number;
  readonly entrance: "direct" | "resume" | "loop";
}

export class Region implements Profile {
  /** Its instructions. */
  readonly pcs: number[] = [];
  /** Where it leaves to the interpreter for something that has not run so far. */
  readonly frontier: number[] = [];
  /** How many instructions have run in it. */
  work = 0;
  private readonly blocks = new Set<number>();
  private readonly lengths = new Map<Routine, number>();
  /** By routine: how many of its instructions call it, or enter it from the interpreter. */
  private readonly callCounts = new Map<number, number>();
  private readonly callees = new Map<number, number[]>();

  constructor(
    private readonly outline: Outline,
    private readonly counts: Counts,
    readonly roots: readonly Root[],
    private readonly mayWait?: (instruction: Instruction) => boolean,
  ) {
    // All of a routine is reached from these, where a loop's own blocks lead only to one another.
    const whole = new Set<number>();
    for (const { pc, entrance } of roots) {
      const inLoop = new Set(entrance === "loop" ? [pc] : []);
      if (entrance !== "loop") whole.add(pc);
      this.countCall(outline.routineIndexAt(pc));
      for (const start of inLoop)
        for (const next of this.visit(start, whole)) if (outline.isInLoop(next, pc)) inLoop.add(next);
    }
    for (const start of whole) for (const next of this.visit(start, whole)) whole.add(next);
  }

  covers(pc: number): boolean {
    return this.blocks.has(pc);
  }

  lengthOf(routine: Routine): number {
    return this.lengths.get(routine) ?? 0;
  }

  isOnlyCall(pc: number): boolean {
    const { op, a } = this.outline.program.code[pc];
    return !op.isIndirect && this.callCounts.get(a) === 1;
  }

  frequencyAt(pc: number): number {
    return this.counts.runsAt(pc) / this.work;
  }

  callFrequencyAt(pc: number): number {
    return (this.counts.read(pc, "calls") || this.counts.runsAt(pc)) / this.work;
  }

  probabilityAt(pc: number): number | undefined {
    const [taken, skipped] = [this.counts.read(pc, "taken"), this.counts.read(pc, "skipped")];
    return taken + skipped > 0 ? taken / (taken + skipped) : undefined;
  }

  guessAt(pc: number): Guess {
    return { references: this.callees.get(pc) ?? [], otherwise: "leave" };
  }

  shareOfCallee(pc: number, target: number): number {
    const { references } = this.outline.program;
    const all = this.guessAt(pc).references.reduce((sum, index) => sum + this.callsOf(references[index]), 0);
    return Math.min(this.callsOf(target) / all || 0, 1);
  }

  private countCall(routine: number): void {
    this.callCounts.set(routine, (this.callCounts.get(routine) ?? 0) + 1);
  }

  private callsOf(pc: number): number {
    return this.counts.read(pc, "calls");
  }

  /** Takes in the block if it has run. Adds what it calls to `callees`, and gives its successors. */
  private visit(start: number, callees: Set<number>): number[] {
    const { code, routines, references } = this.outline.program;
    if (this.mayWait?.(code[start]) || this.outline.loopDepth[start] > DEEPEST_NEST) return [];
    if (this.counts.runsAt(start) === 0) {
      this.frontier.push(start);
      return [];
    }
    const last = this.outline.blockEnd(start) - 1;
    if (!this.blocks.has(start)) this.add(start, last);
    const { op, a } = code[last];
    if (op.isIndirect) for (const index of this.guessAt(last).references) callees.add(references[index]);
    else if (op.isCall) callees.add(routines[a].start);
    return successorsAt(code, last);
  }

  private add(start: number, last: number): void {
    const { code, references } = this.outline.program;
    const routine = this.outline.routineAt(start);
    const length = last + 1 - start;
    this.blocks.add(start);
    for (let pc = start; pc <= last; pc++) this.pcs.push(pc);
    this.lengths.set(routine, this.lengthOf(routine) + length);
    this.work += length * this.counts.runsAt(start);
    if (code[last].op.operands[0] === "routine") this.countCall(code[last].a);
    if (!code[last].op.isIndirect) return;
    const commonestFirst = (a: number, b: number): number => this.callsOf(references[b]) - this.callsOf(references[a]);
    this.callees.set(last, this.counts.calleesAt(last).sort(commonestFirst));
    this.frontier.push(last);
  }
}
