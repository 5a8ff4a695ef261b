import { expect, test } from "vitest";
import { MOST_COUNT } from "../../src/bytecode/definition.ts";
import { OPS } from "../../src/bytecode/table.ts";
import { findFlaw, MOST_SLOTS } from "../../src/bytecode/verifier.ts";
import { EXCHANGE_CELLS } from "../../src/runtime/limits.ts";
import { assemble } from "../assembly.ts";

// One local in the top level, and one variable, reference, cause and service. The routine `f` starts at 6.
const SOUND = assemble("local.get(x) variable.get(v) reference(f) fail-unless(no) service.call(s) f: nop");

function withInstruction(pc, name, a = 0, b = 0) {
  return { ...SOUND, code: SOUND.code.with(pc, { ...SOUND.code[pc], op: OPS[name], a, b }) };
}

function withRoutine(index, change) {
  return { routines: SOUND.routines.with(index, { ...SOUND.routines[index], ...change }) };
}

test("a sound program has no flaw", () => expect(findFlaw(SOUND)).toBeUndefined());

test.each([
  ["cell", "const", -(2 ** 31), 2 ** 31 - 1],
  ["count", "keep", 0, MOST_COUNT],
  ["target", "jump", 0, 5],
  ["local", "local.set", 0, 0],
  ["variable", "variable.set", 0, 0],
  ["routine", "call", 1, 1],
  ["reference", "reference", 0, 0],
  ["cause", "fail", 0, 0],
  ["service", "service.call", 0, 0],
  ["exchange", "service.get", 0, EXCHANGE_CELLS - 1],
])("a %s operand is kept in its range", (kind, name, lowest, highest) => {
  for (const good of [lowest, highest]) expect(findFlaw(withInstruction(0, name, good))).toBeUndefined();
  for (const bad of [lowest - 1, highest + 1, lowest + 0.5, Number.NaN]) {
    expect(findFlaw(withInstruction(0, name, bad))).toBe(
      `routine 0 has a bad ${kind} operand in instruction 0, ${name}`,
    );
  }
});

test("the second operand is checked too", () => {
  expect(findFlaw(withInstruction(0, "count-down", 0, 1))).toContain("bad local operand");
  expect(findFlaw(withInstruction(0, "variable.get-at", 0, 1))).toBeUndefined();
  expect(findFlaw(withInstruction(0, "variable.get-at", 0, 2))).toContain("bad variables operand");
});

test("a routine has its own locals and targets, and cannot run off its end", () => {
  expect(findFlaw(withInstruction(6, "local.get"))).toContain("routine 1 has a bad local");
  expect(findFlaw(withInstruction(6, "jump", 5))).toContain("routine 1 has a bad target");
  expect(findFlaw(withInstruction(5, "jump-if"))).toBe("routine 0 runs off its end");
});

test.each([
  ["it has no top level", { routines: [] }],
  ["it has no top level", withRoutine(0, { kind: "word" })],
  ["its routines do not cover its code", withRoutine(1, { end: 7 })],
  ["routine 1 is misplaced", withRoutine(1, { start: 5 })],
  ["routine 0 is misplaced", withRoutine(0, { end: 0 })],
  ["routine 1 has too many locals", withRoutine(1, { locals: Array(MOST_SLOTS + 1) })],
  ["a reference leads into no routine", { references: [5] }],
  ["a reference leads into no routine", { references: [8] }],
  ["a word has no routine", { words: new Map([["w", 2]]) }],
  ["it has too many variables", { variables: Array(MOST_SLOTS + 1) }],
  ["its memory is misplaced", { lowestAddress: -1 }],
  ["its memory is misplaced", { reservedBytes: 2 ** 31 }],
])("%s", (flaw, change) => {
  expect(findFlaw({ ...SOUND, ...change })).toBe(flaw);
});
