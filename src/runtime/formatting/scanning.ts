// Reads numbers from the input as `scanf` does, and leaves the byte after one unread.
import {
  abs,
  add,
  and,
  convert,
  convertU,
  div,
  divU,
  type Expr,
  eq,
  ge,
  geU,
  gt,
  gtU,
  le,
  leU,
  lt,
  ltU,
  max,
  min,
  minU,
  mul,
  ne,
  neg,
  not,
  or,
  reinterpret,
  select,
  shl,
  shrU,
  sub,
  toFloat,
  typed,
} from "../../wasm/expression.ts";
import { constant } from "../../wasm/node.ts";
import type { HelperCode } from "../helper-code.ts";
import { BYTE_ORDER_MARK, isAtStartOfInput, peekByte } from "../input.ts";
import { FORMATTING } from "../layout.ts";
import type { Cause, GeneratedHelper } from "../operations.ts";
import { ascii, isAnyOf } from "./conversion.ts";
import { appendDigit, type Decimal, digitAt, FLOAT_FORMATS, round, scale } from "./exact-decimal.ts";

const EXPECTED = "a number was expected, but the input";
const INPUT_ENDED: Cause = { message: `${EXPECTED} has ended` };
const OTHER_CHARACTER: Cause = { message: `${EXPECTED} has {text}` };
const OTHER_TEXT: Cause = { message: `${EXPECTED} has other text` };

/** (the next byte). It faults. */
const refuse: GeneratedHelper = {
  params: ["i32"],
  results: [],
  body(code, byte) {
    code.faultIf(lt(byte, 0), INPUT_ENDED);
    code.faultIf(ltU(byte, 0x80), OTHER_CHARACTER, byte);
    code.faultIf(typed(1), OTHER_TEXT);
  },
};

/** () -> the byte after the next, which it takes */
const advanceInput: GeneratedHelper = {
  params: [],
  results: ["i32"],
  body(code) {
    code.charge(1);
    code.set("inputCursor", add(code.get("inputCursor"), 1));
    code.return(peekByte(code));
  },
};

class Scanner {
  readonly digit: Expr;
  readonly isAtDigit: Expr;

  /** `next` is a variable with the next byte, or -1. */
  constructor(
    private readonly code: HelperCode,
    readonly next: Expr,
  ) {
    this.digit = sub(next, ascii("0"));
    this.isAtDigit = ltU(this.digit, 10);
  }

  advance(): void {
    this.code.assign(this.next, this.code.call(advanceInput)[0]);
  }

  require(condition: Expr): void {
    this.code.if(not(condition), () => this.code.call(refuse, this.next));
  }

  /** If the input has the first of these, the others must follow. Each is the choices for one byte. */
  ifSpelled([first, ...rest]: readonly string[], then: () => void): void {
    this.code.if(isAnyOf(this.next, first), () => {
      this.advance();
      for (const choices of rest) {
        this.require(isAnyOf(this.next, choices));
        this.advance();
      }
      then();
    });
  }

  /** Gives whether it is a minus. */
  sign(): Expr {
    const isNegative = this.code.let(eq(this.next, ascii("-")));
    this.ifSpelled(["+-"], () => {});
    return isNegative;
  }

  eachDigit(visit: (digit: Expr) => void): void {
    this.code.while(this.isAtDigit, () => {
      visit(this.digit);
      this.advance();
    });
  }
}

/** () -> the first byte after white space */
const skipSpace: GeneratedHelper = {
  params: [],
  results: ["i32"],
  body(code) {
    const scanner = new Scanner(code, code.variable(peekByte(code)));
    const { next } = scanner;
    code.if(isAtStartOfInput(code), () => scanner.ifSpelled([...String.fromCharCode(...BYTE_ORDER_MARK)], () => {}));
    code.while(or(eq(next, ascii(" ")), leU(sub(next, ascii("\t")), ascii("\r") - ascii("\t"))), () =>
      scanner.advance(),
    );
    code.return(next);
  },
};

/** (whether it is signed) -> a number, which saturates */
export const scanInteger: GeneratedHelper = {
  params: ["i32"],
  results: ["cell"],
  body(code, isSigned) {
    const scanner = new Scanner(code, code.call(skipSpace)[0]);
    const isNegative = scanner.sign();
    scanner.require(scanner.isAtDigit);
    const ones = typed(-1, code.cell);
    const [magnitude, overflows] = [code.variable(typed(0, code.cell)), code.variable(0)];
    scanner.eachDigit((digit) => {
      const tens = code.let(mul(magnitude, 10));
      const sum = code.let(add(tens, convertU(code.cell, digit)));
      code.assignAll([magnitude, overflows], [sum, or(overflows, or(gtU(magnitude, divU(ones, 10)), ltU(sum, tens)))]);
    });
    code.if(and(overflows, not(isSigned)), () => code.return(ones));
    const most = select(isSigned, add(shrU(ones, 1), convertU(code.cell, isNegative)), ones);
    code.assign(magnitude, select(overflows, most, minU(magnitude, most)));
    code.return(select(isNegative, neg(magnitude), magnitude));
  },
};

