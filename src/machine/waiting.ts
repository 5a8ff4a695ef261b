// A machine waits by unwinding its code, whose state is all in memory, and entering it again at the same instruction.
import type { Service } from "./services.ts";

/** Work that yields each promise that it waits for. It is written once, for the plain and the asynchronous forms. */
export type Task<T> = Generator<Promise<unknown>, T, unknown>;

/** For a task whose machine was not allowed to wait. */
export function finish<T>(task: Task<T>): T {
  return task.next().value as T;
}

export async function finishAsync<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}

/** Unwinds the running code. If the promise gives a service, that runs in place of the one that was waiting. */
export class Wait {
  constructor(readonly until: Promise<Service | undefined>) {
    // The run may fault before it comes to wait, and then nobody is left to hear of a failure.
    until.catch(() => {});
  }
}
