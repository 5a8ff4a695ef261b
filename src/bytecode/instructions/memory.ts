import { allocateZeros, release, resizeBytes } from "../../runtime/heap.ts";
import { hasSeal, isBlock } from "../../runtime/heap-blocks.ts";
import { MOST_MEMORY_BYTES } from "../../runtime/limits.ts";
import { isOutside, loadChecked, loadUser, storeChecked } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper } from "../../runtime/operations.ts";
import { HELD, isPlainReference } from "../../runtime/references.ts";
import { and, convert, convertU, type Expr, eq, minU, ne, not } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

const NOT_ALLOCATED: Cause = {
  message: "{word} needs an allocated block, but {0} is none",
  hint: "it may have been freed already",
};

/** A size too great for an i32 becomes one that is still too great for memory. */
function asSize(size: Expr): Expr {
  return convert("i32", minU(size, MOST_MEMORY_BYTES + 1));
}

const freeCell: GeneratedHelper = {
  params: ["cell"],
  results: [],
  body(code, cell) {
    code.block((isNoBlock) => {
      code.branchIf(isOutside(code, cell), isNoBlock);
      const block = code.let(convert("i32", cell));
      code.if(not(hasSeal(code, block, "bytes")), () => {
        code.branchIf(not(hasSeal(code, block, "closure")), isNoBlock);
        code.branchIf(eq(loadUser(code, "i32", block), HELD), isNoBlock);
      });
      release(code, block);
      code.return();
    });
    code.faultIf(and(ne(cell, 0), not(isPlainReference(code, cell))), NOT_ALLOCATED, cell);
  },
};

export const MEMORY = {
  fetch: { effect: "address -- x", loads: "memory", body: (m, address) => [loadChecked(m, m.cell, address)] },
  store: {
    effect: "x address --",
    stores: "memory",
    body(m, x, address) {
      storeChecked(m, m.cell, address, x);
    },
  },
  "fetch.byte": {
    effect: "address -- byte",
    body: (m, address) => [convertU(m.cell, loadChecked(m, "u8", address))],
  },
  "store.byte": {
    effect: "byte address --",
    body(m, byte, address) {
      storeChecked(m, "u8", address, convert("i32", byte));
    },
  },
  /** Gives zeroed bytes, or 0 if there is no room. The size is unsigned. */
  alloc: { effect: "size -- address", body: (m, size) => [convertU(m.cell, allocateZeros(m, asSize(size)))] },
  /** Gives 0 if there is no room, and the block stays as it was. */
  resize: {
    effect: "address size -- moved",
    body(m, address, size) {
      m.faultIf(not(isBlock(m, address, "bytes")), NOT_ALLOCATED, address);
      return [convertU(m.cell, m.call(resizeBytes, convert("i32", address), asSize(size))[0])];
    },
  },
  /** Takes a block or a closure. It does nothing for 0, or for a reference that holds no state. */
  free: {
    effect: "address --",
    body(m, address) {
      m.call(freeCell, address);
    },
  },
} satisfies Definitions;
