// Instructions that reach as far down the stack as a count says.

import { STACK_UNDERFLOW } from "../../runtime/faulting.ts";
import { chargeBytes } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper, Operations } from "../../runtime/operations.ts";
import {
  add,
  convert,
  convertU,
  divU,
  type Expr,
  eq,
  gt,
  leU,
  lt,
  ltU,
  mul,
  ne,
  type Operand,
  sub,
  TRUE,
} from "../../wasm/expression.ts";
import { rare } from "../../wasm/rare.ts";
import type { Definitions, Shuffle, Step } from "../definition.ts";

export const NEGATIVE_COUNT: Cause = { message: "{word} needs a count of 0 or more, but got {0}" };
const TOO_FEW_RESULTS: Cause = { message: "the word must leave {0 result}, but it leaves {1}" };

/** Reads the stack in memory. The bottom item has index 0. */
function loadItem(m: Operations, index: Operand): Expr {
  return m.load(m.cell, mul(index, m.layout.cellBytes), m.layout.stack);
}

function storeItem(m: Operations, index: Operand, value: Operand): void {
  m.store(m.cell, mul(index, m.layout.cellBytes), value, m.layout.stack);
}

/** Faults unless `size` items for each of `count`, and `extra` more, lie under the count. Gives it as an i32. */
export function checkCount(m: Step, count: Expr, size = 1, extra: 0 | 1 = 0): Expr {
  const depth = convertU(m.cell, m.depth());
  // One unsigned test covers both faults.
  m.when(rare(extra ? leU(depth, count) : ltU(divU(depth, size), count)), () => {
    m.faultIf(lt(count, 0), NEGATIVE_COUNT, count);
    m.faultIf(TRUE, STACK_UNDERFLOW, add(mul(convert("i64", count), size), extra + 1), add(depth, 1));
  });
  return convert("i32", count);
}

/** (first, count, size): reverses `count` groups of `size` items. */
const reverseGroups: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, low, count, size) {
    chargeBytes(code, mul(count, code.layout.cellBytes));
    const high = code.variable(add(low, mul(sub(count, 1), size)));
    code.while(lt(low, high), () => {
      const at = code.variable(0);
      code.while(lt(at, size), () => {
        const saved = loadItem(code, add(low, at));
        storeItem(code, add(low, at), loadItem(code, add(high, at)));
        storeItem(code, add(high, at), saved);
        code.assign(at, add(at, 1));
      });
      code.assignAll([low, high], [add(low, size), sub(high, size)]);
    });
  },
};

/** (to, from, count): moves items down. */
const moveItems: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, to, from, count) {
    code.charge(count);
    code.while(ne(count, 0), () => {
      storeItem(code, to, loadItem(code, from));
      code.assignAll([to, from, count], [add(to, 1), add(from, 1), sub(count, 1)]);
    });
  },
};

function places(count: number, place: (index: number) => number): number[] {
  return Array.from({ length: count }, (_, index) => place(index));
}

function reversal(size: number) {
  return {
    effect: "count --",
    stack: "writes",
    whenKnown: (count: number): Shuffle => ({
      inputs: count * size,
      outputs: places(count * size, (at) => (count - 1 - Math.floor(at / size)) * size + (at % size)),
    }),
    body(m: Step, count: Expr): undefined {
      const groups = checkCount(m, count, size);
      m.call(reverseGroups, sub(m.depth(), mul(groups, size)), groups, size);
    },
  } as const;
}

export const DEEP_STACK = {
  depth: { effect: "-- depth", body: (m) => [convertU(m.cell, m.depth())] },
  /** Faults unless the stack holds that many items under the count. */
  need: {
    effect: "count --",
    whenKnown: (count) => ({ inputs: count, outputs: places(count, (at) => at) }),
    body(m, count) {
      m.faultIf(gt(count, convertU(m.cell, m.depth())), STACK_UNDERFLOW, count, m.depth());
    },
  },
  pick: {
    effect: "count -- item",
    stack: "reads",
    loads: "memory",
    whenKnown: (count) => ({ inputs: count + 1, outputs: places(count + 2, (at) => at % (count + 1)) }),
    body: (m, count) => [loadItem(m, sub(sub(m.depth(), checkCount(m, count, 1, 1)), 1))],
  },
  /** Replaces the item that `pick` would give for that count. */
  place: {
    effect: "item count --",
    stack: "writes",
    body(m, item, count) {
      storeItem(m, sub(sub(m.depth(), checkCount(m, count, 1, 1)), 1), item);
    },
  },
  ndrop: {
    effect: "count --",
    stack: "reshapes",
    whenKnown: (count) => ({ inputs: count, outputs: [] }),
    body(m, count) {
      m.setDepth(sub(m.depth(), checkCount(m, count)));
    },
  },
  /** Of the top `count` items, keeps only as many of the topmost as the operand says. */
  keep: {
    effect: "count --",
    operands: ["count"],
    stack: "reshapes",
    whenKnown: (count, kept) =>
      count < kept ? undefined : { inputs: count, outputs: places(kept, (at) => count - kept + at) },
    body(m, count) {
      m.faultIf(lt(count, convert(m.cell, m.a)), TOO_FEW_RESULTS, m.a, count);
      const first = m.let(sub(m.depth(), checkCount(m, count)));
      m.when(eq(m.a, 1), () => storeItem(m, first, loadItem(m, sub(m.depth(), 1))));
      m.when(gt(m.a, 1), () => m.call(moveItems, first, sub(m.depth(), m.a), m.a));
      m.setDepth(add(first, m.a));
    },
  },
  reverse: reversal(1),
  reverse2: reversal(2),
} satisfies Definitions;
