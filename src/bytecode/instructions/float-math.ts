// C's functions of floats.
import { angle, exponential, logarithm, power } from "../../runtime/elementary.ts";
import type { GeneratedHelper } from "../../runtime/operations.ts";
import { ceil, convertFloat, type Expr, floor, magnitude, reinterpret, sqrt } from "../../wasm/expression.ts";
import type { Definition, Definitions } from "../definition.ts";

function unary(compute: (a: Expr) => Expr): Definition {
  return { effect: "a -- x", body: (_, a) => [reinterpret(compute(reinterpret(a)))] };
}

function inDoubles(effect: string, helper: GeneratedHelper, ...more: number[]): Definition {
  return {
    effect,
    body(m, ...inputs) {
      const [result] = m.call(helper, ...inputs.map((input) => convertFloat("f64", reinterpret(input))), ...more);
      return [reinterpret(convertFloat(m.cell === "i32" ? "f32" : "f64", result))];
    },
  };
}

export const FLOAT_MATH = {
  "float.sqrt": unary(sqrt),
  "float.abs": unary(magnitude),
  "float.floor": unary(floor),
  "float.ceil": unary(ceil),
  "float.exp": inDoubles("a -- x", exponential, 0),
  "float.log": inDoubles("a -- x", logarithm),
  "float.pow": inDoubles("a b -- x", power),
  "float.atan2": inDoubles("y x -- angle", angle),
} satisfies Definitions;
