// A service's checked way to the program's memory and stack.

import type { Machine } from "../../../machine/machine.ts";
import { faultIn, spellOut } from "../../../machine/report.ts";
import { NOT_A_CHARACTER } from "../../../runtime/characters.ts";
import { STACK_OVERFLOW, STACK_UNDERFLOW } from "../../../runtime/faulting.ts";
import { OUTSIDE_MEMORY } from "../../../runtime/memory.ts";
import type { Cause } from "../../../runtime/operations.ts";
import type { Fault } from "../../../source/diagnostic.ts";
import { CELL_BYTES, isCharacter } from "../cells.ts";

/** The fault that an instruction would raise for this cause. */
export function faultOf(machine: Machine, cause: Cause, ...details: bigint[]): Fault {
  return faultIn(machine.program, machine.calls(), (span) => spellOut(cause, span, details));
}

function isInside({ memory }: Machine, address: number): boolean {
  return address >= memory.layout.lowestAddress && address < memory.get("memoryEnd");
}

/** The place in the whole memory of the cell at that address. */
function locate(machine: Machine, address: bigint): number {
  if (!isInside(machine, Number(address))) throw faultOf(machine, OUTSIDE_MEMORY, address);
  return machine.memory.layout.user + Number(address);
}

export function fetchCell(machine: Machine, address: bigint): bigint {
  return machine.memory.getCell(locate(machine, address));
}

export function storeCell(machine: Machine, address: bigint, value: bigint): void {
  machine.memory.setCell(locate(machine, address), value);
}

/** Stores small numbers, one in each cell. */
export function storeCells(machine: Machine, address: bigint, values: ArrayLike<number>): void {
  if (values.length === 0) return;
  machine.charge(values.length);
  const start = locate(machine, address);
  locate(machine, address + BigInt(CELL_BYTES * (values.length - 1)));
  const { view } = machine.memory;
  for (let at = 0; at < values.length; at++) {
    view.setUint32(start + at * CELL_BYTES, values[at], true);
    view.setUint32(start + at * CELL_BYTES + 4, 0);
  }
}

export function characterOf(machine: Machine, point: bigint): string {
  if (!isCharacter(point)) throw faultOf(machine, NOT_A_CHARACTER, point);
  return String.fromCodePoint(Number(point));
}

/** Text is joined in pieces of this length: few enough to be arguments, and enough to take little memory. */
const CHARACTERS_AT_ONCE = 4096;

/** Reads at most `most` characters. If it must fault, it first hands what it has read to `beforeFault`. */
export function fetchString(
  machine: Machine,
  address: bigint,
  beforeFault?: (text: string) => void,
  most = Number.POSITIVE_INFINITY,
): string {
  const { view, layout } = machine.memory;
  const end = machine.memory.get("memoryEnd");
  let text = "";
  let count = 0;
  const pending: number[] = [];
  const gather = (): string => {
    machine.charge(pending.length);
    text += String.fromCodePoint(...pending.splice(0));
    return text;
  };
  for (let at = Number(address); count < most; at += CELL_BYTES, count++) {
    const isSmall = at >= layout.lowestAddress && at < end && view.getUint32(layout.user + at + 4) === 0;
    const point = isSmall ? view.getUint32(layout.user + at, true) : -1;
    if (point === 0) break;
    if (!isCharacter(point)) {
      beforeFault?.(gather());
      throw faultOf(machine, NOT_A_CHARACTER, fetchCell(machine, address + BigInt(count * CELL_BYTES)));
    }
    if (pending.push(point) === CHARACTERS_AT_ONCE) gather();
  }
  return gather();
}

/** The top items, the deepest first. Only for a service that works on the stack. */
export function popItems(machine: Machine, count: number): bigint[] {
  const { memory } = machine;
  if (memory.depth < count) throw faultOf(machine, STACK_UNDERFLOW, BigInt(count), BigInt(memory.depth));
  memory.depth -= count;
  return Array.from({ length: count }, (_, at) => memory.getItem(memory.depth + at));
}

export function pushItem(machine: Machine, value: bigint): void {
  const { memory } = machine;
  if (memory.get("sp") >= memory.layout.stackLimit) throw faultOf(machine, STACK_OVERFLOW);
  memory.setItem(memory.depth++, value);
}
