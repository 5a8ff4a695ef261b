import fc from "fast-check";
import { expect, test } from "vitest";
import { run, stackOf } from "../run.ts";
import { cells, holdToModel, literal, misuse } from "./models.ts";

const PRELUDE = "use table new-table var t";

test("a table behaves as a Map does, in its order too", () => {
  const model = new Map();
  // Keys of zeros all have one hash.
  const keys = fc.array(fc.constantFrom(0, 97, 255), { maxLength: 4 });
  const actions = fc.constantFrom("put", "put", "remove", "remove", "get", "each");
  const step = ([action, bytes, x]) => {
    const key = literal(bytes);
    if (action === "get") return [[`${key} t table-get ${key} t table-has`, model.get(key)?.x ?? 0, -model.has(key)]];
    if (action === "each") {
      const entries = [...model.values()].flatMap((entry) => [entry.x, ...entry.bytes]);
      return [["t [ unrot for i dup i add peek swap loop drop ] table-each", ...entries]];
    }
    if (action === "put") model.set(key, { bytes, x });
    else model.delete(key);
    return [[`${action === "put" ? x : ""} ${key} t table-${action} t table-size`, model.size]];
  };
  holdToModel(PRELUDE, fc.tuple(actions, keys, cells), step, 2000);
});

const NUMBERED = `${PRELUDE} use string
def put of x as x x from-number over tor t table-put r free ret
def remove of x as x from-number over tor t table-remove r free ret`;

test.each([
  ["a key is copied", '"ab" dup2 7 unrot t table-put upper t table-has "ab" t table-get', "0 7"],
  ["a negative length is the empty key", '5 0 -1 t table-put "" t table-get t table-size', "5 1"],
  [
    "the block may remove its key",
    "9 for i i put loop t [ unrot t table-remove ] table-each t table-size",
    "0 1 2 3 4 5 6 7 8 0",
  ],
  ["the block may remove later keys", "9 for i i put loop t [ nip nip 7 for i i inc remove loop ] table-each", "0 8"],
  ["the block may add keys", "0 put t [ nip nip 20 less then inc put end ] table-each t table-size", "20 21"],
  ["walks nest", "1 put 2 put 0 t [ drop drop2 t [ nip nip add ] table-each ] table-each", "6"],
  ["it grows", "5000 for i i put loop 0 5000 for i i from-number t table-get i equal nip sub loop", "5000"],
])("%s", (_, text, stack) => {
  expect(stackOf(`${NUMBERED} ${text}`)).toBe(stack);
});

test("removed keys and freed tables give their memory back", () => {
  const text = "20000 for i i put i 3 sub remove loop 200 times t free-table new-table into t 50 for i i put loop loop";
  expect(run(`${NUMBERED} ${text}`, { limits: { memoryBytes: 20_000 } }).fault).toBeUndefined();
});

test.each([
  ['t "a" table-get', "`table-get` needs a table, but 1 is none"],
  ["use array new-array table-size", /^`table-size` needs a table, but \d+ is none$/],
  ["use array t length", /^`length` needs an array, but \d+ is none$/],
  ['1 "a" t table-put t [ t free-table ] table-each', /^`table-each` needs a table/],
  ['"a" t table-put', "stack underflow: `table-put` needs 4 items, but the stack holds 3"],
])("%s is a fault", (text, message) => {
  expect(misuse(`${PRELUDE} ${text}`)).toMatch(message);
});
