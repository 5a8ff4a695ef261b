import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { LANGUAGE_NAMES } from "../../../src/languages/languages.ts";
import { readCases } from "../../cases.ts";
import { folderWith, runCommand } from "../../command.ts";
import { runSource } from "../../run-source.ts";
import { buildCommand, runOnModel } from "../../wasi.ts";

const RUNNER = [
  "--no-warnings",
  "--no-turbo-fast-api-calls",
  fileURLToPath(new URL("../../run-wasi.mjs", import.meta.url)),
];

const withoutExcerpt = (report) => report.replace(/^ +\d* \|.*\n/gm, "");

/** Every case with a fault, and a sample of the rest. */
const isChosen = ({ files, exit }, index) => !files && (exit || index % 4 === 0);

describe.each(LANGUAGE_NAMES)("the cases of %s", (language) => {
  test("give the same output, status and fault as on a machine", () => {
    let built = 0;
    const cases = readCases(language).filter(isChosen);
    for (const { name, source, args, stdin } of cases) {
      const command = buildCommand(language, source);
      if (!command) continue;
      built++;
      const {
        stdout,
        stderr,
        exit,
        faultText = "",
      } = runSource(language, source, { args, stdin, engine: "switch", rendersFault: true });
      const actual = runOnModel(command, { args, stdin });
      // STABLE's host adds a hint of its own to some faults.
      const view = (text) => (language === "stable" ? text.replace(/^hint: .*\n/m, "") : text);
      expect({ ...actual, stderr: view(actual.stderr) }, name).toEqual({
        stdout,
        stderr: view(stderr + withoutExcerpt(faultText)),
        exit,
      });
    }
    expect(built).toBeGreaterThan(cases.length / 4);
  });
});

test.each([
  ["sabr", 'io #import $log func stderr File.printf end getf geti "%4d %g" log gets drop gets puts show', "1.5 2\né"],
  ["sabr", "io #import 8 allot $p set 1 p stdin File.read_utf8 p fetch stdout $out set out File.putc putf", "x"],
  ["sabr", "geti", "-\n"],
  ["sabr", 'io #import "%5é" 0 + printf', ""],
  ["stable", "0' 1. 3. / .", ""],
])("%s builds and runs as on a machine: %s", (language, source, stdin) => {
  const { stdout, stderr, exit, faultText = "" } = runSource(language, source, { stdin, rendersFault: true });
  const expected = { stdout, stderr: stderr + withoutExcerpt(faultText), exit };
  expect(runOnModel(buildCommand(language, source), { stdin })).toEqual(expected);
});

describe("on an awkward system", () => {
  const cat = buildCommand("fabris", "do take negative then drop break end emit loop");
  const text = "one\ntwo\nthree";

  test("short and refused transfers are taken up again", () => {
    let calls = 0;
    const system = { mostBytes: 3, errno: () => (calls++ % 2) * 6 };
    expect(runOnModel(cat, { stdin: text, ...system })).toEqual({ stdout: text, stderr: "", exit: 0 });
  });

  test.each([
    ["the descriptor", 0, ["read 0", "write 1"]],
    ["the clock, if the host cannot do better", 58, ["read 0", "clock 1", "write 1", "clock 1"]],
  ])("a refused transfer waits for %s", (_, refusal, expected) => {
    const [busy, polls] = [new Set([0, 1]), []];
    const errno = (descriptor) => (busy.delete(descriptor) ? 6 : 0);
    const onPoll = (type, subject) => polls.push(`${type} ${subject}`) && (type === "clock" ? 0 : refusal);
    expect(runOnModel(cat, { stdin: text, errno, onPoll }).stdout).toBe(text);
    expect(polls).toEqual(expected);
  });

  test.each([
    ["1 dot 3 exit", 64, 3, /^$/],
    ["1 dot 0 exit", 64, 141, /^$/],
    ["1 dot 0 div", 64, 1, /division by zero/],
    ["1 dot 0 div", 51, 1, /division by zero/],
  ])("`%s` keeps its failure when the last write fails with %d", (source, code, exit, stderr) => {
    const errno = (descriptor) => (descriptor === 1 ? code : 0);
    const outcome = runOnModel(buildCommand("fabris", source), { errno });
    expect(outcome).toMatchObject({ exit, stderr: expect.stringMatching(stderr) });
  });

  test("a terminal gets each line as it ends", () => {
    const writes = [];
    runOnModel(cat, { stdin: text, isTerminal: true, onWrite: (piece) => writes.push(piece) });
    expect(writes).toEqual(["one\n", "two\n", "three"]);
  });

  test.each([
    ["a closed pipe ends it quietly", 1, 64, "", 141],
    ["a full disk is reported", 1, 51, "error: cannot write output\n", 1],
    ["a failed read is reported", 0, 29, "error: cannot read input\n", 1],
  ])("%s", (_, failing, code, stderr, exit) => {
    const errno = (descriptor) => (descriptor === failing ? code : 0);
    expect(runOnModel(cat, { stdin: text, errno })).toEqual({ stdout: "", stderr, exit });
  });
});

describe("fabris build -o x.wasm", () => {
  function buildAndRun(source, args = [], input = "") {
    const cwd = folderWith({ "a b.fabris": source });
    expect(runCommand("fabris", ["build", "a b.fabris", "-o", "x.wasm"], { cwd })).toMatchObject({ status: 0 });
    const module = new WebAssembly.Module(readFileSync(join(cwd, "x.wasm")));
    expect(new Set(WebAssembly.Module.imports(module).map((each) => each.module))).toEqual(
      new Set(["wasi_snapshot_preview1"]),
    );
    const { status, stdout, stderr } = spawnSync(process.execPath, [...RUNNER, "x.wasm", ...args], {
      cwd,
      input,
      encoding: "utf8",
    });
    return { status, stdout, stderr };
  }

  test("has arguments, input, a heap, a clock and a status under node:wasi", () => {
    const long = "é".repeat(50_000);
    const source = "argc dot 2 argv print take emit 50000000 alloc drop clock clock swap sub negative dot 3 exit";
    expect(buildAndRun(source, ["", long], "x")).toEqual({ status: 3, stdout: `3 ${long}x0 `, stderr: "" });
  });

  test("nests calls 200,000 deep, and words its faults", () => {
    const source = "def down dup 0 equal then drop ret end drop dec down inc ret\n200000 down dot -1 down";
    const { status, stdout, stderr } = buildAndRun(source);
    expect([status, stdout]).toEqual([1, "200000 "]);
    expect(stderr).toMatch(/^a b.fabris:1:49: error: calls are nested too deep\nhint: .*\n {2}in `down`, \d+ times/);
  });

  test("refuses a program that needs a service, and names it", () => {
    const cwd = folderWith({ "a.sabrc": "1 puti\n0 0 call_bif" });
    const { status, stderr } = runCommand("fabris", ["build", "a.sabrc", "-o", "x.wasm"], { cwd });
    expect([status, existsSync(join(cwd, "x.wasm"))]).toEqual([1, false]);
    expect(stderr).toContain("a.sabrc:2:5: error: `call_bif` needs the service `sabr sin`, which a WASI command lacks");
  });
});
