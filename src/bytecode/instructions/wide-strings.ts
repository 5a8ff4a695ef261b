// Strings that have a character in each cell, and end with a 0.
import { allocateBytes, OUT_OF_MEMORY } from "../../runtime/heap.ts";
import { absolute, loadChecked } from "../../runtime/memory.ts";
import type { GeneratedHelper } from "../../runtime/operations.ts";
import { copyPaced } from "../../runtime/pacing.ts";
import { add, convert, convertU, div, eq, gtU, ltU, ne, or, sub } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

/** (address) -> the bytes before its 0, all of which have been checked. */
const measure: GeneratedHelper = {
  params: ["cell"],
  results: ["i32"],
  body(code, address) {
    const at = code.variable(address);
    code.loop(() => {
      code.charge(1);
      code.if(eq(loadChecked(code, code.cell, at), 0), () => code.return(convert("i32", sub(at, address))));
      code.assign(at, add(at, code.layout.cellBytes));
    });
  },
};

const compare: GeneratedHelper = {
  params: ["cell", "cell"],
  results: ["i32"],
  body(code, one, other) {
    const { cellBytes } = code.layout;
    code.loop(() => {
      code.charge(1);
      const [a, b] = [one, other].map((address) => loadChecked(code, code.cell, address));
      code.if(or(ne(a, b), eq(a, 0)), () => code.return(sub(gtU(a, b), ltU(a, b))));
      code.assignAll([one, other], [add(one, cellBytes), add(other, cellBytes)]);
    });
  },
};

const join: GeneratedHelper = {
  params: ["cell", "cell"],
  results: ["i32"],
  body(code, one, other) {
    const [first, second] = [one, other].map((address) => code.call(measure, address)[0]);
    const size = code.let(add(add(first, second), code.layout.cellBytes));
    const [joined] = code.call(allocateBytes, size);
    code.faultIf(eq(joined, 0), OUT_OF_MEMORY, size);
    copyPaced(code, absolute(code, joined), absolute(code, convert("i32", one)), first);
    copyPaced(code, absolute(code, add(joined, first)), absolute(code, convert("i32", other)), second);
    code.return(joined);
  },
};

export const WIDE_STRINGS = {
  "characters.count": {
    effect: "address -- count",
    body: (m, address) => [convertU(m.cell, div(m.call(measure, address)[0], m.layout.cellBytes))],
  },
  "characters.compare": {
    effect: "one other -- order",
    body: (m, one, other) => [convert(m.cell, m.call(compare, one, other)[0])],
  },
  /** Gives a new block. */
  "characters.join": {
    effect: "one other -- joined",
    body: (m, one, other) => [convertU(m.cell, m.call(join, one, other)[0])],
  },
} satisfies Definitions;
