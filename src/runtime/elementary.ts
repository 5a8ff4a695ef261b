// exp, log, pow and atan2 of doubles, with C's special cases. Being WebAssembly, they give the same bits on every host.
import {
  add,
  and,
  div,
  type Expr,
  eq,
  floor,
  gt,
  lt,
  magnitude,
  mul,
  ne,
  nearest,
  neg,
  not,
  type Operand,
  or,
  reinterpret,
  select,
  shl,
  shr,
  sub,
  toFloat,
  truncate,
  typed,
} from "../wasm/expression.ts";
import type { HelperCode } from "./helper-code.ts";
import type { GeneratedHelper } from "./operations.ts";

/** A number with twice a double's precision, as the sum of a double and a far smaller one. */
type Pair = readonly [high: Expr, low: Expr];

const FRACTION_BITS = 52;
const EXPONENT_BIAS = 1023;
const LEAST_NORMAL = 2 ** -1022;

/** The first part has few enough bits for its product with any exponent to be exact. */
const LN2 = { high: 2977044471 / 2 ** 32, low: 1.9082149292705877e-10 };
const QUARTER_PI = { high: Math.PI / 4, low: 3.061616997868383e-17 };
const TWO_THIRDS = { high: 2 / 3, low: 2 ** -53 / 3 };

/** Beyond this, either way, a power of e is infinite or 0. */
const EXPONENT_RANGE = 750;

function double(value: number): Expr {
  return typed(value, "f64");
}

function hasSign(x: Expr): Expr {
  return lt(reinterpret(x), 0);
}

/** The sum of `coefficient(k)` times x to the k, for k below the count. */
function polynomial(x: Expr, count: number, coefficient: (k: number) => number): Expr {
  let sum = double(coefficient(count - 1));
  for (let k = count - 2; k >= 0; k--) sum = add(mul(sum, x), coefficient(k));
  return sum;
}

function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** Knuth's sum without error. */
function exactSum(code: HelperCode, a: Expr, b: Expr): Pair {
  const sum = code.let(add(a, b));
  const fromB = code.let(sub(sum, a));
  return [sum, code.let(add(sub(a, sub(sum, fromB)), sub(b, fromB)))];
}

/** Dekker's product, of halves that are cut off with a mask. */
function exactProduct(code: HelperCode, a: Expr, b: Expr): Pair {
  const [aHigh, bHigh] = [a, b].map((x) => code.let(reinterpret(and(reinterpret(x), -(2 ** 27)))));
  const [aLow, bLow] = [sub(a, aHigh), sub(b, bHigh)].map((low) => code.let(low));
  const product = code.let(mul(a, b));
  const parts = [sub(mul(aHigh, bHigh), product), mul(aHigh, bLow), mul(aLow, bHigh), mul(aLow, bLow)];
  return [product, code.let(parts.reduce((sum, part) => add(sum, part)))];
}

function multiply(code: HelperCode, [a, aLow]: Pair, [b, bLow]: Pair): Pair {
  const [high, low] = exactProduct(code, a, b);
  return [high, code.let(add(low, add(mul(a, bLow), mul(aLow, b))))];
}

function powerOfTwo(exponent: Expr): Expr {
  return reinterpret(shl(add(exponent, EXPONENT_BIAS), FRACTION_BITS));
}

/** (high, low) -> e to the power of their sum, which is split into k ln 2 and a small rest r. */
export const exponential: GeneratedHelper = {
  params: ["f64", "f64"],
  results: ["f64"],
  body(code, high, low) {
    code.if(gt(magnitude(high), EXPONENT_RANGE), () =>
      code.return(select(gt(high, 0), double(Number.POSITIVE_INFINITY), 0)),
    );
    const k = code.let(nearest(mul(high, Math.LOG2E)));
    const [r, lost] = exactSum(code, code.let(sub(high, mul(k, LN2.high))), code.let(sub(low, mul(k, LN2.low))));
    const lead = code.let(add(r, 1));
    const series = mul(
      mul(r, r),
      polynomial(r, 13, (n) => 1 / factorial(n + 2)),
    );
    const result = add(lead, add(add(sub(1, lead), r), add(series, mul(lost, lead))));
    // 2 to the k itself may be out of range where the result is not.
    const half = code.let(shr(truncate(k), 1));
    code.return(mul(mul(result, powerOfTwo(half)), powerOfTwo(sub(truncate(k), half))));
  },
};

/** Splits a finite x above 0 into 2 to the k, times a number 1 + f that lies between √½ and √2. */
function splitExponent(code: HelperCode, x: Expr): [k: Expr, f: Expr] {
  const isTiny = code.let(lt(x, LEAST_NORMAL));
  const bits = code.let(reinterpret(select(isTiny, mul(x, 2 ** FRACTION_BITS), x)));
  const k = code.let(shr(sub(bits, reinterpret(double(Math.SQRT1_2))), FRACTION_BITS));
  const f = code.let(sub(reinterpret(sub(bits, shl(k, FRACTION_BITS))), 1));
  return [code.let(sub(toFloat(k), select(isTiny, double(FRACTION_BITS), 0))), f];
}

