import fc from "fast-check";
import { expect, test } from "vitest";
import { stackOf } from "../run.ts";
import { cells, holdToModel, misuse } from "./models.ts";

const PRELUDE = `use array
def gather of n as new-array local a n reverse times a append loop a ret
def spill of a as a length for i a i at loop a free-array ret
new-array var a`;

test("an array behaves as a JavaScript one does", () => {
  const model = [];
  const steps = fc.tuple(fc.constantFrom("append", "append", "remove", "set", "at"), fc.nat(), cells);
  const step = ([action, place, x]) => {
    const i = place % model.length;
    if (action === "append" || model.length === 0) return [[`${x} a append a length`, model.push(x)]];
    if (action === "remove") return [["a remove-last a length", model.pop(), model.length]];
    if (action === "at") return [[`a ${i} at`, model[i]]];
    model[i] = x;
    return [[`${x} a ${i} set-at`]];
  };
  holdToModel(PRELUDE, steps, step, 1500);
});

const lists = fc.array(cells, { maxLength: 150, size: "max" });
const sorted = (items, words) => `${items.join(" ")} ${items.length} gather dup ${words} spill`;

test("sort gives JavaScript's order", () => {
  holdToModel(PRELUDE, lists, (items) => [[sorted(items, "sort"), ...items.toSorted((a, b) => a - b)]], 60);
});

test("sort-by is stable", () => {
  const order = "[ 3 and over 3 and swap more nip ] sort-by";
  holdToModel(PRELUDE, lists, (items) => [[sorted(items, order), ...items.toSorted((a, b) => (b & 3) - (a & 3))]], 60);
});

test("sort-by compares at most n log n times, in any order", () => {
  for (const item of ["i", "i neg", "7", "i 40503 mul 1023 and"]) {
    const counting = `${PRELUDE} 1024 for i ${item} a append loop 0 var calls a [ calls inc into calls less ] sort-by calls`;
    expect(Number(stackOf(counting))).toBeLessThanOrEqual(1024 * 10);
  }
});

test("the block of sort-by may capture, read the array and sort another", () => {
  const order = "[ b sort a length drop local y dup k mul y k mul less nip ]";
  const text = `${PRELUDE} 2 1 2 gather var b def g of k as a ${order} sort-by ret 1 a append 3 a append 2 a append -1 g`;
  expect(stackOf(`${text} a spill b spill`)).toBe("3 2 1 1 2");
});

test("arrays give all their memory back", () => {
  const text =
    "use array 300 times new-array 500 for i i over append loop dup sort dup [ more ] sort-by free-array loop";
  expect(stackOf(text, { limits: { memoryBytes: 40_000 } })).toBe("");
});

test.each([
  ["a 2 at", "`at` got index 2, which is outside an array of 2 items"],
  ["0 a -1 set-at", "`set-at` got index -1, which is outside an array of 2 items"],
  ["new-array remove-last", "`remove-last` needs an array with at least one item"],
  ["1 a at", "`at` needs an array, but 1 is none"],
  ["a 5 append", "`append` needs an array, but 5 is none"],
  ['"text" drop sort', "`sort` needs an array, but 256 is none"],
  ["a free-array a length", /^`length` needs an array, but \d+ is none$/],
  ["a free-array a free-array", /^`free-array` needs an array, but \d+ is none$/],
  ["a [ sub ] sort-by", "the block of `sort-by` must turn two items into the first with a flag above it"],
  ["a [ 0 a append less ] sort-by", "the block of `sort-by` has changed the length of the array"],
  ["a at", "stack underflow: `at` needs 2 items, but the stack holds 1"],
])("%s is a fault", (text, message) => {
  expect(misuse(`use array new-array var a 1 a append 2 a append ${text}`)).toMatch(message);
});
