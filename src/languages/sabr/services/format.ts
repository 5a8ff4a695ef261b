// `printf`'s formats, as in ISO C. Compiled code formats with instructions; the services here are for `sprintf`, the REPL,
// a computed `call_bif` and older bytecode files.

import { LETTERS, MOST_FIELD_BYTES } from "../../../runtime/formatting/conversion.ts";
import { formatFixed, roundedDigits } from "../../format-float.ts";
import { floatOf, unsigned, utf8 } from "../cells.ts";

export interface Conversion {
  /** As written, from the `%` to the letter. */
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  /** Whether the width or the precision is a `*`, which takes a cell. */
  readonly hasStar: boolean;
  /** Empty if the conversion is not valid. */
  readonly letter: string;
}

const PIECE = /[^%]+|%%|%([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?[hlLzjt]{0,2}(.?)/gsu;

/** Plain text and conversions, in order. */
export function* parseFormat(format: string): Generator<string | Conversion> {
  for (const [text, flags, width, precision, letter] of format.matchAll(PIECE)) {
    if (flags === undefined) {
      yield text === "%%" ? "%" : text;
      continue;
    }
    const sizes = [Number(width) || 0, Number(precision) || 0];
    const isValid = Object.values(LETTERS).join("").includes(letter) && Math.max(...sizes) <= MOST_FIELD_BYTES;
    yield {
      text,
      flags,
      width: sizes[0],
      precision: precision === undefined ? undefined : sizes[1],
      hasStar: width === "*" || precision === "*",
      letter: isValid ? letter : "",
    };
  }
}

/** Puts a cell in place of each `*`. As in C, a negative width aligns left, and a negative precision counts as none. */
export function fillStars(conversion: Conversion, pop: () => bigint): Conversion {
  const text = conversion.text.replace(/\.?\*/g, (star) => {
    const size = pop();
    if (star === "*") return size === 0n ? "" : String(size);
    return size < 0 ? "" : `.${size}`;
  });
  const [filled] = parseFormat(text);
  return { ...(filled as Conversion), text: conversion.text };
}

/** A magnitude rounded to `places` digits after its first, and the power of ten of that first digit. */
function significantDigits(value: number, places: number): [digits: string, exponent: number] {
  if (value === 0) return ["0".repeat(places + 1), 0];
  // The logarithm may be one too high, and rounding may add a digit, so start low and go up.
  for (let exponent = Math.floor(Math.log10(value)) - 1; ; exponent++) {
    const digits = roundedDigits(value, places - exponent);
    if (digits.length <= places + 1) return [digits, exponent];
  }
}

function floatDigits(value: number, { letter, flags, precision = 6 }: Conversion): string {
  const keepsPoint = flags.includes("#");
  const style = letter.toLowerCase();
  const finish = (digits: string): string => {
    if (!digits.includes(".")) return keepsPoint ? `${digits}.` : digits;
    if (style !== "g" || keepsPoint) return digits;
    let end = digits.length;
    while (digits[end - 1] === "0") end--;
    return digits.slice(0, digits[end - 1] === "." ? end - 1 : end);
  };
  if (style === "f") return finish(formatFixed(value, precision));
  const places = style === "g" ? Math.max(precision - 1, 0) : precision;
  const [digits, exponent] = significantDigits(value, places);
  if (style === "g" && exponent >= -4 && exponent <= places) return finish(formatFixed(value, places - exponent));
  const mantissa = finish(places > 0 ? `${digits[0]}.${digits.slice(1)}` : digits);
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function signOf(isNegative: boolean, flags: string): string {
  return isNegative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

type Parts = [prefix: string, digits: string, takesZeros: boolean];

function floatParts(value: number, conversion: Conversion): Parts {
  const sign = signOf(value < 0 || Object.is(value, -0), conversion.flags);
  if (!Number.isFinite(value)) return [sign, Number.isNaN(value) ? "nan" : "inf", false];
  return [sign, floatDigits(Math.abs(value), conversion), true];
}

function integerParts(cell: bigint, { letter, flags, precision }: Conversion): Parts {
  const isSigned = letter === "d" || letter === "i";
  const radix = letter === "o" ? 8 : letter === "x" || letter === "X" ? 16 : 10;
  const magnitude = isSigned && cell < 0 ? -cell : unsigned(cell);
  const digits = (cell === 0n ? "" : magnitude.toString(radix)).padStart(precision ?? 1, "0");
  const isMarked = flags.includes("#") && (radix === 8 ? digits[0] !== "0" : radix === 16 && cell !== 0n);
  const prefix = isSigned ? signOf(cell < 0, flags) : isMarked ? (radix === 8 ? "0" : "0x") : "";
  return [prefix, digits, precision === undefined];
}

export function formatNumber(cell: bigint, conversion: Conversion): string {
  const { letter, flags, width } = conversion;
  const isFloat = LETTERS.float.includes(letter);
  const [prefix, digits, takesZeros] = isFloat ? floatParts(floatOf(cell), conversion) : integerParts(cell, conversion);
  let text: string;
  if (flags.includes("-")) text = (prefix + digits).padEnd(width);
  else if (takesZeros && flags.includes("0")) text = prefix + digits.padStart(width - prefix.length, "0");
  else text = (prefix + digits).padStart(width);
  return letter < "a" ? text.toUpperCase() : text;
}

/** For `%s` and `%c`, whose width and precision count bytes. */
export function formatText(text: string, { letter, flags, width, precision }: Conversion): Uint8Array {
  const bytes = utf8(text).subarray(0, letter === "s" ? precision : undefined);
  if (bytes.length >= width) return bytes;
  const field = new Uint8Array(width).fill(" ".charCodeAt(0));
  field.set(bytes, flags.includes("-") ? 0 : width - bytes.length);
  return field;
}
