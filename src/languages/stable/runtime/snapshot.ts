// The machine's state as the state line and the trace show it.

import type { Machine } from "../../../machine/machine.ts";
import type { Source } from "../../../source/source.ts";
import { REGISTER_NAMES } from "../glossary.ts";
import { parse } from "../parser.ts";
import { SLOT, settingsOf } from "../protocol.ts";
import type { Token } from "../scanner.ts";
import { cellAt, formatFloat } from "./cells.ts";

const RETURNS_SHOWN = 3;
const CELLS_SHOWN = 4;

/** A token, with its offsets in UTF-8. */
interface Place {
  readonly token: Token;
  readonly start: number;
  readonly end: number;
}

const placeCache = new WeakMap<Source, readonly Place[]>();

/** Of the text that is running. In the REPL a program has many. */
function placesOf(machine: Machine): readonly Place[] {
  const { program } = machine;
  const [{ routine }] = machine.calls();
  const { source } = routine.span;
  let places = placeCache.get(source);
  if (!places) {
    let [unit, byte] = [0, 0];
    const bytesTo = (offset: number): number => {
      for (; unit < offset; unit++) {
        const code = source.text.charCodeAt(unit);
        byte += code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
      }
      return byte;
    };
    const { tokens } = parse(source, settingsOf(program).backtick);
    places = tokens.map((token) => ({ token, start: bytesTo(token.start), end: bytesTo(token.end) }));
    placeCache.set(source, places);
  }
  return places;
}

/** The list's length and its innermost entries. */
function returnList(machine: Machine, placeAt: (index: number) => Place): [length: number, innermost: number[]] {
  const { memory } = machine;
  const entries: number[] = [];
  const addLoops = ({ token }: Place): void => {
    for (let { loop } = token; loop && entries.length <= RETURNS_SHOWN; loop = loop.outer) {
      entries.push(placeAt(loop.open).end);
    }
  };
  const { kind } = placeAt(Number(machine.input(SLOT.token))).token;
  const next = placeAt(Number(machine.input(SLOT.next)));
  let length = Number(machine.input(SLOT.returns));
  // A call has been entered by now, and no loop is around the start of a function.
  if (kind !== "call") {
    addLoops(next);
    length += next.token.loop?.depth ?? 0;
  }
  for (let index = memory.get("aux") - 1; index >= 0 && entries.length <= RETURNS_SHOWN; index--) {
    const call = placeAt(Number(memory.getCell(memory.layout.aux + index * memory.layout.cellBytes)));
    entries.push(call.end);
    addLoops(call);
  }
  // A function that is returning has not been left yet.
  if (kind === "}" && entries.shift() !== undefined) length--;
  return [length, Array.from({ length: RETURNS_SHOWN }, (_, at) => entries[at] ?? 0)];
}

function snapshot(machine: Machine) {
  const { memory } = machine;
  const places = placesOf(machine);
  const placeAt = (index: number): Place => places[index] ?? places[0];
  const selected = Number(machine.input(SLOT.selected));
  const value = cellAt(machine, selected) ?? 0;
  const [returnCount, returns] = returnList(machine, placeAt);
  const { depth } = memory;
  return {
    place: placeAt(Number(machine.input(SLOT.token))),
    register: REGISTER_NAMES.charAt(selected),
    value,
    pointee: cellAt(machine, value),
    returnCount,
    returns,
    depth,
    cells: Array.from({ length: CELLS_SHOWN }, (_, at) => (at < depth ? Number(memory.getItem(depth - 1 - at)) : 0)),
  };
}

export function stateLine(machine: Machine, block: number): string {
  const { place, register, value, pointee = "", returnCount, returns, depth, cells } = snapshot(machine);
  const position = `blk=${block}:ip=${place.end}:reg=${register}:value=${value}:mem=${pointee}`;
  return `${position}:rp=${returnCount - 1}:${returns.join(" ")}:sp=${depth - 1}:${cells.join(" ")}:\n`;
}

export function traceLine(machine: Machine): string {
  const { place, register, value, pointee, returnCount, returns, depth, cells } = snapshot(machine);
  const pad = (field: number | string, width: number): string => String(field).padStart(width);
  const isFloat = machine.input(SLOT.isFloat) !== 0n;
  const fields = [
    pad(place.start, 3),
    pad(place.token.source.text.charAt(place.token.start), 4),
    pad(register, 3),
    pad(value, 5),
    pointee === undefined ? "" : pad(pointee, 5),
    pad(returnCount, 2),
    returns.map((entry) => pad(entry, 4)).join(""),
    pad(depth, 2),
    cells.map((cell) => pad(cell, 5) + (isFloat ? `(${formatFloat(cell)})` : "")).join(""),
  ];
  return `${fields.join(":")}\n`;
}
