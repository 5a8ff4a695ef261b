// A second stack that all calls share, for what a front end cannot give a fixed place in a frame.
import type { Cause, Operations } from "../../runtime/operations.ts";
import { add, convert, convertU, type Expr, eq, geU, minU, mul, sub } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

export const AUX_OVERFLOW: Cause = { message: "return stack overflow" };
export const AUX_UNDERFLOW: Cause = { message: "return stack underflow" };

function offsetOf(m: Operations, index: Expr): Expr {
  m.faultIf(geU(index, convertU(m.cell, m.get("aux"))), AUX_UNDERFLOW);
  return mul(convert("i32", index), m.layout.cellBytes);
}

function pushAux(m: Operations, value: Expr): void {
  const depth = m.get("aux");
  m.faultIf(geU(depth, m.layout.auxCells), AUX_OVERFLOW);
  m.store(m.cell, mul(depth, m.layout.cellBytes), value, m.layout.aux);
  m.set("aux", add(depth, 1));
}

export function popAux(m: Operations): Expr {
  const depth = m.get("aux");
  m.faultIf(eq(depth, 0), AUX_UNDERFLOW);
  m.set("aux", sub(depth, 1));
  return m.load(m.cell, mul(sub(depth, 1), m.layout.cellBytes), m.layout.aux);
}

export const AUX_STACK = {
  "aux.push": {
    effect: "x --",
    fills: "aux",
    stores: "memory",
    body(m, x) {
      pushAux(m, x);
    },
  },
  "aux.pop": { effect: "-- x", loads: "memory", body: (m) => [popAux(m)] },
  "aux.depth": { effect: "-- depth", body: (m) => [convertU(m.cell, m.get("aux"))] },
  /** Drops what lies above that depth. */
  "aux.cut": {
    effect: "depth --",
    body(m, depth) {
      m.set("aux", convert("i32", minU(depth, convertU(m.cell, m.get("aux")))));
    },
  },
  /** The bottom item has index 0. */
  "aux.get": { effect: "index -- x", body: (m, index) => [m.load(m.cell, offsetOf(m, index), m.layout.aux)] },
  "aux.set": {
    effect: "x index --",
    body(m, x, index) {
      m.store(m.cell, offsetOf(m, index), x, m.layout.aux);
    },
  },
} satisfies Definitions;
