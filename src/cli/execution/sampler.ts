// A second thread that looks at which words are active, so that the program itself never has to read a clock.
import { Worker } from "node:worker_threads";

interface Task {
  readonly memory: ArrayBufferLike;
  /** The addresses of the tally's `top` and `active`. */
  readonly top: number;
  readonly active: number;
  /** Milliseconds for each word. */
  readonly self: Float64Array;
  readonly total: Float64Array;
  /** 0 at first, 1 once the thread runs, 2 when it is to stop, and 3 when it has. */
  readonly phase: Int32Array;
}

export type Times = Pick<Task, "self" | "total">;

const LONGEST_WAIT_MS = 5000;

/** The thread gets this function's text, so it can use nothing else of this file. */
function sample({ memory, top, active, self, total, phase }: Task): void {
  const intervalMs = 0.2;
  const cells = new Int32Array(memory);
  const lastSeen = new Float64Array(total.length);
  const announce = (next: number): void => {
    Atomics.store(phase, 0, next);
    Atomics.notify(phase, 0);
  };
  let before = performance.now();
  announce(1);
  for (let round = 1; Atomics.wait(phase, 0, 1, intervalMs) === "timed-out"; round++) {
    const innermost = (active + Atomics.load(cells, top / 4)) / 4;
    const now = performance.now();
    for (let at = innermost, isOwner = true; at >= active / 4; at--) {
      const word = cells[at] - 1;
      if (word < 0) continue;
      if (isOwner) self[word] += now - before;
      isOwner = false;
      // A recursive word is active more than once, and its time counts once.
      if (lastSeen[word] !== round) total[word] += now - before;
      lastSeen[word] = round;
    }
    before = now;
  }
  announce(3);
}

/** Gives the way to stop. */
export function startSampling(place: Pick<Task, "memory" | "top" | "active">, wordCount: number): () => Times {
  const [self, total] = [0, 1].map(() => new Float64Array(new SharedArrayBuffer(8 * wordCount)));
  const phase = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Task = { ...place, self, total, phase };
  new Worker(`(${sample})(require("node:worker_threads").workerData)`, { eval: true, workerData }).unref();
  Atomics.wait(phase, 0, 0, LONGEST_WAIT_MS);
  return () => {
    Atomics.store(phase, 0, 2);
    Atomics.notify(phase, 0);
    Atomics.wait(phase, 0, 2, LONGEST_WAIT_MS);
    return { self, total };
  };
}
