// WASI commands on a second WebAssembly engine. These tests need `bun` on the PATH, or named in BUN.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith, runCommand } from "../test/command.ts";

const DEEP = "def down dup 0 equal then drop ret end drop dec down inc ret 200000 down dot";

function bun(args, options) {
  const { status, stdout, stderr, error } = spawnSync(process.env.BUN ?? "bun", args, { encoding: "utf8", ...options });
  if (error) throw error;
  return { status, stdout, stderr };
}

test.each([
  ["1 argv print take emit 50000000 alloc drop 3 exit", { status: 3, stdout: "éx", stderr: "" }],
  [DEEP, { status: 0, stdout: "200000 ", stderr: "" }],
  ["1 dot\n0 div", { status: 1, stdout: "1 ", stderr: "a.fabris:2:3: error: division by zero\n" }],
])("a WASI command runs: %s", (source, outcome) => {
  const cwd = folderWith({ "a.fabris": source });
  runCommand("fabris", ["build", "a.fabris", "-o", "a.wasm"], { cwd });
  expect(bun(["a.wasm", "é"], { cwd, input: "x" })).toEqual(outcome);
});
