// Float division that treats a zero divisor as integer division does: as a fault.
import type { GeneratedHelper, Operations } from "../../runtime/operations.ts";
import {
  add,
  and,
  div,
  type Expr,
  eq,
  ge,
  le,
  mul,
  ne,
  or,
  reinterpret,
  select,
  shl,
  shrU,
  sub,
  xor,
} from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { DIVISION_BY_ZERO } from "./integers.ts";

function checkDivisor(m: Operations, divisor: Expr): Expr {
  const float = reinterpret(divisor);
  // For a float converted from an integer, test the integer for 0 instead, which is quicker.
  m.faultIf(eq(float.op === "toFloat" || float.op === "toFloatU" ? float.args[0] : float, 0), DIVISION_BY_ZERO);
  return divisor;
}

function withoutSign(bits: Expr): Expr {
  return shrU(shl(bits, 1), 1);
}

/** (a, b) -> C's `fmod`, by long division in binary, where every step is exact. */
const remainder: GeneratedHelper = {
  params: ["cell", "cell"],
  results: ["cell"],
  body(code, a, b) {
    const rest = code.variable(reinterpret(withoutSign(a)));
    const divisor = code.let(reinterpret(withoutSign(b)));
    const isUndefined = or(ne(sub(rest, rest), 0), ne(divisor, divisor));
    code.if(isUndefined, () => code.return(reinterpret(add(sub(rest, rest), divisor))));
    const multiple = code.variable(divisor);
    code.while(le(add(multiple, multiple), rest), () => code.assign(multiple, add(multiple, multiple)));
    code.while(and(ge(rest, divisor), ge(multiple, divisor)), () => {
      code.charge(1);
      code.assign(rest, select(ge(rest, multiple), sub(rest, multiple), rest));
      code.assign(multiple, mul(multiple, 0.5));
    });
    code.return(or(reinterpret(rest), xor(a, withoutSign(a))));
  },
};

export const FLOAT_DIVISION = {
  "float.div.checked": {
    effect: "a b -- x",
    body: (m, a, b) => [reinterpret(div(reinterpret(a), reinterpret(checkDivisor(m, b))))],
  },
  /** The result has the sign of `a`. */
  "float.mod.checked": { effect: "a b -- x", body: (m, a, b) => m.call(remainder, a, checkDivisor(m, b)) },
} satisfies Definitions;
