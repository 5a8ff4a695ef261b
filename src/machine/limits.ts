import type { Host } from "./host.ts";

/** What one run may use. Each is a fault when passed. */
export interface Limits {
  /** About one for each instruction, and more for work on many bytes. */
  readonly fuel?: number;
  readonly timeoutMs?: number;
  /** The program's own memory: its data and its heap. */
  readonly memoryBytes?: number;
  readonly outputBytes?: number;
}

/** Running code gets its fuel in slices. With a timeout the clock is read between them, every few milliseconds at least. */
const TIMED_SLICE = 1 << 20;
const SLICE = 1 << 28;

/** About as many instructions as take the time of crossing to JavaScript and back. */
export const SERVICE_FUEL = 50;

export function tooMuchOutput({ outputBytes }: Limits = {}): string {
  return `too much output: the limit is ${outputBytes} bytes`;
}

/** Counts one run's fuel and time. */
export class Meter {
  private fuelLeft: number;
  private readonly deadline?: number;
  /** All that the code has been given or has overdrawn. */
  private handedOut = 0;

  constructor(
    private readonly limits: Limits,
    private readonly host: Pick<Host, "now">,
  ) {
    this.fuelLeft = limits.fuel ?? Number.POSITIVE_INFINITY;
    this.deadline = limits.timeoutMs === undefined ? undefined : host.now() + limits.timeoutMs;
  }

  /** Pays off what the code has overdrawn. Gives its next slice, or the reason why it must stop. */
  refuel(overdrawn: number): number | string {
    if (overdrawn > this.fuelLeft) return `out of fuel: the limit is ${this.limits.fuel}`;
    const reason = this.lateness();
    if (reason) return reason;
    this.fuelLeft -= overdrawn;
    this.handedOut += overdrawn;
    return this.takeSlice();
  }

  takeSlice(): number {
    const slice = Math.min(this.deadline === undefined ? SLICE : TIMED_SLICE, this.fuelLeft);
    this.fuelLeft -= slice;
    this.handedOut += slice;
    return slice;
  }

  /** The code has that much of its slice left, which may be less than none. */
  fuelUsed(unspent: number): number {
    return Math.min(this.handedOut - unspent, this.handedOut + this.fuelLeft);
  }

  msLeft(): number {
    return this.deadline === undefined ? Number.POSITIVE_INFINITY : this.deadline - this.host.now();
  }

  /** The reason to stop, if the time is up. */
  lateness(): string | undefined {
    return this.msLeft() < 0 ? this.outOfTime() : undefined;
  }

  outOfTime(): string {
    return `out of time: the limit is ${(this.limits.timeoutMs ?? 0) / 1000} s`;
  }
}
