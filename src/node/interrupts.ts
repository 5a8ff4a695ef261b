// Ctrl-C while a program runs. Its code never returns to the event loop, so no listener would be called. But `vm` can
// stop any code on that signal, and the caller can then save what the program has written.
import { Script } from "node:vm";

/** The user has pressed Ctrl-C, and nothing is left to save. */
export class Interrupted extends Error {}

/** A script can reach a function only through a global. */
const ACTION = "fabris: interruptible action";

/** How long the saving waits for a reader that takes nothing. */
const GRACE_MS = 500;

/** Waits begin this short, grow with the time that has been waited, and end this long. */
const PAUSE_MS = { least: 0.02, share: 1 / 8, most: 20 };

let neverChanges: Int32Array | undefined;
let phase: "default" | "watching" | "saving" = "default";

/**
 * While this holds, Ctrl-C no longer ends the process by itself, and it cannot stop a call that waits in the system. So
 * such calls must be made without blocking, with `pause` between them.
 */
export function catchesInterrupts(): boolean {
  return phase !== "default";
}

/** Sleeps before another try at something that has been tried for this long. Gives the time that it took. */
export function pause(waitedMs: number): number {
  if (phase === "saving" && waitedMs > GRACE_MS) throw new Interrupted();
  const ms = Math.min(PAUSE_MS.least + waitedMs * PAUSE_MS.share, PAUSE_MS.most);
  neverChanges ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(neverChanges, 0, 0, ms);
  return ms;
}

/** For a wait that cannot be made without blocking. From here on Ctrl-C ends the process at once, and saves nothing. */
export function stopCatchingInterrupts(): void {
  if (phase !== "watching") return;
  phase = "default";
  // Removing a signal's last listener restores its default action.
  const listener = (): void => {};
  process.on("SIGINT", listener).off("SIGINT", listener);
}

/** Says whether the action came to its end. If Ctrl-C stops it, none of its `finally` blocks run. */
function completes(script: Script, action: () => void): boolean {
  Reflect.set(globalThis, ACTION, action);
  try {
    script.runInThisContext({ breakOnSigint: true, displayErrors: false });
    return true;
  } catch (error) {
    const wasStopped = (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    if (wasStopped || error instanceof Interrupted) return false;
    throw error;
  }
}

/** Runs `work`. At Ctrl-C it stops that, calls `save`, perhaps twice, and throws an `Interrupted`. */
export function interruptibly<Result>(work: () => Result, save: () => void): Result {
  // Bun takes the signal, but cannot stop WebAssembly for it.
  if (process.versions.bun) return work();
  const script = new Script(`globalThis["${ACTION}"]()`);
  let outcome: { result: Result } | undefined;
  const saveAndStop = (): never => {
    phase = "saving";
    save();
    throw new Interrupted();
  };
  phase = "watching";
  try {
    // `timeout` and `npm` each make two signals of one. The outer script keeps the second from ending the process.
    completes(script, () => {
      if (completes(script, () => (outcome = { result: work() }))) return;
      outcome = undefined;
      process.on("SIGINT", () => {});
      saveAndStop();
    });
    return outcome ? outcome.result : saveAndStop();
  } finally {
    phase = "default";
  }
}
