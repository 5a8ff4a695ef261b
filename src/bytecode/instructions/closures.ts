import { allocate, OUT_OF_MEMORY, release } from "../../runtime/heap.ts";
import { isBlock } from "../../runtime/heap-blocks.ts";
import { SLACK_BYTES } from "../../runtime/layout.ts";
import { checkAddress, isOutside, loadUser, storeUser } from "../../runtime/memory.ts";
import type { GeneratedHelper, Operations } from "../../runtime/operations.ts";
import { HELD, referenceCell } from "../../runtime/references.ts";
import { add, convert, convertU, type Expr, eq, ltU, mul, ne, or, select } from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import { rare } from "../../wasm/rare.ts";
import type { Definitions, Step } from "../definition.ts";

/** The first cell of a closure holds its index in the table of references. */
export function offsetOfField(m: Step, field: Expr): Expr {
  return mul(add(field, 1), m.layout.cellBytes);
}

/** The slack covers the first fields, so their check is that of the closure, which is made only once. */
function placeOfField(m: Step, closure: Expr): [address: Expr, offset: number] {
  const offset = offsetOfField(m, m.a);
  const isNear = ltU(offset, SLACK_BYTES - m.layout.cellBytes);
  const address = m.let(add(closure, convert(m.cell, offset)));
  checkAddress(m, select(isNear, closure, address));
  return isConstant(isNear, 1n) ? [convert("i32", closure), Number(offset.value)] : [convert("i32", address), 0];
}

function allocateClosure(m: Operations, size: Expr): Expr {
  const closure = allocate(m, size, "closure");
  m.faultIf(eq(closure, 0), OUT_OF_MEMORY, size);
  return closure;
}

/** (cell): frees it if it is a closure. */
const releaseClosure: GeneratedHelper = {
  params: ["cell"],
  results: [],
  body(code, cell) {
    code.if(isBlock(code, cell, "closure"), () => release(code, convert("i32", cell)));
  },
};

/** (size) -> closure */
const newClosure: GeneratedHelper = {
  params: ["i32"],
  results: ["i32"],
  body(code, size) {
    code.return(allocateClosure(code, size));
  },
};

function leadTo(m: Step, closure: Expr): Expr[] {
  storeUser(m, "i32", closure, m.a);
  return [convertU(m.cell, closure)];
}

export const CLOSURES = {
  reference: { effect: "-- reference", operands: ["reference"], body: (m) => [referenceCell(m, m.a)] },
  /** Makes a closure with that many fields, which hold no particular values yet. */
  "closure.new": {
    effect: "-- closure",
    operands: ["reference", "count"],
    body: (m) => leadTo(m, allocateClosure(m, m.let(offsetOfField(m, m.b)))),
  },
  /** The closure that was called last. The code that a closure starts reads this before it calls another. */
  "closure.current": { effect: "-- closure", body: (m) => [convertU(m.cell, m.get("closure"))] },
  /** The program can no longer call or free it, as if it had been freed, but its room is kept for `closure.renew`. */
  "closure.hold": {
    effect: "closure -- held",
    body(m, closure) {
      checkAddress(m, closure);
      storeUser(m, "i32", convert("i32", closure), HELD);
      return [closure];
    },
  },
  /** Makes a closure in the room of one that is held, which must have as many fields. For 0 it is `closure.new`. */
  "closure.renew": {
    effect: "held -- closure",
    operands: ["reference", "count"],
    body(m, held) {
      const isMissing = m.layout.lowestAddress > 0 ? isOutside(m, held) : or(eq(held, 0), isOutside(m, held));
      const make = (): Expr[] => m.call(newClosure, offsetOfField(m, m.b));
      return leadTo(m, m.choose(rare(isMissing), make, () => [convert("i32", held)])[0]);
    },
  },
  /** Frees a closure that is held. It does nothing for 0. */
  "closure.drop": {
    effect: "held --",
    body(m, held) {
      m.when(ne(held, 0), () => m.call(releaseClosure, held));
    },
  },
  "field.get": {
    effect: "closure -- closure x",
    loads: "field",
    operands: ["count"],
    body: (m, closure) => [closure, loadUser(m, m.cell, ...placeOfField(m, closure))],
  },
  "field.put": {
    effect: "x closure -- closure",
    stores: "field",
    operands: ["count"],
    body(m, x, closure) {
      const [address, offset] = placeOfField(m, closure);
      storeUser(m, m.cell, address, x, offset);
      return [closure];
    },
  },
} satisfies Definitions;
