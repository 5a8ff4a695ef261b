import type { Machine, Service } from "../../../machine/machine.ts";
import { formatFixed } from "../../format-float.ts";
import { CELL_BYTES, floatOf, utf8 } from "../cells.ts";
import { primitiveAt } from "../words/libraries.ts";
import { popItems, pushItem, storeCells } from "./access.ts";
import { definitionActions } from "./definitions.ts";
import type { FileTable } from "./files.ts";
import { readFloat, readInteger, readLine } from "./input.ts";
import { type Action, libraryActions, MATH } from "./library.ts";
import { serviceName } from "./naming.ts";

/** The services that may read standard input. */
const READERS = new Set(["geti", "getu", "getf", "read line", "File.read_utf8", "File.read_bytes", "call_bif"]);

/** Instructions have taken over from these, but older bytecode files name them. */
function coreActions(): Record<string, Action> {
  let line: Uint32Array | undefined;
  return {
    putf: (machine, cell) => void machine.streams.write(utf8(`${formatFixed(floatOf(cell), 6)} `)),
    geti: (machine) => readInteger(machine, true),
    getu: (machine) => readInteger(machine, false),
    getf: (machine) => readFloat(machine),
    // `gets` allots between these two. The first gives the size, or 0 at the end of the input.
    "read line"(machine) {
      line = readLine(machine);
      return line ? BigInt((line.length + 1) * CELL_BYTES) : 0n;
    },
    "store line": (machine, address) => void storeCells(machine, address, line ?? []),
  };
}

function throughExchange(action: Action): Service {
  const inputs = action.length - 1;
  return (machine) => {
    const cells: bigint[] = [];
    for (let slot = 0; slot < inputs; slot++) cells.push(machine.input(slot));
    const result = action(machine, ...cells);
    if (result !== undefined) machine.output(0, result);
  };
}

/** Float code calls these in its inner loops, so they skip the bigints. */
function onFloat(compute: (x: number) => number): Service {
  return ({ memory: { view, layout } }) =>
    view.setFloat64(layout.exchange, compute(view.getFloat64(layout.exchange, true)), true);
}

function runOnStack(machine: Machine, action: Action): void {
  const result = action(machine, ...popItems(machine, action.length - 1));
  if (result !== undefined) pushItem(machine, result);
}

function show(machine: Machine): void {
  machine.charge(machine.memory.depth);
  const items = machine.stack();
  machine.streams.write(utf8(`[${items.length}] [ ${items.map((item) => `${item} `).join("")}]\n`));
}

/** The services of one machine. Of two with the same name, the later counts. */
export function makeServices(files: FileTable): [string, Service][] {
  const library = libraryActions(files);
  const onStack: Record<string, Service> = {
    show,
    "File.printf": (machine) => runOnStack(machine, library["File.printf"]),
    sprintf: (machine) => runOnStack(machine, library.sprintf),
    call_bif(machine) {
      const [module, index] = popItems(machine, 2);
      const word = primitiveAt(module, index);
      if (!word) throw machine.fault(`there is no library word ${index} in module ${module}`);
      runOnStack(machine, library[word.name]);
    },
  };
  const actions = Object.entries({ ...coreActions(), ...definitionActions(), ...library });
  const services = [
    ...actions.map(([word, action]) => [word, throughExchange(action)] as const),
    ...Object.entries(MATH).map(([word, compute]) => [word, onFloat(compute)] as const),
    ...Object.entries(onStack),
  ];
  for (const [word, service] of services) if (READERS.has(word)) Object.assign(service, { waitsFor: "input" });
  return services.map(([word, service]) => [serviceName(word), service]);
}
