// Locals belong to one call, and hold no particular value until they are set. Variables last for the whole run.
// No address reaches either kind, so the optimiser keeps them in registers.
import type { Cause } from "../../runtime/operations.ts";
import { add, convert, convertU, type Expr, geU } from "../../wasm/expression.ts";
import type { Definitions, Step } from "../definition.ts";

const NO_SUCH_VARIABLE: Cause = { message: "there is no variable number {0}" };

function variableAt(m: Step, index: Expr): Expr {
  m.faultIf(geU(index, convertU(m.cell, m.b)), NO_SUCH_VARIABLE, index);
  return add(convert("i32", index), m.a);
}

export const VARIABLES = {
  "local.get": { effect: "-- x", operands: ["local"], loads: "local", body: (m) => [m.getLocal(m.a)] },
  "local.set": {
    effect: "x --",
    operands: ["local"],
    stores: "local",
    body(m, x) {
      m.setLocal(m.a, x);
    },
  },
  "variable.get": { effect: "-- x", operands: ["variable"], loads: "variable", body: (m) => [m.getVariable(m.a)] },
  "variable.set": {
    effect: "x --",
    operands: ["variable"],
    stores: "variable",
    body(m, x) {
      m.setVariable(m.a, x);
    },
  },
  "variable.get-at": {
    effect: "index -- x",
    operands: ["variable", "variables"],
    body: (m, index) => [m.getVariable(variableAt(m, index))],
  },
  "variable.set-at": {
    effect: "x index --",
    operands: ["variable", "variables"],
    body(m, x, index) {
      m.setVariable(variableAt(m, index), x);
    },
  },
} satisfies Definitions;
