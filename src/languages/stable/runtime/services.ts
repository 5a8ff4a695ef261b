import type { Machine, Service } from "../../../machine/machine.ts";
import { type ServiceName, SLOT } from "../protocol.ts";
import { cellsOf, formatFloat } from "./cells.ts";
import { COMMAND_BLOCK } from "./code-blocks.ts";
import { BLOCK_CELLS, LAST_DATA_BLOCK } from "./data-blocks.ts";
import type { Run } from "./run.ts";
import { stateLine, traceLine } from "./snapshot.ts";

const DATA_BLOCK_AT = 1000;
const BACKUP_AT = 2000;

/** The fuel for a service that formats text or moves a block: about as many instructions as take the same time. */
const SERVICE_FUEL = 500;

export function dataCells(machine: Machine): Uint8Array {
  return cellsOf(machine, DATA_BLOCK_AT, BLOCK_CELLS);
}

function operand(machine: Machine): number {
  return Number(machine.input(SLOT.value));
}

function print(machine: Machine, text: string): void {
  machine.streams.write(new TextEncoder().encode(text));
}

function costly(service: Service): Service {
  return (machine) => {
    machine.charge(SERVICE_FUEL);
    service(machine);
  };
}

export function servicesOf(run: Run): Record<ServiceName, Service> {
  return {
    // Only older bytecode files call this one.
    "print.float": (machine) => print(machine, formatFloat(operand(machine))),
    trace: costly(() => run.trace.add(`blk:${run.block}\n`)),
    "trace.line": costly((machine) => run.trace.add(traceLine(machine))),
    untrace: () => run.trace.close(),
    state: costly((machine) => print(machine, stateLine(machine, run.block))),
    clock: (machine) => machine.output(SLOT.value, BigInt(Date.now() | 0)),
    edit(machine) {
      if (!machine.host.files) return;
      machine.streams.flush();
      machine.host.terminal?.edit(String(operand(machine)));
    },
    load(machine) {
      const number = operand(machine) || COMMAND_BLOCK;
      run.next = run.blocks.find(number);
      if (run.next) machine.exit(0);
      const hint = machine.host.files
        ? "a code block is a file in the working folder, with its number for a name"
        : "this program is run without files";
      const fallback = number === COMMAND_BLOCK ? "" : `, nor a block ${COMMAND_BLOCK} to stand in for it`;
      throw machine.fault(`there is no code block ${number}${fallback}`, hint);
    },
    page: costly((machine) => {
      const number = operand(machine);
      if (number < 0 || number > LAST_DATA_BLOCK) {
        throw machine.fault(`there is no data block ${number}`, `the data blocks are 0 to ${LAST_DATA_BLOCK}`);
      }
      run.data.save(dataCells(machine));
      run.data.load(number, dataCells(machine));
    }),
    quit(machine) {
      run.data.save(dataCells(machine));
      machine.exit(operand(machine) & 0xff);
    },
    current: (machine) => machine.output(SLOT.value, BigInt(run.data.number)),
    backup: costly((machine) => cellsOf(machine, BACKUP_AT, BLOCK_CELLS).set(dataCells(machine))),
    restore: costly((machine) => dataCells(machine).set(cellsOf(machine, BACKUP_AT, BLOCK_CELLS))),
  };
}
