import { IMPORTS } from "../../runtime/imports.ts";
import { loadUser } from "../../runtime/memory.ts";
import type { Operations } from "../../runtime/operations.ts";
import { add, convert, convertU, type Expr, ltU, mul, shrU, typed } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

/** Each argument has its address and its length, as i32s, in a table in the program's memory. */
export const ARGUMENT_ENTRY_BYTES = 8;

/** For an index that has been checked. Gives cells. */
export function argumentAt(m: Operations, index: Expr): [address: Expr, length: Expr] {
  const entry = m.let(add(m.get("arguments"), mul(index, ARGUMENT_ENTRY_BYTES)));
  const field = (offset: number): Expr => convertU(m.cell, loadUser(m, "i32", entry, offset));
  return [field(0), field(4)];
}

export const HOST = {
  clock: { effect: "-- microseconds", body: (m) => [convert(m.cell, m.call(IMPORTS.clock)[0])] },
  entropy: { effect: "-- x", body: (m) => [convert(m.cell, m.call(IMPORTS.entropy)[0])] },
  argc: { effect: "-- count", body: (m) => [convertU(m.cell, m.get("argumentCount"))] },
  /** Gives 0 0 if there is no such argument. */
  argv: {
    effect: "index -- address length",
    body(m, index) {
      const exists = ltU(index, convertU(m.cell, m.get("argumentCount")));
      return m.choose(
        exists,
        () => argumentAt(m, convert("i32", index)),
        () => [typed(0, m.cell), typed(0, m.cell)],
      );
    },
  },
  // A service takes and gives its cells in the exchange, so that these three have fixed effects.
  "service.put": {
    effect: "x --",
    operands: ["exchange"],
    body(m, x) {
      m.store("i64", mul(m.a, 8), convert("i64", x), m.layout.exchange);
    },
  },
  "service.call": {
    effect: "--",
    operands: ["service"],
    waits: true,
    body(m) {
      // A service that calls back into the machine sets this much of the stack aside.
      m.set("sp", mul(m.depth(), m.layout.cellBytes));
      m.call(IMPORTS.service, m.a);
    },
  },
  "service.get": {
    effect: "-- x",
    operands: ["exchange"],
    body: (m) => [m.load(m.cell, mul(m.a, 8), m.layout.exchange)],
  },
  /** For a service that works on the stack itself. */
  "service.stack": {
    effect: "--",
    operands: ["service"],
    waits: true,
    stack: "reshapes",
    body(m) {
      m.set("sp", mul(m.depth(), m.layout.cellBytes));
      m.call(IMPORTS.service, m.a);
      m.setDepth(shrU(m.get("sp"), Math.log2(m.layout.cellBytes)));
    },
  },
} satisfies Definitions;
