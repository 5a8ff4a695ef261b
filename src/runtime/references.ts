// A reference is a cell. One that holds no state is a negative number made from its index in the program's table.
// A closure is the address of a heap block that holds such an index, and then its fields.
import { add, convert, convertU, type Expr, geU, ltU, mul, not, rotr, sub } from "../wasm/expression.ts";
import { isConstant } from "../wasm/node.ts";
import { hasSeal } from "./heap-blocks.ts";
import { isOutside, loadUser } from "./memory.ts";
import type { Cause, Operations } from "./operations.ts";

/** Far from the numbers that programs compute with, so that calling one by mistake faults. */
const FIRST_REFERENCE = -0x6543_2107;
const SPACING_LOG = 3;

/** In place of a closure's index, while the generator that it resumed is running. */
export const HELD = -1;

const NOT_A_REFERENCE: Cause = {
  message: "{word} needs a reference, but {0} is none",
  hint: "a reference is also gone once it has been freed, and a generator's once it has been called",
};

export function referenceValue(index: number): number {
  return FIRST_REFERENCE + (index << SPACING_LOG);
}

/** Any other value gives a number that is no index. */
export function indexOfReference(value: number): number {
  return (value - FIRST_REFERENCE) / (1 << SPACING_LOG);
}

export function referenceCell(m: Operations, index: Expr): Expr {
  return convert(m.cell, add(mul(index, 1 << SPACING_LOG), FIRST_REFERENCE));
}

/** The index of a reference that holds no state. Any other cell gives a number past the table's end. */
export function plainIndex(reference: Expr): Expr {
  return rotr(sub(reference, FIRST_REFERENCE), SPACING_LOG);
}

export function isPlainReference(m: Operations, cell: Expr): Expr {
  return ltU(plainIndex(cell), convertU(m.cell, m.get("referenceCount")));
}

/** Gives the index in the program's table, and makes a closure the current one. */
export function resolveReference(m: Operations, reference: Expr): Expr {
  // Set on both paths, so that the optimiser sees the same value in an inlined callee.
  m.set("closure", convert("i32", reference));
  const ofClosure = (): Expr[] => {
    const closure = convert("i32", reference);
    m.faultIf(not(hasSeal(m, closure, "closure")), NOT_A_REFERENCE, reference);
    const index = loadUser(m, "i32", closure);
    m.faultIf(geU(index, m.get("referenceCount")), NOT_A_REFERENCE, reference);
    return [index];
  };
  const ofPlain = (): Expr[] => {
    m.faultIf(not(isPlainReference(m, reference)), NOT_A_REFERENCE, reference);
    return [convert("i32", plainIndex(reference))];
  };
  // A plain reference is no address, and the optimiser must see that of a known one.
  if (isConstant(isPlainReference(m, reference), 1n)) return ofPlain()[0];
  return m.choose(isOutside(m, reference), ofPlain, ofClosure)[0];
}
