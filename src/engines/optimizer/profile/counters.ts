// The counts that the first tier keeps in the layout's `profile`. Each instruction has four, at its own position.
import type { Outline } from "../../../analysis/outline.ts";
import { INSTRUCTION_BYTES } from "../../../bytecode/frames.ts";
import { continues, hasTarget, type Routine } from "../../../bytecode/program.ts";

export const COUNTERS = {
  /** Calls that started here, and were interpreted. */
  calls: 0,
  /** Times that compiled code has left to the interpreter here. */
  exits: 4,
  /** For a jump or a branch. For a call through a reference, this and the next are a set of the callees, as bits. */
  taken: 8,
  skipped: 12,
} as const;

export type Counter = keyof typeof COUNTERS;

/** References share the bits of a set of callees, by their index modulo this. */
const CALLEE_BITS = 64;

/** The counters at one moment, and what follows from them. */
export class Counts {
  private readonly runs = new Map<Routine, Float64Array>();

  constructor(
    private readonly outline: Outline,
    private readonly words: Uint32Array,
  ) {}

  read(pc: number, counter: Counter): number {
    return this.words[(pc * INSTRUCTION_BYTES + COUNTERS[counter]) / 4];
  }

  /** How often the instruction has run. A call counts as having returned. */
  runsAt(pc: number): number {
    const routine = this.outline.routineAt(pc);
    const runs = this.runs.get(routine) ?? this.countRuns(routine);
    this.runs.set(routine, runs);
    return runs[pc - routine.start];
  }

  /** How often control has jumped back to the loop's header. */
  roundsOf(header: number): number {
    const { code } = this.outline.program;
    let rounds = 0;
    for (let pc = header; pc < this.outline.loopEnd(header); pc++)
      if (hasTarget(code[pc].op) && code[pc].a === header) rounds += this.read(pc, "taken");
    return rounds;
  }

  /** The references that the call may have gone to. */
  calleesAt(pc: number): number[] {
    const { references } = this.outline.program;
    const callees: number[] = [];
    for (let bit = 0; bit < CALLEE_BITS; bit++) {
      if (((this.read(pc, bit < 32 ? "taken" : "skipped") >>> bit) & 1) === 0) continue;
      for (let index = bit; index < references.length; index += CALLEE_BITS)
        if (this.read(references[index], "calls") > 0) callees.push(index);
    }
    return callees;
  }

  private countRuns({ start, end }: Routine): Float64Array {
    const { code } = this.outline.program;
    const runs = new Float64Array(end - start + 1);
    for (let pc = start; pc < end; pc++) if (hasTarget(code[pc].op)) runs[code[pc].a - start] += this.read(pc, "taken");
    for (let pc = start; pc < end; pc++) {
      const { op } = code[pc];
      runs[pc - start] += this.read(pc, "calls") + this.read(pc, "exits");
      if (continues(op)) runs[pc + 1 - start] += hasTarget(op) ? this.read(pc, "skipped") : runs[pc - start];
    }
    return runs;
  }
}
