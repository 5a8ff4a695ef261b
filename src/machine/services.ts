import type { Instruction } from "../bytecode/program.ts";
import type { MayWait } from "../engines/engine.ts";
import type { Machine } from "./machine.ts";
import { Wait } from "./waiting.ts";

/** A function of the host's that a program calls by name. It finds its cells through `input`, and sets `output`. */
export interface Service {
  (machine: Machine): void;
  /** One that reads the input is run again after a wait, so it changes nothing before its last read. */
  readonly waitsFor?: "input" | "result";
  /** Whether it looks at the whole stack and all frames, which optimised code does not keep in memory. */
  readonly inspects?: boolean;
}

/** A service that reads may have taken items from the stack before it has to wait. It gets them back. */
function restartable(service: Service): Service {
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
function mayWaitIn(services: readonly Service[], canWait: boolean, hasInputToAwait: boolean): MayWait | undefined {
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

/** A machine's services, in the order in which its program names them. */
export class ServiceTable {
  /** What is left to do of the service that has waited. */
  continuation?: Service;
  private readonly services: readonly Service[];
  private readonly mayWaitInPlainRun?: MayWait;
  private readonly mayWaitInWaitingRun?: MayWait;

  constructor(services: readonly Service[], hasInputToAwait: boolean) {
    this.services = services.map(restartable);
    this.mayWaitInPlainRun = mayWaitIn(services, false, hasInputToAwait);
    this.mayWaitInWaitingRun = mayWaitIn(services, true, hasInputToAwait);
  }

  mayWait(canWait: boolean): MayWait | undefined {
    return canWait ? this.mayWaitInWaitingRun : this.mayWaitInPlainRun;
  }

  /** What a call of that service is to run now. */
  take(index: number): Service {
    const service = this.continuation ?? this.services[index];
    this.continuation = undefined;
    return service;
  }
}