/** A point beyond this, either way, makes any digits infinite or 0. */
const FARTHEST_POINT = 330;

/** Far more than the digits of any input could make up for. */
const LARGEST_EXPONENT = 10n ** 17n;

function wholeOf(code: HelperCode, decimal: Decimal, count: Expr): Expr {
  const [whole, index] = [code.variable(typed(0, code.cell)), code.variable(0)];
  code.while(lt(index, count), () => {
    code.assign(whole, add(mul(whole, 10), convertU(code.cell, digitAt(code, decimal, index))));
    code.assign(index, add(index, 1));
  });
  return whole;
}

const infinity = ({ cell }: HelperCode): Expr =>
  shl(typed(2 * FLOAT_FORMATS[cell].bias + 1, cell), FLOAT_FORMATS[cell].fractionBits);

/** (decimal) -> the bits of the nearest float */
const nearestFloat: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: ["cell"],
  body(code, start, end, point) {
    const { fractionBits, bias, exactDigits, exactPower } = FLOAT_FORMATS[code.cell];
    const decimal = [start, end, point] as const;
    const count = code.let(sub(end, start));
    const tens = code.let(sub(point, count));
    code.if(eq(count, 0), () => code.return(0));
    // Both operands are exact here, so the one operation rounds correctly.
    code.if(and(le(count, exactDigits), le(abs(tens), exactPower)), () => {
      const whole = code.let(toFloat(wholeOf(code, decimal, count)));
      const [power, left] = [code.variable(typed(1, whole.type)), code.variable(abs(tens))];
      code.while(ne(left, 0), () => code.assignAll([power, left], [mul(power, 10), sub(left, 1)]));
      code.return(reinterpret(select(lt(tens, 0), div(whole, power), mul(whole, power))));
    });

    // The value stays the decimal times two to the exponent, while the decimal is brought between a half and 1.
    const exponent = code.variable(0);
    const shift = (bits: Expr): void => {
      const power = code.let(bits);
      scale(code, decimal, power);
      code.assign(exponent, sub(exponent, power));
    };
    code.while(gt(point, 0), () => shift(mul(point, -3)));
    code.loop((done) => {
      code.branchIf(and(eq(point, 0), geU(code.load("u8", start), 5)), done);
      shift(max(mul(point, -3), 1));
    });
    const biased = code.let(add(exponent, bias - 1));
    code.if(ge(biased, 2 * bias + 1), () => code.return(infinity(code)));
    shift(add(min(sub(biased, 1), 0), fractionBits + 1));
    round(code, decimal, point);
    // The leading bit adds 1 to the exponent's field, as does a carry from rounding.
    code.return(add(shl(convertU(code.cell, max(sub(biased, 1), 0)), fractionBits), wholeOf(code, decimal, point)));
  },
};

/** () -> the bits of a float */
export const scanFloat: GeneratedHelper = {
  params: [],
  results: ["cell"],
  body(code) {
    const scanner = new Scanner(code, code.call(skipSpace)[0]);
    const sign = code.let(shl(convertU(code.cell, scanner.sign()), 8 * code.layout.cellBytes - 1));
    const quiet = shl(typed(1, code.cell), FLOAT_FORMATS[code.cell].fractionBits - 1);
    scanner.ifSpelled(["iI", "nN", "fF"], () => code.return(or(sign, infinity(code))));
    scanner.ifSpelled(["nN", "aA", "nN"], () => code.return(or(quiet, infinity(code))));

    const start = typed(code.layout.formatting + FORMATTING.digits);
    const [end, point, hasDigits] = [code.variable(start), code.variable(typed(0, "i64")), code.variable(0)];
    const readDigits = (isFraction: boolean): void =>
      scanner.eachDigit((digit) => {
        const counts = code.let(or(ne(digit, 0), ne(end, start)));
        code.if(counts, () => appendDigit(code, start, end, digit));
        code.assignAll([point, hasDigits], [add(point, convert("i64", sub(counts, Number(isFraction)))), typed(1)]);
      });
    readDigits(false);
    scanner.ifSpelled(["."], () => readDigits(true));
    scanner.require(hasDigits);
    // As in C, an `e` with no digits after it is used up and counts for nothing.
    scanner.ifSpelled(["eE"], () => {
      const [isNegative, exponent] = [scanner.sign(), code.variable(typed(0, "i64"))];
      const most = constant("i64", LARGEST_EXPONENT);
      scanner.eachDigit((digit) => code.assign(exponent, minU(add(mul(exponent, 10), convertU("i64", digit)), most)));
      code.assign(point, add(point, select(isNegative, neg(exponent), exponent)));
    });
    const nearPoint = convert("i32", max(min(point, FARTHEST_POINT), -FARTHEST_POINT));
    code.return(or(sign, code.call(nearestFloat, start, end, nearPoint)[0]));
  },
};
