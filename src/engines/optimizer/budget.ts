// The time to compile a function, here and in the host, grows faster than its length. One that would cost too much is
// left to the interpreter.
import type { FunctionBuilder } from "../../wasm/function-builder.ts";

/** Steps of building SSA form: each statement, and each block that is searched for a value. */
const MOST_STEPS = 50_000;

/** The host's compiler keeps track of each local at each branch and call, so its work is about their product. */
const MOST_LOCALS_TIMES_TRANSFERS = 200_000;

const MOST_BYTES = 128_000;

/** Each pass over a nest of loops goes through its innermost part once for each level. */
export const DEEPEST_NEST = 24;

export class OverBudget extends Error {}

export function requireBudget(isWithin: boolean): void {
  if (!isWithin) throw new OverBudget();
}

export function requireSize({ localCount, transferCount, byteCount }: FunctionBuilder): void {
  requireBudget(localCount * transferCount <= MOST_LOCALS_TIMES_TRANSFERS && byteCount <= MOST_BYTES);
}

/** Counts the steps that a module's functions take. */
export class Budget {
  private stepsLeft = 0;

  constructor(private moduleStepsLeft: number) {}

  get isSpent(): boolean {
    return this.moduleStepsLeft <= 0;
  }

  startFunction(): void {
    this.stepsLeft = MOST_STEPS;
  }

  spend(): void {
    this.moduleStepsLeft--;
    requireBudget(--this.stepsLeft > 0);
  }
}
