// A machine waits by unwinding its code, whose state is all in memory, and entering it again at the same instruction.
import type { Instruction } from "../bytecode/program.ts";
import type { MayWait } from "../engines/engine.ts";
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

/**
 * The instructions that need all of the machine's state in memory: those that may wait, and the calls of services that
 * inspect it. Gives undefined if there can be none.
 */
export function mayWaitIn(
  services: readonly Service[],
  canWait: boolean,
  hasInputToAwait: boolean,
): MayWait | undefined {
  const inputWaits = canWait && hasInputToAwait;
  const waiting = services.map(
    ({ waitsFor, inspects = false }) =>
      inspects || (waitsFor === "result" ? canWait : waitsFor === "input" && inputWaits),
  );
  if (!inputWaits && !waiting.includes(true)) return undefined;
  const mayWait = ({ op, a }: Instruction): boolean =>
    op.waits === true && (op.operands[0] === "service" ? waiting[a] : inputWaits);
  return Object.assign(mayWait, { key: [inputWaits, ...waiting].map(Number).join("") });
}
