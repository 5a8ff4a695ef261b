// Instructions that only fault, or do nothing.
import { isOutside, loadChecked } from "../../runtime/memory.ts";
import type { Cause } from "../../runtime/operations.ts";
import { convertU, lt, ne } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { checkCount, NEGATIVE_COUNT } from "./deep-stack.ts";

export const NOT_AS_EXPECTED: Cause = { message: "{word} failed: expected {1}, got {0}" };

export const CHECKS = {
  expect: {
    effect: "got expected --",
    body(m, got, expected) {
      m.faultIf(ne(got, expected), NOT_AS_EXPECTED, got, expected);
    },
  },
  "check-size": {
    effect: "size -- size",
    body(m, size) {
      m.faultIf(lt(size, 0), NEGATIVE_COUNT, size);
      return [size];
    },
  },
  /** Faults unless that many items lie under the count. */
  "check-count": {
    effect: "count -- count",
    body(m, count) {
      checkCount(m, count);
      return [count];
    },
  },
  /** Faults unless the cell at the address is the tag. The cause can show the address. */
  "check-tag": {
    effect: "address tag -- address",
    operands: ["cause"],
    body(m, address, tag) {
      m.faultIf(isOutside(m, address), m.a, address);
      m.faultIf(ne(loadChecked(m, m.cell, address), tag), m.a, address);
      return [address];
    },
  },
  /** Faults unless the stack is as deep as the local says. */
  "check-depth": {
    effect: "--",
    operands: ["local", "cause"],
    body(m) {
      m.faultIf(ne(convertU(m.cell, m.depth()), m.getLocal(m.a)), m.b);
    },
  },
} satisfies Definitions;