/** With s = f / (2 + f), log (1 + f) is the sum of 2 s^n / n for odd n. This is that from `first` on, over s^first. */
function oddSeries(square: Expr, first: number): Expr {
  return polynomial(square, 11, (k) => 2 / (first + 2 * k));
}

function isFiniteAbove(x: Expr, least: Operand): Expr {
  return and(gt(x, least), lt(x, Number.POSITIVE_INFINITY));
}

export const logarithm: GeneratedHelper = {
  params: ["f64"],
  results: ["f64"],
  body(code, x) {
    code.if(eq(x, 0), () => code.return(Number.NEGATIVE_INFINITY));
    code.if(not(isFiniteAbove(x, 0)), () => code.return(select(lt(x, 0), double(Number.NaN), x)));
    const [k, f] = splitExponent(code, x);
    const s = code.let(div(f, add(f, 2)));
    const square = code.let(mul(s, s));
    // 2s is f - sf, and f is exact.
    const correction = mul(s, sub(f, mul(square, oddSeries(square, 3))));
    code.return(add(mul(k, LN2.high), sub(f, sub(correction, mul(k, LN2.low)))));
  },
};

/** A power multiplies the logarithm's error by up to 745, so its first two terms are pairs. */
function wideLogarithm(code: HelperCode, x: Expr): Pair {
  const [k, f] = splitExponent(code, x);
  const [divisor, divisorLow] = exactSum(code, double(2), f);
  const quotient = code.let(div(f, divisor));
  const [back, backLow] = exactProduct(code, quotient, divisor);
  const s: Pair = [quotient, code.let(div(sub(sub(sub(f, back), backLow), mul(quotient, divisorLow)), divisor))];
  const square = multiply(code, s, s);
  const cube = multiply(code, square, s);
  const [second, secondLow] = multiply(code, cube, [double(TWO_THIRDS.high), double(TWO_THIRDS.low)]);
  const [near, nearLow] = exactSum(code, code.let(mul(s[0], 2)), second);
  const [high, low] = exactSum(code, code.let(mul(k, LN2.high)), near);
  const rest = mul(mul(cube[0], square[0]), oddSeries(square[0], 5));
  const parts = [low, nearLow, mul(s[1], 2), secondLow, mul(k, LN2.low), rest];
  return exactSum(code, high, code.let(parts.reduce((sum, part) => add(sum, part))));
}

export const power: GeneratedHelper = {
  params: ["f64", "f64"],
  results: ["f64"],
  body(code, x, y) {
    const size = code.let(magnitude(x));
    const isWhole = code.let(eq(floor(y), y));
    const isOdd = and(isWhole, ne(floor(mul(y, 0.5)), mul(y, 0.5)));
    const sign = code.let(select(and(isOdd, hasSign(x)), double(-1), 1));
    code.if(or(eq(y, 0), eq(x, 1)), () => code.return(1));
    code.if(and(isFiniteAbove(neg(x), 0), not(isWhole)), () => code.return(Number.NaN));
    code.if(eq(size, 1), () => code.return(sign));
    // The logarithm of 0 or of infinity is infinite, which needs no low part.
    code.if(not(isFiniteAbove(size, 0)), () => {
      code.return(mul(code.call(exponential, mul(code.call(logarithm, size)[0], y), 0)[0], sign));
    });
    code.return(mul(code.call(exponential, ...multiply(code, wideLogarithm(code, size), [y, double(0)]))[0], sign));
  },
};

/** (y, x) -> the angle, as a number of eighths of a turn and the arc tangent of a small rest. */
export const angle: GeneratedHelper = {
  params: ["f64", "f64"],
  results: ["f64"],
  body(code, y, x) {
    const [rise, run] = [y, x].map((each) => code.let(magnitude(each)));
    const isSteep = code.let(gt(rise, run));
    const equalSlope = select(eq(rise, 0), double(0), 1);
    const slope = code.let(
      select(eq(rise, run), equalSlope, div(select(isSteep, run, rise), select(isSteep, rise, run))),
    );
    const isFar = code.let(gt(slope, 0.5));
    const rest = code.let(select(isFar, div(sub(slope, 1), add(slope, 1)), slope));
    const square = code.let(mul(rest, rest));
    const arc = code.variable(
      sub(
        rest,
        mul(
          mul(rest, square),
          polynomial(square, 25, (k) => (-1) ** k / (2 * k + 3)),
        ),
      ),
    );
    const eighths = code.variable(select(isFar, double(1), 0));
    code.if(isSteep, () => code.assignAll([eighths, arc], [sub(2, eighths), neg(arc)]));
    code.if(hasSign(x), () => code.assignAll([eighths, arc], [sub(4, eighths), neg(arc)]));
    const result = code.let(add(mul(eighths, QUARTER_PI.high), add(arc, mul(eighths, QUARTER_PI.low))));
    code.return(select(hasSign(y), neg(result), result));
  },
};
