import {
  add,
  and,
  convert,
  convertU,
  divU,
  type Expr,
  lt,
  ltU,
  max,
  mul,
  ne,
  neg,
  or,
  select,
  shl,
  shrU,
  sub,
} from "../../wasm/expression.ts";
import { sendBytes } from "../channels.ts";
import type { HelperCode } from "../helper-code.ts";
import { FORMATTING } from "../layout.ts";
import type { GeneratedHelper } from "../operations.ts";
import { ascii, caseOf, hasFlag, hasLetter, openField, precisionOf, repeat, signOf } from "./conversion.ts";

/** Puts the decimal digits of the variable `number` before the variable `at`, each plus `zero`. 0 has none. */
export function prependDigits(code: HelperCode, number: Expr, at: Expr, zero: number): void {
  code.while(ne(number, 0), () => {
    const rest = code.let(divU(number, 10));
    code.assign(at, sub(at, 1));
    code.store("u8", at, add(convert("i32", sub(number, mul(rest, 10))), zero));
    code.assign(number, rest);
  });
}

/** (number, field, style, channel) */
export const formatInteger: GeneratedHelper = {
  params: ["cell", "i32", "i32", "i32"],
  results: [],
  body(code, number, field, style, channel) {
    const end = code.layout.formatting + FORMATTING.text + 32;
    const isSigned = code.let(or(hasLetter(style, "d"), hasLetter(style, "i")));
    const [isOctal, isHex] = [hasLetter(style, "o"), hasLetter(style, "x")].map((test) => code.let(test));
    const isNegative = code.let(and(isSigned, lt(number, 0)));
    const left = code.variable(select(isNegative, neg(number), number));
    const at = code.variable(end);
    code.if(or(isOctal, isHex), () => {
      const bits = code.let(select(isHex, 4, 3));
      code.while(ne(left, 0), () => {
        const digit = code.let(and(convert("i32", left), sub(shl(1, bits), 1)));
        code.assignAll([at, left], [sub(at, 1), shrU(left, convertU(code.cell, bits))]);
        code.store("u8", at, add(digit, select(ltU(digit, 10), ascii("0"), add(caseOf(style), ascii("A") - 10))));
      });
    });
    prependDigits(code, left, at, ascii("0"));

    const length = code.let(sub(end, at));
    const precision = code.let(precisionOf(style));
    const hasNoPrecision = code.let(lt(precision, 0));
    const isMarked = hasFlag(field, "#");
    const zeros = max(sub(select(hasNoPrecision, 1, precision), length), and(isMarked, isOctal));
    const hexMark = select(
      and(and(isMarked, isHex), ne(number, 0)),
      or(shl(add(caseOf(style), ascii("X")), 8), ascii("0")),
      0,
    );
    const prefix = select(isSigned, signOf(isNegative, field), hexMark);
    const [spaces] = code.call(openField, field, prefix, zeros, length, hasNoPrecision, channel);
    code.call(sendBytes, at, length, channel);
    repeat(code, " ", spaces, channel);
  },
};
