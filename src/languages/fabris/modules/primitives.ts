// Words that only the library's modules can see: what Fabris cannot say, or not as fast.
import { EMPTY_RANGE } from "../../../bytecode/instructions/random.ts";
import type { OpName } from "../../../bytecode/table.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { type Compile, category, type Word } from "../words/word.ts";

const FREED = "it may have been freed, or the inputs may be in another order";
const NOT_AN_ARRAY: Cause = { message: "{word} needs an array, but {0} is none", hint: FREED };
const NOT_A_TABLE: Cause = { message: "{word} needs a table, but {0} is none", hint: FREED };
const WRONG_ORDER_EFFECT: Cause = {
  message: "the block of {word} must turn two items into the first with a flag above it",
  hint: "comparisons do that, as in `[ less ]`",
};

/** Each word that only faults, with the details that it takes from the stack. */
const FAILURES: readonly (readonly [name: string, details: number, cause: Cause])[] = [
  ["fail-negative", 1, { message: "{word} needs a number of 0 or more, but got {0}" }],
  ["fail-empty-range", 1, EMPTY_RANGE],
  ["fail-index", 2, { message: "{word} got index {0}, which is outside an array of {1 item}" }],
  ["fail-empty-array", 0, { message: "{word} needs an array with at least one item" }],
  ["fail-array-changed", 0, { message: "the block of {word} has changed the length of the array" }],
];

function expectTag(cause: Cause): Compile {
  return ({ code }) => code.op("check-tag", code.assembler.cause(cause));
}

const goesFirst: Compile = ({ code }) => {
  const depth = code.temporary("depth");
  code.op("depth").op("dec").set(depth).op("call-ref");
  code.op("check-depth", depth, code.assembler.cause(WRONG_ORDER_EFFECT)).op("nip");
};

// biome-ignore format: one word a line
const ROWS: readonly (readonly [name: string, effect: string, compile: OpName | Compile])[] = [
  ["below", "a b -- flag", "lt.u"],
  ["count-bits", "a -- n", "popcount"],
  ["root-of-product", "a b -- x", "root-of-product"],
  ["sine", "angle base quarter-turns -- x", "fixed.sine"],
  ["entropy", "-- x", "entropy"],
  ["copy-bytes", "from to n --", "memory.copy"],
  ["fill-bytes", "a n byte --", "memory.fill"],
  ["deal", "from to n shift --", "cells.deal"],
  ["compare-bytes", "a n b m -- order", "text.compare"],
  ["find-byte", "a n byte -- i", "text.find-byte"],
  ["print-number", "x --", "print.signed"],
  ["take-buffered", "a room -- n", "take.buffered"],
  ["open-file", "path m -- size", "file.open"],
  ["read-on", "a room -- n", "file.read"],
  ["replace-file", "a n path m -- flag", "file.replace"],
  ["expect-array", "x tag -- x", expectTag(NOT_AN_ARRAY)],
  ["expect-table", "x tag -- x", expectTag(NOT_A_TABLE)],
  ["goes-first", "a b ref -- flag", goesFirst],
];

export function primitives(): Word[] {
  return category("Primitives", [
    ...ROWS.map(([name, effect, compile]) => [name, effect, "addition", "", compile] as const),
    ...FAILURES.map(([name, details, cause]) => {
      const fail: Compile = ({ code }) => code.fail(cause, details);
      return [name, `${"x ".repeat(details)}--`, "addition", "", fail, { stops: true }] as const;
    }),
  ]);
}
