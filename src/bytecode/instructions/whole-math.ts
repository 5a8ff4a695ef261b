// Functions of whole and fixed-point numbers. They compute in doubles, which hold a 32-bit cell exactly.
import type { GeneratedHelper } from "../../runtime/operations.ts";
import {
  add,
  and,
  convert,
  div,
  type Expr,
  gt,
  le,
  mul,
  ne,
  nearest,
  neg,
  popcount,
  select,
  sqrt,
  sub,
  toFloat,
  truncate,
  typed,
} from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { wideProduct } from "./scaling.ts";

/** With these, the error of the sine's series is under 10^-15 for a quarter of a turn. */
const SINE_TERMS = 10;

function asDouble(n: Expr): Expr {
  return toFloat(convert("i64", n));
}

/** (angle, base, quarter turns to add) -> the sine, under that base. */
const sine: GeneratedHelper = {
  params: ["cell", "cell", "cell"],
  results: ["cell"],
  body(code, angle, base, quarters) {
    const halfTurns = code.let(add(div(asDouble(angle), mul(asDouble(base), Math.PI)), mul(asDouble(quarters), 0.5)));
    const whole = code.let(nearest(halfTurns));
    const x = code.let(mul(sub(halfTurns, whole), Math.PI));
    // x (1 - x²/(2·3) (1 - x²/(4·5) (1 - …)))
    let series = typed(1, "f64");
    for (let k = SINE_TERMS - 1; k > 0; k--) series = sub(1, mul(mul(mul(x, x), 1 / (2 * k * (2 * k + 1))), series));
    const scaled = code.let(truncate(nearest(mul(mul(x, series), asDouble(base)))));
    code.return(convert(code.cell, select(ne(and(truncate(whole), 1), 0), neg(scaled), scaled)));
  },
};

export const WHOLE_MATH = {
  popcount: { effect: "a -- count", body: (_, a) => [popcount(a)] },
  /** Rounds down. The product is kept in 64 bits, and must not be negative. */
  "root-of-product": {
    effect: "a b -- root",
    body(m, a, b) {
      const product = m.let(wideProduct(a, b));
      // A product of more than 53 bits is rounded as a double, so the root may be off by one.
      const near = m.let(truncate(sqrt(toFloat(product))));
      const above = m.let(add(near, 1));
      const root = select(
        gt(mul(near, near), product),
        sub(near, 1),
        select(le(mul(above, above), product), above, near),
      );
      return [convert(m.cell, root)];
    },
  },
  "fixed.sine": {
    effect: "angle base quarters -- x",
    body: (m, angle, base, quarters) => m.call(sine, angle, base, quarters),
  },
} satisfies Definitions;
