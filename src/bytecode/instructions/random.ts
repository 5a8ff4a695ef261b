// Steele, Lea and Flood's generator SplitMix64. Programs rely on the sequence that a seed gives, so it never changes.
import { IMPORTS } from "../../runtime/imports.ts";
import type { Cause, GeneratedHelper } from "../../runtime/operations.ts";
import { add, convert, type Expr, eq, geU, lt, mul, neg, remU, shrU, sub, xor } from "../../wasm/expression.ts";
import { constant } from "../../wasm/node.ts";
import type { Definitions } from "../definition.ts";

export const EMPTY_RANGE: Cause = { message: "{word} needs a bound of 1 or more, but got {0}" };

const [STATE, IS_SEEDED] = [0, 8];

function wide(bits: bigint): Expr {
  return constant("i64", BigInt.asIntN(64, bits));
}

const seed: GeneratedHelper = {
  params: ["i64"],
  results: [],
  body(code, state) {
    code.store("i64", STATE, state, code.layout.random);
    code.store("i32", IS_SEEDED, 1, code.layout.random);
  },
};

/** (bound) -> a number below it. */
const draw: GeneratedHelper = {
  params: ["i64"],
  results: ["i64"],
  body(code, bound) {
    const { random } = code.layout;
    code.if(eq(code.load("i32", IS_SEEDED, random), 0), () =>
      code.call(seed, convert("i64", code.call(IMPORTS.entropy)[0])),
    );
    const fold = (bits: Expr, shift: number): Expr => code.let(xor(bits, shrU(bits, shift)));
    code.loop(() => {
      const state = code.let(add(code.load("i64", STATE, random), wide(0x9e37_79b9_7f4a_7c15n)));
      code.store("i64", STATE, state, random);
      const mixed = code.let(mul(fold(state, 30), wide(0xbf58_476d_1ce4_e5b9n)));
      const bits = fold(code.let(mul(fold(mixed, 27), wide(0x94d0_49bb_1331_11ebn))), 31);
      const number = code.let(remU(bits, bound));
      // The last stretch of `bound` numbers is cut short at 64 bits, and would favour the small results.
      code.if(geU(neg(bound), sub(bits, number)), () => code.return(number));
    });
  },
};

export const RANDOM = {
  "random.seed": {
    effect: "x --",
    body(m, x) {
      m.call(seed, convert("i64", x));
    },
  },
  "random.below": {
    effect: "bound -- x",
    body(m, bound) {
      m.faultIf(lt(bound, 1), EMPTY_RANGE, bound);
      return [convert(m.cell, m.call(draw, convert("i64", bound))[0])];
    },
  },
} satisfies Definitions;
