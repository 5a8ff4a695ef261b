// The REPL through a pipe. test-system/interactive.test.ts has what needs a terminal.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { binOf, folderWith, runCommand } from "../../command.ts";

const repl = (input, args = [], files = {}) =>
  runCommand("fabris", ["repl", ...args], { input, cwd: folderWith(files) });

test("it shows no prompts, continues entries, and shares its input with the program", () => {
  expect(
    repl("def f\n  take-num\nret\nf dot\n42\n:words\n:clear\n:load a.fabris\n:vars", [], { "a.fabris": "3 var x" }),
  ).toEqual({
    status: 0,
    stdout: "stack: empty\n42 \nstack: 42\nf\nstack: empty\nstack: empty\nx = 3\n",
    stderr: "",
  });
});

test("it goes on after mistakes, and then exits with 1", () => {
  const { status, stdout, stderr } = repl("help\n:wrods\n:help dupp\n1 dot\ndef f\n", ["--quiet"]);
  expect([status, stdout]).toEqual([1, "1 \n"]);
  expect(stderr).toMatch(/mean `:help`.*mean `:words`.*mean `dup`.*`f` has no `ret`/s);
});

test(":help says which library a word of Sabr needs, unless the name is the user's own", () => {
  const { stdout } = repl(":help sqrt\nfmath #import\n:help sqrt\n1 $seed set\n:help seed", [
    "--quiet",
    "--lang",
    "sabr",
  ]);
  expect(stdout).toMatch(/^sqrt .* It comes with `fmath #import`\.\nsqrt .* float\.\nseed {2}Is a variable\.\n$/);
});

test("a program's exit ends it with that status", () => {
  expect(repl("3 11'\n4", ["--lang", "stable"])).toEqual({ status: 3, stdout: "", stderr: "" });
});

test.each([
  ["fabris", "take-num"],
  ["sabr", "geti"],
])("in %s a read that faults drops its line of input, and only that", (language, read) => {
  const { stdout, stderr } = repl(`${read}\nabc def\n${read}\n12x\n${read}\n${read}\n7\n`, ["--lang", language]);
  expect(stdout).toBe("stack: empty\nstack: 12\nstack: 12\nstack: 12 7\n");
  expect(stderr.match(/error/g)).toHaveLength(2);
});

test.each([
  ["fabris", "def two 1 2 ret\ndef f (n -- n)\n  two add\nret\n1\ndef g (-- x) 3 ret", ["<entry 2>:1:7"]],
  ["fabris", "def f 1 ret\ndef f (-- x y) 2 ret", ["<entry 2>:1:7"]],
  ["fabris", ":load sub/a.fabris", ["sub/a.fabris:2:15"]],
  ["sabr", "$f func ( a -- b ) 1 + end\n$f func ( a -- b ) drop end\n$f func ( a -- b ) 2 + end", ["<entry 2>:1:9"]],
  ["stable", "{F1}\n{G(F)}", ["<entry 2>:1:3"]],
])("a definition in %s is checked once, as it is entered: %j", (language, text, places) => {
  const files = { "sub/a.fabris": "#!/bin/fabris\nuse lib def w (a -- b) one ret", "sub/lib.fabris": "def one 1 ret" };
  const { status, stderr } = repl(`${text}\n`, ["--lang", language], files);
  expect([status, stderr.match(/^.*(?=: (warning|error))/gm)]).toEqual([0, places]);
});

test("a fault is not told again as a warning, and an entry's top level is left to the run", () => {
  const { stderr } = repl("def g 1 0 div ret g\n1 2 1 0 div\ndef f ret drop\n");
  expect(stderr.match(/error|warning/g)).toEqual(["error", "error", "error"]);
});

test.each([
  ["fabris", "fabris", "use b f", 'use c "b" print def f g ret', (n) => `def g ${n} ret`],
  ["sabr", "sabrc", ":b #import f", ':c #import "b" puts $f func g end', (n) => `$g func ${n} end`],
])("in %s :load reads modules again once one has been edited", async (language, end, a, b, c) => {
  const cwd = folderWith({ [`a.${end}`]: a, [`b.${end}`]: b, [`c.${end}`]: c(1) });
  const child = spawn(process.execPath, [binOf("fabris"), "repl", "--lang", language], { cwd, timeout: 60_000 });
  onTestFinished(() => child.kill());
  let shown = "";
  child.stdout.on("data", (data) => {
    shown += data;
  });
  const load = async () => {
    shown = "";
    child.stdin.write(`:load a.${end}\n`);
    while (!/stack.*\n/.test(shown)) await once(child.stdout, "data");
    return shown;
  };
  expect([await load(), await load()]).toEqual(["b\nstack: 1\n", "stack: 1 1\n"]);
  writeFileSync(join(cwd, `c.${end}`), c(2));
  expect(await load()).toBe("b\nstack: 1 1 2\n");
});
