// One pass of a radix sort. As an instruction it needs no time to get hot, and is as fast on every engine.
import { checkRange, loadUser, storeUser } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper } from "../../runtime/operations.ts";
import { paceLoop } from "../../runtime/pacing.ts";
import { add, and, convert, type Expr, ltU, mul, ne, or, shl, shrU, sub, typed, xor } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

const OVERLAP: Cause = { message: "{word} cannot deal cells onto themselves" };

const PILES = 256;
const PILE_BYTES = 4;

/** (from, to, bytes, shift) */
const deal: GeneratedHelper = {
  params: ["i32", "i32", "i32", "cell"],
  results: [],
  body(code, from, to, bytes, shift) {
    const { piles, cellBytes } = code.layout;
    // Otherwise a pile could outgrow the room that was counted for it.
    code.faultIf(or(ltU(sub(to, from), bytes), ltU(sub(from, to), bytes)), OVERLAP);
    // With the sign bit flipped, negative numbers come first.
    const sign = shl(typed(1, code.cell), 8 * cellBytes - 1);
    const eachCell = (visit: (cell: Expr, place: Expr) => void): void => {
      const at = code.variable(0);
      code.while(ne(at, bytes), () => {
        paceLoop(code, at, cellBytes);
        const cell = loadUser(code, code.cell, add(from, at));
        const pile = code.let(mul(and(convert("i32", shrU(xor(cell, sign), shift)), PILES - 1), PILE_BYTES));
        const place = code.load("i32", pile, piles);
        code.store("i32", pile, add(place, cellBytes), piles);
        visit(cell, place);
        code.assign(at, add(at, cellBytes));
      });
    };
    code.fillMemory(piles, 0, PILES * PILE_BYTES);
    eachCell(() => {});
    // The size of each pile becomes the address where it starts.
    const pile = code.variable(0);
    code.while(ltU(pile, PILES * PILE_BYTES), () => {
      const size = code.load("i32", pile, piles);
      code.store("i32", pile, to, piles);
      code.assignAll([to, pile], [add(to, size), add(pile, PILE_BYTES)]);
    });
    eachCell((cell, place) => storeUser(code, code.cell, place, cell));
  },
};

export const RADIX = {
  /** Moves signed cells into the order of their byte at that shift. Those with the same byte keep their order. */
  "cells.deal": {
    effect: "from to count shift --",
    body(m, from, to, count, shift) {
      const size = m.let(mul(count, m.layout.cellBytes));
      const [[source], [target, bytes]] = [from, to].map((address) => checkRange(m, address, size));
      m.call(deal, source, target, bytes, shift);
    },
  },
} satisfies Definitions;
