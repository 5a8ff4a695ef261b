// Bounds the time that compiling takes. Compiling never yields, so the one deadline can be the module's own, and the
// innermost loops of every front end and engine need only call `pace`.
import { Fault } from "./diagnostic.ts";
import type { Source } from "./source.ts";

/** A timeout is chosen for a program's runs, and may be far too short for a compiler that is still cold. */
export const LEAST_COMPILE_MS = 500;

/** About a millisecond of work. */
const STEPS_BETWEEN_CHECKS = 4096;

/** Ends the stage. It becomes a fault only there, so that no reader that recovers from faults can go on past it. */
export class LimitPassed extends Error {}

let check: (() => void) | undefined;
let stepsLeft = STEPS_BETWEEN_CHECKS;

/** Counts a small step of compiling. It throws once the time is up. */
export function pace(): void {
  if (--stepsLeft > 0) return;
  stepsLeft = STEPS_BETWEEN_CHECKS;
  check?.();
}

/** Runs one stage of compiling. If that takes too long, it ends with a fault at the start of the source. */
export function withinTime<T>(timeoutMs: number | undefined, source: Source, stage: () => T): T {
  const allowed = Math.max(timeoutMs ?? Number.POSITIVE_INFINITY, LEAST_COMPILE_MS);
  const deadline = Date.now() + allowed;
  const outer = check;
  check = () => {
    if (Date.now() > deadline) throw new LimitPassed(`out of time: compiling has taken more than ${allowed / 1000} s`);
  };
  try {
    return stage();
  } catch (error) {
    throw error instanceof LimitPassed ? new Fault(error.message, { source, start: 0, end: 0 }) : error;
  } finally {
    check = outer;
  }
}
