// `%f`, `%e` and `%g`, exactly rounded, for a float as wide as the cell.
import {
  abs,
  add,
  and,
  convert,
  convertU,
  ctz,
  divU,
  type Expr,
  eq,
  ge,
  geU,
  gt,
  lt,
  max,
  min,
  ne,
  not,
  type Operand,
  or,
  remU,
  select,
  shl,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import { sendBytes } from "../channels.ts";
import type { HelperCode } from "../helper-code.ts";
import { FORMATTING } from "../layout.ts";
import type { GeneratedHelper } from "../operations.ts";
import { ascii, caseOf, hasFlag, hasLetter, openField, precisionOf, repeat, signOf } from "./conversion.ts";
import { type Decimal, digitAt, FLOAT_FORMATS, round, scale } from "./exact-decimal.ts";
import { prependDigits } from "./integers.ts";

const DEFAULT_PRECISION = 6;

/** No double has a digit other than 0 further than this behind the point. */
const LAST_PLACE = 1074;

/** `%g` writes an exponent if that is below this. */
const LOWEST_PLAIN_EXPONENT = -4;

/** The magnitude of a finite float, from its fields. Zero has no digits. */
function decimalOf(code: HelperCode, biased: Expr, fraction: Expr): Decimal {
  const { fractionBits, bias } = FLOAT_FORMATS[code.cell];
  const origin = code.layout.formatting + FORMATTING.digits;
  const decimal = [code.variable(origin), code.variable(origin), code.variable(1)] as const;
  const [start, end, point] = decimal;
  const whole = code.variable(or(fraction, shl(convertU(code.cell, ne(biased, 0)), fractionBits)));
  code.if(ne(whole, 0), () => {
    const zeros = code.let(ctz(whole));
    code.assign(whole, shrU(whole, zeros));
    prependDigits(code, whole, start, 0);
    code.assign(point, sub(end, start));
    scale(code, decimal, add(sub(max(biased, 1), bias + fractionBits), convert("i32", zeros)));
  });
  return decimal;
}

/** Rounds the decimal. Gives the digits after the point, and whether an exponent follows them. */
function chooseForm(code: HelperCode, decimal: Decimal, field: Expr, style: Expr): [places: Expr, hasExponent: Expr] {
  const [start, end, point] = decimal;
  const places = code.variable(select(lt(precisionOf(style), 0), DEFAULT_PRECISION, precisionOf(style)));
  const hasExponent = code.variable(not(hasLetter(style, "f")));
  const isGeneral = code.let(hasLetter(style, "g"));
  code.assign(places, max(sub(places, isGeneral), 0));
  round(code, decimal, add(places, select(hasExponent, 1, point)));
  code.if(isGeneral, () => {
    const exponent = sub(point, 1);
    code.assign(hasExponent, or(lt(exponent, LOWEST_PLAIN_EXPONENT), gt(exponent, places)));
    code.assign(places, select(hasExponent, places, sub(places, exponent)));
    const needed = max(sub(sub(end, start), select(hasExponent, 1, point)), 0);
    code.if(not(hasFlag(field, "#")), () => code.assign(places, min(places, needed)));
  });
  return [places, hasExponent];
}

/** (bits, field, style, channel) */
export const formatFloat: GeneratedHelper = {
  params: ["cell", "i32", "i32", "i32"],
  results: [],
  body(code, bits, field, style, channel) {
    const { fractionBits, bias } = FLOAT_FORMATS[code.cell];
    const text = code.layout.formatting + FORMATTING.text;
    const at = code.variable(text);
    const put = (byte: Operand): void => {
      code.store("u8", at, byte);
      code.assign(at, add(at, 1));
    };
    const biased = code.let(and(convert("i32", shrU(bits, fractionBits)), 2 * bias + 1));
    const fraction = code.let(and(bits, sub(shl(typed(1, code.cell), fractionBits), 1)));
    const hasDigits = code.let(ne(biased, 2 * bias + 1));
    const isNumber = code.let(or(hasDigits, eq(fraction, 0)));
    // Zeros past the last place are only counted. They belong between the digits and the exponent.
    const [digitsEnd, zeros] = [code.variable(text), code.variable(0)];

    const spell = (): void => {
      for (const [index, letter] of [..."INF"].entries()) {
        put(add(select(isNumber, ascii(letter), ascii("NAN"[index])), caseOf(style)));
      }
    };
    const putDigits = (): void => {
      const decimal = decimalOf(code, biased, fraction);
      const [places, hasExponent] = chooseForm(code, decimal, field, style);
      const exponent = code.let(sub(decimal[2], 1));
      const lead = code.let(select(hasExponent, 1, decimal[2]));
      const index = code.variable(min(sub(lead, 1), 0));
      const putUpTo = (limit: Expr): void =>
        code.while(lt(index, limit), () => {
          put(add(digitAt(code, decimal, index), ascii("0")));
          code.assign(index, add(index, 1));
        });
      putUpTo(lead);
      code.if(or(gt(places, 0), hasFlag(field, "#")), () => put(ascii(".")));
      putUpTo(add(lead, min(places, LAST_PLACE)));
      code.assignAll([digitsEnd, zeros], [at, max(sub(places, LAST_PLACE), 0)]);
      code.if(hasExponent, () => {
        const size = code.let(abs(exponent));
        put(add(caseOf(style), ascii("E")));
        put(select(ge(exponent, 0), ascii("+"), ascii("-")));
        code.if(geU(size, 100), () => put(add(divU(size, 100), ascii("0"))));
        for (const digit of [divU(size, 10), size]) put(add(remU(digit, 10), ascii("0")));
      });
    };
    code.if(hasDigits, putDigits, spell);

    code.charge(sub(at, text));
    const sign = signOf(and(isNumber, lt(bits, 0)), field);
    const [spaces] = code.call(openField, field, sign, 0, add(sub(at, text), zeros), hasDigits, channel);
    code.call(sendBytes, text, sub(digitsEnd, text), channel);
    repeat(code, "0", zeros, channel);
    code.if(ne(at, digitsEnd), () => code.call(sendBytes, digitsEnd, sub(at, digitsEnd), channel));
    repeat(code, " ", spaces, channel);
  },
};
