// Exact conversion between binary and decimal fractions, by shifting a string of decimal digits.
// A decimal is three numbers: the addresses where its digits start and end, and its point. Its value is 0.digits times
// ten to the point. Each digit is a byte from 0 to 9, and the first is not 0.
import {
  add,
  and,
  convert,
  convertU,
  divU,
  type Expr,
  eq,
  ge,
  geU,
  gt,
  gtU,
  lt,
  ltU,
  min,
  mul,
  ne,
  neg,
  or,
  shl,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import type { IntType } from "../../wasm/operators.ts";
import type { HelperCode } from "../helper-code.ts";
import type { GeneratedHelper } from "../operations.ts";
import { prependDigits } from "./integers.ts";

/** The floats that are as wide as a cell. A decimal of up to `exactDigits` times up to `exactPower` tens is one. */
export const FLOAT_FORMATS = {
  i32: { fractionBits: 23, bias: 127, exactDigits: 7, exactPower: 10 },
  i64: { fractionBits: 52, bias: 1023, exactDigits: 15, exactPower: 22 },
} as const satisfies Record<IntType, unknown>;

/** No double, nor any number halfway between two, has more than 768 digits. Of the rest it only matters if all are 0. */
const MOST_DIGITS = 800;

/** A digit times two to this, with a carry, fits 64 bits. */
const LONGEST_SHIFT = 60;

export type Decimal = readonly [start: Expr, end: Expr, point: Expr];

/** Adds a digit at the variable `end`. Past the most digits, it only marks the last as inexact. */
export function appendDigit(code: HelperCode, start: Expr, end: Expr, digit: Expr): void {
  code.if(
    ltU(sub(end, start), MOST_DIGITS),
    () => {
      code.store("u8", end, digit);
      code.assign(end, add(end, 1));
    },
    () => code.if(and(ne(digit, 0), eq(code.load("u8", sub(end, 1)), 0)), () => code.store("u8", sub(end, 1), 1)),
  );
}

/** Moves the variable `end` back over the digits that equal this one. */
function trim(code: HelperCode, start: Expr, end: Expr, digit: number): void {
  code.while(gtU(end, start), (done) => {
    code.branchIf(ne(code.load("u8", sub(end, 1)), digit), done);
    code.assign(end, sub(end, 1));
  });
}

function shiftLeft(code: HelperCode, [start, end, point]: Decimal, bits: Expr): void {
  const [at, carry] = [code.variable(end), code.variable(typed(0, "i64"))];
  code.while(gtU(at, start), () => {
    code.assign(at, sub(at, 1));
    const sum = code.let(add(carry, shl(convertU("i64", code.load("u8", at)), bits)));
    code.assign(carry, divU(sum, 10));
    code.store("u8", at, convert("i32", sub(sum, mul(carry, 10))));
  });
  prependDigits(code, carry, at, 0);
  code.assignAll([start, point], [at, add(point, sub(start, at))]);
}

/** Long division, in place: the digits of the quotient follow behind those that are read. */
function shiftRight(code: HelperCode, [start, end, point]: Decimal, bits: Expr): void {
  const [from, last, rest] = [code.variable(start), code.variable(end), code.variable(typed(0, "i64"))];
  const bringDown = (): void => {
    code.assign(rest, mul(rest, 10));
    code.if(ltU(from, last), () => code.assign(rest, add(rest, convertU("i64", code.load("u8", from)))));
    code.assign(from, add(from, 1));
  };
  code.while(eq(shrU(rest, bits), 0), bringDown);
  code.assignAll([point, end], [add(sub(point, sub(from, start)), 1), start]);
  code.while(or(ne(rest, 0), ltU(from, last)), () => {
    appendDigit(code, start, end, code.let(convert("i32", shrU(rest, bits))));
    code.assign(rest, and(rest, sub(shl(typed(1, "i64"), bits), 1)));
    bringDown();
  });
}

/** (decimal that is not 0, power) -> it times two to that power, with no zeros at its end. */
const scaled: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: ["i32", "i32", "i32"],
  body(code, start, end, point, power) {
    const decimal = [start, end, point] as const;
    const step = (left: Expr): Expr => code.let(convertU("i64", min(left, LONGEST_SHIFT)));
    code.while(ne(power, 0), () => {
      code.charge(sub(end, start));
      const up = (): void => {
        const bits = step(power);
        shiftLeft(code, decimal, bits);
        code.assign(power, sub(power, convert("i32", bits)));
      };
      code.if(gt(power, 0), up, () => {
        const bits = step(neg(power));
        shiftRight(code, decimal, bits);
        code.assign(power, add(power, convert("i32", bits)));
      });
    });
    trim(code, start, end, 0);
    code.return(...decimal);
  },
};

/** (decimal with no zeros at its end, count) -> it rounded to that many digits, a tie to even, and trimmed. */
const rounded: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: ["i32", "i32", "i32"],
  body(code, start, end, point, count) {
    code.if(ge(count, sub(end, start)), () => code.return(start, end, point));
    code.if(lt(count, 0), () => code.return(start, start, point));
    const cut = code.variable(add(start, count));
    const next = code.load("u8", cut);
    const isOdd = and(gt(count, 0), code.load("u8", sub(cut, 1)));
    const isUp = or(gtU(next, 5), and(eq(next, 5), or(ltU(add(cut, 1), end), isOdd)));
    code.if(eq(isUp, 0), () => {
      trim(code, start, cut, 0);
      code.return(start, cut, point);
    });
    trim(code, start, cut, 9);
    code.if(geU(start, cut), () => {
      code.store("u8", start, 1);
      code.return(start, add(start, 1), add(point, 1));
    });
    code.store("u8", sub(cut, 1), add(code.load("u8", sub(cut, 1)), 1));
    code.return(start, cut, point);
  },
};

// These two change the variables of the decimal.

export function scale(code: HelperCode, decimal: Decimal, power: Expr): void {
  code.assignAll(decimal, code.call(scaled, ...decimal, power));
}

export function round(code: HelperCode, decimal: Decimal, count: Expr): void {
  code.assignAll(decimal, code.call(rounded, ...decimal, count));
}

/** The digit with that index, which is 0 before the first and after the last. */
export function digitAt(code: HelperCode, [start, end]: Decimal, index: Expr): Expr {
  const read = (): Expr[] => [code.load("u8", add(start, index))];
  return code.choose(ltU(index, sub(end, start)), read, () => [typed(0)])[0];
}
