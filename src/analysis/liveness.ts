import type { Routine } from "../bytecode/program.ts";
import { pace } from "../source/deadline.ts";
import type { Outline } from "./outline.ts";
import { successorsAt } from "./successors.ts";

/** Which locals may still be read. Only those go to memory when the interpreter takes over a frame. */
export class Liveness {
  /** For each of a routine's instructions, a bit for each local. */
  private readonly solved = new Map<Routine, bigint[]>();

  constructor(private readonly outline: Outline) {}

  localsAt(pc: number): number[] {
    const routine = this.outline.routineAt(pc);
    if (routine.locals.length === 0) return [];
    const sets = this.solved.get(routine) ?? this.solve(routine);
    this.solved.set(routine, sets);
    const digits = sets[pc - routine.start].toString(2);
    const live: number[] = [];
    for (let index = 0; index < digits.length; index++) if (digits[digits.length - 1 - index] === "1") live.push(index);
    return live;
  }

  private solve({ start, end }: Routine): bigint[] {
    const { code } = this.outline.program;
    const hasLoop = this.outline.hasLoop[this.outline.routineIndexAt(start)] === 1;
    const sets = new Array<bigint>(end - start).fill(0n);
    for (let hasChanged = true; hasChanged; hasChanged &&= hasLoop) {
      hasChanged = false;
      for (let pc = end - 1; pc >= start; pc--) {
        pace();
        const { op, a, b } = code[pc];
        let live = 0n;
        for (const next of successorsAt(code, pc)) live |= sets[next - start];
        if (op.stores === "local") live &= ~(1n << BigInt(a));
        else if (op.operands[0] === "local") live |= 1n << BigInt(a);
        if (op.operands[1] === "local") live |= 1n << BigInt(b);
        hasChanged ||= live !== sets[pc - start];
        sets[pc - start] = live;
      }
    }
    return sets;
  }
}
