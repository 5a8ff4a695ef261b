import { describe, expect, test } from "vitest";
import { DEFAULT_ENGINE } from "../../../src/engines/engines.ts";
import { testFinder } from "../../../src/languages/fabris/tools/test/suite.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { Runner } from "../../../src/tools/test/runner.ts";
import { folderWith, runCommand } from "../../command.ts";

/** For each test, and each failure outside one: "ok" or what went wrong. */
function outcomesOf(text, files = {}) {
  const source = decodeSource("main.fabris", text);
  const outcomes = [];
  const report = ({ isTest, failures }) =>
    outcomes.push(`${isTest ? "" : "outside: "}${failures.map(({ message }) => message).join("; ") || "ok"}`);
  const options = { engine: DEFAULT_ENGINE, limits: { fuel: 100_000 } };
  new Runner(testFinder.compileSuite(source, memoryModules(source, files)), options, report).run();
  return outcomes;
}

test.each([
  ["a failure does not stop the rest", "test 1 2 ok test 3 3 ok", ["`ok` failed: expected 2, got 1", "ok"]],
  ["nor does a fault", "test 1 0 div 0 ok test 1 1 ok", ["division by zero", "ok"]],
  ["nor an endless loop", "test do loop 1 1 ok test 1 1 ok", ["out of fuel: the limit is 100000", "ok"]],
  ["nor an exit", "test 7 exit test 1 1 ok", ["the test ended the program, with status 7", "ok"]],
  ["each starts from an empty stack", "1 2\ntest 9 5 5 ok\ntest depth 0 ok", ["ok", "ok"]],
  ["the code between keeps its own stack", "4\ntest 9 1 1 ok\nvar x\ntest x 4 ok", ["ok", "ok"]],
  ["variables last", "0 var x\ntest 1 into x x 1 ok\ntest x 1 ok", ["ok", "ok"]],
  [
    "one may have several `ok`s",
    "test 1 2 ok\n3 4 ok",
    ["`ok` failed: expected 2, got 1; `ok` failed: expected 4, got 3"],
  ],
  ["`ok` may be in a word", "def is-two 2 ok ret test 2 is-two", ["ok"]],
  ["one without `ok` fails", "test 5", ["this test has reached no `ok`"]],
  ["one may be in a word", "def t test 1 1 ok test 1 2 ok ret t", ["ok", "`ok` failed: expected 2, got 1"]],
  ["a fault between tests is told apart", "1 0 div\ntest 1 1 ok", ["outside: division by zero", "ok"]],
  ["what follows the last is not run", "test 1 1 ok\n1 0 div", ["ok"]],
])("%s", (_, text, outcomes) => expect(outcomesOf(text)).toEqual(outcomes));

test("a module's tests are not its user's", () => {
  expect(outcomesOf("use m test f 1 ok", { "m.fabris": "def f 1 ret\ntest 1 2 ok" })).toEqual(["ok"]);
});

describe("fabris test", () => {
  const FILES = {
    "good.fabris": "test 1 1 ok",
    "deep/bad.fab": 'test\n  "hi" print 1\n  2 ok\ntest 2 2 ok',
    "deep/broken.fabris": "test nothing 1 ok",
    "program.fabris": "do loop",
    "node_modules/other.fabris": "test 1 2 ok",
  };
  const run = (...args) => runCommand("fabris", ["test", ...args], { cwd: folderWith(FILES) });

  test("finds the files with tests, shows each failure at its line, counts, and exits with 1", () => {
    const { status, stdout } = run();
    expect(stdout).toMatch(/^deep.bad.fab:3:5: error: `ok` failed: expected 2, got 1\n 3 \| {3}2 ok\n.*printed: hi\n/s);
    expect(stdout).toMatch(/^deep.broken.fabris:1:6: error: `nothing` is not defined$/m);
    expect([status, stdout.split("\n").at(-2)]).toEqual([1, "2 passed, 1 failed, 1 error outside tests"]);
  });

  test("exits with 0 if all pass", () => {
    expect(run("good.fabris")).toEqual({ status: 0, stdout: "1 passed, 0 failed\n", stderr: "" });
  });

  test("exits with 2 for a missing file", () => {
    expect(run("gone.fabris")).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot read gone.fabris") });
  });
});
