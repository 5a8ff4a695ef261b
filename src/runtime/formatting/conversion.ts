// A conversion of `printf` as two numbers: its field, which is its width and flags, and its style, which is its
// precision and letter. What all the kinds of conversion share is here too.
import {
  add,
  and,
  convertU,
  type Expr,
  eq,
  gt,
  max,
  minU,
  mul,
  ne,
  type Operand,
  or,
  select,
  shl,
  shrU,
  sub,
} from "../../wasm/expression.ts";
import { constant } from "../../wasm/node.ts";
import { sendBytes } from "../channels.ts";
import type { HelperCode } from "../helper-code.ts";
import { FORMATTING } from "../layout.ts";
import type { Cause, GeneratedHelper } from "../operations.ts";

/** Each is the bit of its place. */
export const FLAGS = "-+ 0#";
const LETTER_BITS = 7;

/** The greatest width or precision. */
export const MOST_FIELD_BYTES = 1 << 24;

/** The letters, by the instruction that does them. */
export const LETTERS = { integer: "diuoxX", float: "fFeEgG", character: "c", string: "s" } as const;

export const INVALID_CONVERSION: Cause = {
  message: "{text} is not a valid conversion",
  hint: `a conversion ends in one of d i u o x X f F e E g G c s, and is at most ${MOST_FIELD_BYTES} wide; %% prints %`,
};

export const ascii = (character: string): number => character.charCodeAt(0);

export const flagBit = (flag: string): number => 1 << FLAGS.indexOf(flag);

export function fieldFrom(width: Operand, flags: Operand): Expr {
  return or(shl(width, FLAGS.length), flags);
}

/** A precision of -1 is none. */
export function styleFrom(precision: Operand, letter: Operand): Expr {
  return or(shl(add(precision, 1), LETTER_BITS), letter);
}

export const hasFlag = (field: Expr, flag: string): Expr => ne(and(field, flagBit(flag)), 0);
export const widthOf = (field: Expr): Expr => shrU(field, FLAGS.length);
export const precisionOf = (style: Expr): Expr => sub(shrU(style, LETTER_BITS), 1);

const SMALL_LETTER_BIT = 0x20;

/** Whether the conversion has that small letter, or its capital. */
export const hasLetter = (style: Expr, letter: string): Expr =>
  eq(or(and(style, (1 << LETTER_BITS) - 1), SMALL_LETTER_BIT), ascii(letter));

/** What to add to a capital letter, to give it the case of the conversion's own. */
export const caseOf = (style: Expr): Expr => and(style, SMALL_LETTER_BIT);

export function isAnyOf(character: Expr, characters: string): Expr {
  return Array.from(characters, (each) => eq(character, ascii(each))).reduce(or);
}

/** The character before a signed number, or 0. */
export function signOf(isNegative: Expr, field: Expr): Expr {
  const ofPositive = select(hasFlag(field, "+"), ascii("+"), select(hasFlag(field, " "), ascii(" "), 0));
  return select(isNegative, ascii("-"), ofPositive);
}

/** (byte, count, channel). A count below 1 sends nothing. */
const sendCopies: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, byte, count, channel) {
    const start = code.layout.formatting + FORMATTING.filler;
    const word = code.let(mul(convertU("i64", byte), constant("i64", 0x0101_0101_0101_0101n)));
    for (let at = 0; at < FORMATTING.fillerBytes; at += 8) code.store("i64", 0, word, start + at);
    code.while(gt(count, 0), () => {
      const part = code.let(minU(count, FORMATTING.fillerBytes));
      code.charge(part);
      code.call(sendBytes, start, part, channel);
      code.assign(count, sub(count, part));
    });
  },
};

export function repeat(code: HelperCode, character: string, count: Expr, channel: Expr): void {
  code.if(gt(count, 0), () => code.call(sendCopies, ascii(character), count, channel));
}

/**
 * (field, prefix, zeros, length, takes zeros, channel) -> the spaces that must follow.
 * Sends what comes before a text of that length: padding, a prefix of up to two bytes, and zeros.
 */
export const openField: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32", "i32", "i32"],
  results: ["i32"],
  body(code, field, prefix, zeros, length, takesZeros, channel) {
    const prefixBytes = code.let(add(ne(prefix, 0), gt(prefix, 0xff)));
    const spare = code.let(max(sub(sub(widthOf(field), prefixBytes), add(zeros, length)), 0));
    const after = code.let(select(hasFlag(field, "-"), spare, 0));
    const moreZeros = code.let(select(and(takesZeros, hasFlag(field, "0")), sub(spare, after), 0));
    repeat(code, " ", sub(sub(spare, after), moreZeros), channel);
    code.if(ne(prefix, 0), () => {
      const start = code.layout.formatting + FORMATTING.filler;
      code.store("i32", 0, prefix, start);
      code.call(sendBytes, start, prefixBytes, channel);
    });
    repeat(code, "0", add(zeros, moreZeros), channel);
    code.return(after);
  },
};
