// For a call that owns the part of the auxiliary stack above a floor, and for moving many items at once.
import { STACK_OVERFLOW } from "../../runtime/faulting.ts";
import { allocate, OUT_OF_MEMORY } from "../../runtime/heap.ts";
import { absolute, chargeBytes, checkRange, loadChecked, storeUser } from "../../runtime/memory.ts";
import type { GeneratedHelper, Operations } from "../../runtime/operations.ts";
import {
  add,
  convert,
  convertU,
  type Expr,
  eq,
  gt,
  gtU,
  lt,
  minU,
  mul,
  ne,
  type Operand,
  sub,
} from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { AUX_OVERFLOW, AUX_UNDERFLOW, popAux } from "./aux-stack.ts";
import { offsetOfField } from "./closures.ts";
import { checkCount, NEGATIVE_COUNT } from "./deep-stack.ts";

/** (to, from, count, step): copies cells in the whole memory. The source moves by the step, so it can go backward. */
const copyCells: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: [],
  body(code, to, from, count, step) {
    const { cellBytes } = code.layout;
    chargeBytes(code, mul(count, cellBytes));
    code.while(ne(count, 0), () => {
      code.store(code.cell, to, code.load(code.cell, from), 0);
      code.assignAll([to, from, count], [add(to, cellBytes), add(from, step), sub(count, 1)]);
    });
  },
};

function cellAt(m: Operations, area: "aux" | "stack", index: Operand): Expr {
  return add(mul(index, m.layout.cellBytes), m.layout[area]);
}

/** How many items lie above the floor, as an i32. */
export function heightAbove(m: Operations, floor: Expr): Expr {
  const depth = m.get("aux");
  return m.let(sub(depth, convert("i32", minU(floor, convertU(m.cell, depth)))));
}

/** Makes room for that many more items, and gives the address of the first. */
function growAux(m: Operations, count: Expr): Expr {
  const depth = m.get("aux");
  m.faultIf(gtU(count, sub(m.layout.auxCells, depth)), AUX_OVERFLOW);
  const first = m.let(cellAt(m, "aux", depth));
  m.set("aux", add(depth, count));
  return first;
}

export const AUX_FRAMES = {
  /** The local holds the floor. */
  "aux.take": {
    effect: "-- x",
    operands: ["local"],
    body(m) {
      m.faultIf(eq(heightAbove(m, m.getLocal(m.a)), 0), AUX_UNDERFLOW);
      return [popAux(m)];
    },
  },
  // These two move the top item first.
  "aux.push-many": {
    effect: "count --",
    fills: "aux",
    stack: "reshapes",
    body(m, count) {
      const moved = checkCount(m, count);
      const depth = m.depth();
      m.call(copyCells, growAux(m, moved), cellAt(m, "stack", sub(depth, 1)), moved, -m.layout.cellBytes);
      m.setDepth(sub(depth, moved));
    },
  },
  "aux.take-many": {
    effect: "count --",
    operands: ["local"],
    stack: "reshapes",
    body(m, count) {
      m.faultIf(lt(count, 0), NEGATIVE_COUNT, count);
      m.faultIf(gt(count, convertU(m.cell, heightAbove(m, m.getLocal(m.a)))), AUX_UNDERFLOW);
      const [moved, depth, height] = [convert("i32", count), m.depth(), m.get("aux")];
      m.faultIf(gtU(add(depth, moved), m.layout.stackLimit / m.layout.cellBytes), STACK_OVERFLOW);
      m.call(copyCells, cellAt(m, "stack", depth), cellAt(m, "aux", sub(height, 1)), moved, -m.layout.cellBytes);
      m.set("aux", sub(height, moved));
      m.setDepth(add(depth, moved));
    },
  },
  /** Does `closure.new`, and moves the items above the floor into it: after its fields come their count, then they. */
  "closure.from-aux": {
    effect: "floor -- closure",
    operands: ["reference", "count"],
    body(m, floor) {
      const { cellBytes } = m.layout;
      const count = heightAbove(m, floor);
      const size = m.let(offsetOfField(m, add(add(m.b, count), 1)));
      const closure = allocate(m, size, "closure");
      m.faultIf(eq(closure, 0), OUT_OF_MEMORY, size);
      const saved = m.let(add(closure, offsetOfField(m, m.b)));
      const left = m.let(sub(m.get("aux"), count));
      storeUser(m, "i32", closure, m.a);
      storeUser(m, "i32", saved, count);
      m.call(copyCells, absolute(m, add(saved, cellBytes)), cellAt(m, "aux", left), count, cellBytes);
      m.set("aux", left);
      return [convertU(m.cell, closure)];
    },
  },
  /** Pushes those items again. The operand is the number of fields. */
  "closure.to-aux": {
    effect: "closure -- closure",
    fills: "aux",
    operands: ["count"],
    body(m, closure) {
      const { cellBytes } = m.layout;
      const saved = m.let(add(closure, convert(m.cell, offsetOfField(m, m.a))));
      const count = loadChecked(m, "i32", saved);
      const to = growAux(m, count);
      const [from] = checkRange(m, m.let(add(saved, cellBytes)), m.let(convertU(m.cell, mul(count, cellBytes))));
      m.call(copyCells, to, absolute(m, from), count, cellBytes);
      return [closure];
    },
  },
} satisfies Definitions;
