// A machine waits by unwinding its code, whose state is all in memory, and entering it again at the same instruction.
import type { Instruction } from "../bytecode/program.ts";
import type { MayWait } from "../engines/engine.ts";
import { HostError } from "./host.ts";
import type { Meter } from "./limits.ts";
import type { Service } from "./machine.ts";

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

/** A service that reads may have taken items from the stack before it has to wait. It gets them back. */
export function restartable(service: Service): Service {
  if (service.waitsFor !== "input") return service;
  const restoring: Service = (machine) => {
    const { depth } = machine.memory;
    try {
      service(machine);
    } catch (error) {
      if (error instanceof Wait) machine.memory.depth = depth;
      throw error;
    }
  };
  return Object.assign(restoring, { waitsFor: service.waitsFor });
}

/** Gives undefined if no instruction can have anything to wait for. */
export function mayWaitIn(services: readonly Service[], inputWaits: boolean): MayWait | undefined {
  const waiting = services.map(({ waitsFor }) => waitsFor === "result" || (waitsFor === "input" && inputWaits));
  if (!inputWaits && !waiting.includes(true)) return undefined;
  const mayWait = ({ op, a }: Instruction): boolean =>
    op.waits === true && (op.operands[0] === "service" ? waiting[a] : inputWaits);
  return Object.assign(mayWait, { key: [inputWaits, ...waiting].map(Number).join("") });
}

/** What is needed of an `AbortSignal`. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

export function abortion({ reason }: Signal): HostError {
  return new HostError("the run was aborted", "ECANCELED", { cause: reason });
}

/** A longer delay makes a timer fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Settles as the promise does, unless the signal or the end of the run's time comes first. */
export function interruptible<T>(promise: Promise<T>, signal?: Signal, meter?: Meter): Promise<T> {
  const msLeft = meter?.msLeft() ?? Number.POSITIVE_INFINITY;
  if (!signal && msLeft > LONGEST_TIMER_MS) return promise;
  return new Promise((resolve, reject) => {
    const stopWatching = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
    };
    const fail = (error: unknown): void => {
      stopWatching();
      reject(error);
    };
    const onAbort = (): void => fail(abortion(signal as Signal));
    const onTimeout = (): void => fail(new HostError((meter as Meter).outOfTime(), "ETIMEDOUT"));
    const timer = msLeft > LONGEST_TIMER_MS ? undefined : setTimeout(onTimeout, Math.max(msLeft, 0));
    signal?.addEventListener("abort", onAbort);
    if (signal?.aborted) onAbort();
    promise.then((value) => {
      stopWatching();
      resolve(value);
    }, fail);
  });
}

/** Promises that are settled already never let the event loop turn, and then no timer could abort the run. */
export const LONGEST_WITHOUT_TURN_MS = 20;

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
