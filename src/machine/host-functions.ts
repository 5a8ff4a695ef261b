import type { Services } from "./instances.ts";
import { SERVICE_FUEL } from "./limits.ts";
import type { Machine } from "./machine.ts";
import { faultIn, spellOut } from "./report.ts";
import type { ServiceTable } from "./services.ts";
import { WholeFiles } from "./whole-files.ts";

/** The host's side of src/runtime/imports.ts. */
export function hostFunctionsOf(machine: Machine, services: ServiceTable): Services {
  const { program, memory, streams, host, resources, startTime } = machine;
  const files = new WholeFiles(memory, resources, host.files);
  // No fuel tells how long the host has taken, so the clock is read after each of its functions.
  const timed = <T>(result: T): T => {
    machine.checkTime();
    return result;
  };
  return {
    raise(cause, position, fp) {
      const details = [machine.input(0), machine.input(1)];
      throw faultIn(program, machine.calls(position, fp), (span) => spellOut(cause, span, details));
    },
    now: () => host.now(),
    exit: (status) => machine.exit(status),
    flush: (descriptor) => timed(streams.flush(descriptor)),
    fill: () => timed(streams.fill()),
    clock: () => 1000 * (host.now() - startTime),
    entropy: () => (host.seed ?? Math.random() * 2 ** 32) | 0,
    openFile: (path, length) => timed(files.open(path, length)),
    readFile: (address, room) => timed(files.read(address, room)),
    replaceFile: (path, length, content) => timed(files.replace(path, length, content, Number(machine.input(0)))),
    refuel: () => timed(machine.charge(0)),
    service(index) {
      machine.charge(SERVICE_FUEL);
      services.take(index)(machine);
      machine.checkTime();
    },
  };
}
