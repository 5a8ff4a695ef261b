// The time to compile a function, here and in the host, grows faster than its length. One that would cost too much is
// left to the interpreter.

/** Steps of building SSA form: each statement, and each block that is searched for a value. */
const MOST_STEPS = 120_000;

/** The host's compiler keeps each local's value at each join, so its work is about their product. */
const MOST_LOCALS_TIMES_BLOCKS = 400_000;

const MOST_BYTES = 128_000;

export class OverBudget extends Error {}

export function requireBudget(isWithin: boolean): void {
  if (!isWithin) throw new OverBudget();
}

export function requireSize(locals: number, blocks: number, bytes: number): void {
  requireBudget(locals * blocks <= MOST_LOCALS_TIMES_BLOCKS && bytes <= MOST_BYTES);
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
