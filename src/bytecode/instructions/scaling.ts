// Arithmetic of several steps. A product is kept in 64 bits, so with 32-bit cells only the result wraps.
import type { Operations } from "../../runtime/operations.ts";
import { add, and, convert, div, type Expr, ge, gt, le, lt, mask, mul, select, sub } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { quotient } from "./integers.ts";

const BILLION = 1_000_000_000;

export function wideProduct(a: Expr, b: Expr): Expr {
  return mul(convert("i64", a), convert("i64", b));
}

function scale(m: Operations, a: Expr, multiplier: Expr, divisor: Expr): Expr {
  return convert(m.cell, quotient(m, m.let(wideProduct(a, multiplier)), m.let(convert("i64", divisor))));
}

export const SCALING = {
  divmod: {
    effect: "a b -- quotient remainder",
    body(m, a, b) {
      const whole = m.let(quotient(m, a, b));
      return [whole, sub(a, mul(whole, b))];
    },
  },
  divmul: { effect: "a b c -- x", body: (m, a, b, c) => [mul(quotient(m, a, b), c)] },
  muldiv: { effect: "a b c -- x", body: (m, a, b, c) => [scale(m, a, b, c)] },
  muldivmod: {
    effect: "a b c -- quotient remainder",
    body(m, a, b, c) {
      const whole = m.let(scale(m, a, b, c));
      // The remainder fits in a cell, so it comes out right from wrapped products.
      return [whole, sub(mul(a, b), mul(whole, c))];
    },
  },
  clamp: {
    effect: "a low high -- x",
    body: (_, a, low, high) => [select(lt(a, low), low, select(gt(a, high), high, a))],
  },
  within: {
    effect: "a low high -- a flag",
    body: (m, a, low, high) => [a, mask(m.cell, and(ge(a, low), le(a, high)))],
  },
  "lt.keep-both": { effect: "a b -- a b flag", body: (m, a, b) => [a, b, mask(m.cell, lt(a, b))] },
  cells: { effect: "count -- bytes", body: (m, count) => [mul(count, m.layout.cellBytes)] },
  /** The cells that hold that many bytes, and as many more as the operand says. */
  "cells.for": {
    effect: "bytes -- count",
    operands: ["count"],
    body: (m, bytes) => [div(add(bytes, convert(m.cell, add(m.a, m.layout.cellBytes - 1))), m.layout.cellBytes)],
  },
  /** The operands are a number's whole part and its billionths. */
  "fixed.scale": {
    effect: "base -- x",
    operands: ["number", "number"],
    body: (m, base) => [convert(m.cell, add(wideProduct(m.a, base), div(wideProduct(m.b, base), BILLION)))],
  },
  // The variable holds the base.
  "fixed.mul": { effect: "a b -- x", operands: ["variable"], body: (m, a, b) => [scale(m, a, b, m.getVariable(m.a))] },
  "fixed.div": { effect: "a b -- x", operands: ["variable"], body: (m, a, b) => [scale(m, a, m.getVariable(m.a), b)] },
} satisfies Definitions;
