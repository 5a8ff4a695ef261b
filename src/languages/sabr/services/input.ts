// Reading numbers and text.

import { INVALID_INPUT } from "../../../bytecode/instructions/unicode.ts";
import type { Machine } from "../../../machine/machine.ts";
import { BYTE_ORDER_MARK } from "../../../runtime/input.ts";
import { type Fault, quote } from "../../../source/diagnostic.ts";
import { ByteWriter } from "../../../wasm/byte-writer.ts";
import { bitsOf, CELL_BYTES, clamp, HIGHEST_SIGNED, HIGHEST_UNSIGNED, LOWEST_CELL } from "../cells.ts";
import { faultOf } from "./access.ts";

const [LINE_END, CARRIAGE_RETURN] = [10, 13];
const DIGITS = "0123456789";

/** Digits past this many can change neither an integer that has saturated nor how a float rounds, unless all are 0. */
const MOST_DIGITS = 1100;

/** Takes the next character if it is one of these. */
function accept(machine: Machine, characters: string): string {
  const next = machine.streams.peek();
  if (next < 0 || !characters.includes(String.fromCharCode(next))) return "";
  machine.charge(1);
  return String.fromCharCode(machine.streams.take());
}

/** A number of any length as `digits` times ten to the `scale`, in bounded memory. */
class Decimal {
  digits = "";
  scale = 0;
  isEmpty = true;

  read(machine: Machine, isFraction = false): this {
    for (let digit = accept(machine, DIGITS); digit; digit = accept(machine, DIGITS)) {
      this.isEmpty = false;
      if (isFraction) this.scale--;
      if (this.digits.length < MOST_DIGITS) this.digits += digit === "0" && !this.digits ? "" : digit;
      else {
        this.scale++;
        if (digit !== "0") this.digits = `${this.digits.slice(0, -1)}1`;
      }
    }
    return this;
  }
}

function noNumber(machine: Machine): Fault {
  const next = machine.streams.peek();
  const found = next < 0 ? "has ended" : next < 0x80 ? `has ${quote(String.fromCharCode(next))}` : "has other text";
  return machine.fault(`a number was expected, but the input ${found}`);
}

/** Says whether the input goes on with this spelling, given as the choices for each character. Half of it is a fault. */
function acceptSpelling(machine: Machine, [first, ...rest]: readonly string[]): boolean {
  if (!accept(machine, first)) return false;
  if (!rest.every((characters) => accept(machine, characters))) throw noNumber(machine);
  return true;
}

function readSign(machine: Machine): string {
  if (machine.streams.isAtStart) acceptSpelling(machine, [...String.fromCharCode(...BYTE_ORDER_MARK)]);
  while (accept(machine, " \t\n\r\v\f"));
  return accept(machine, "+-");
}

export function readInteger(machine: Machine, isSigned: boolean): bigint {
  const isNegative = readSign(machine) === "-";
  const number = new Decimal().read(machine);
  if (number.isEmpty) throw noNumber(machine);
  const magnitude = BigInt(number.digits);
  if (isSigned) return clamp(isNegative ? -magnitude : magnitude, LOWEST_CELL, HIGHEST_SIGNED);
  return magnitude > HIGHEST_UNSIGNED ? HIGHEST_UNSIGNED : isNegative ? -magnitude : magnitude;
}

export function readFloat(machine: Machine): bigint {
  const sign = readSign(machine);
  if (acceptSpelling(machine, ["iI", "nN", "fF"])) return bitsOf(Number(`${sign}Infinity`));
  if (acceptSpelling(machine, ["nN", "aA", "nN"])) return bitsOf(Number.NaN);
  const number = new Decimal().read(machine);
  if (accept(machine, ".")) number.read(machine, true);
  if (number.isEmpty) throw noNumber(machine);
  // As in C, an `e` with no digits after it is used up and counts for nothing.
  const exponent = accept(machine, "eE") ? `${accept(machine, "+-")}0${new Decimal().read(machine).digits}` : "0";
  const power = BigInt(exponent.replace("+", "")) + BigInt(number.scale);
  return bitsOf(Number(`${sign}0${number.digits}e${power}`));
}

/** The most bytes that are worth reading at once: any more characters could not be stored. */
export function mostUsefulBytes(machine: Machine, memory: "memoryEnd" | "memoryLimit"): number {
  return Math.ceil(machine.memory.get(memory) / CELL_BYTES);
}

export function decodeCharacters(machine: Machine, bytes: Uint8Array): Uint32Array {
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw faultOf(machine, INVALID_INPUT);
  }
  const points = new Uint32Array(text.length);
  let count = 0;
  for (const character of text) points[count++] = character.codePointAt(0) as number;
  return points.subarray(0, count);
}

/** The characters up to the next line end, unless the input has ended. */
export function readLine(machine: Machine): Uint32Array | undefined {
  const { streams } = machine;
  if (streams.peek() < 0) return undefined;
  const line = new ByteWriter();
  const most = mostUsefulBytes(machine, "memoryLimit");
  let byte = streams.take();
  for (; byte >= 0 && byte !== LINE_END; byte = streams.take()) {
    machine.charge(1);
    if (line.byte(byte).length > most) throw machine.fault("out of memory: the line of input is too long");
  }
  const bytes = line.view();
  return decodeCharacters(
    machine,
    byte === LINE_END && bytes.at(-1) === CARRIAGE_RETURN ? bytes.subarray(0, -1) : bytes,
  );
}
