import { describe, expect, test } from "vitest";
import { findFlaw } from "../../../src/bytecode/verifier.ts";
import { LANGUAGE_NAMES, LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { instrument } from "../../../src/tools/profile/instrument.ts";
import { renderProfile } from "../../../src/tools/profile/report.ts";
import { readCases } from "../../cases.ts";
import { folderWith, runCommand } from "../../command.ts";

const FIB = "def fib 2 less then ret end dup 1 sub fib swap 2 sub fib add ret\n";

/** The calls of each word in a report. */
function callsIn(report) {
  const rows = [...report.matchAll(/^ *([\d,]+)(?: +\d+\.\d){3} {2}(.*)$/gm)];
  return Object.fromEntries(rows.map(([, calls, word]) => [word, calls]));
}

describe("--profile", () => {
  test.for(["opt", "switch", "c.inl"])("counts calls, tail calls and resumptions on %s", (engine) => {
    const others = "def down 0 more then dec down ret end ret\ndef two 1 yield 2 yield ret\ndef unused ret\n";
    const code = `${FIB}${others}20 fib dot 5 down two call call 3 times [ 1 drop ] call loop`;
    const { status, stdout, stderr } = runCommand("fabris", ["--profile", "--engine", engine, "-e", code]);
    expect([status, stdout]).toEqual([0, "6765 "]);
    expect(callsIn(stderr)).toEqual({
      "(top level)": "1",
      "fib  <code>:1": "21,891",
      "down  <code>:2": "6",
      "two  <code>:3": "3",
      "(block)  <code>:5": "3",
    });
  });

  test("reports before a fault, also when memory has grown and calls nest to their limit", () => {
    const code = "def deep deep 1 ret\n9000000 alloc 8000000 add dup 65 swap poke 1 print deep";
    const { status, stdout, stderr } = runCommand("fabris", ["--profile", "-e", code]);
    expect([status, stdout]).toEqual([1, "A"]);
    expect(stderr).toMatch(/ deep {2}<code>:1\n.*<code>:1:10: error: calls are nested too deep/s);
  });

  test("works for Sabr, and for STABLE across code blocks", () => {
    const cwd = folderWith({ "a.sabrc": "$f func 1 puti end f f", a: '{A"a"}AAA4', 4: '"b"' });
    const sabr = runCommand("sabr", ["--profile", "-c", "a.sabrc", "-r"], { cwd });
    expect(callsIn(sabr.stderr)).toEqual({ "(top level)": "1", "f  a.sabrc:1": "2" });
    const stable = runCommand("stable", ["--profile", "a"], { cwd });
    expect([stable.stdout, callsIn(stable.stderr)]).toEqual(["aaab", { "(top level)": "1", "A  a:1": "3" }]);
  });
});

test("the report is sorted by a word's own time", () => {
  const [top, fib] = LANGUAGES.fabris.compile(decodeSource("a", `${FIB}1 fib`), {}).routines;
  const report = renderProfile([
    { word: top, calls: 1n, self: 10, total: 40 },
    { word: fib, calls: 1234567n, self: 30, total: 30 },
  ]);
  expect(report.split("\n")).toEqual([
    "    calls  self ms  self %  total ms  word",
    "1,234,567     30.0    75.0      30.0  fib  a:1",
    "        1     10.0    25.0      40.0  (top level)",
    "",
  ]);
});

test.for(LANGUAGE_NAMES)("counting changes nothing that a %s program does", (language) => {
  const cases = readCases(language).filter(({ exit }, at) => !exit && at % 5 === 0);
  for (const { name, source: text, files = {}, args = [], stdin = "", stdout } of cases) {
    const source = decodeSource("main", text);
    const host = new MemoryHost(new TextEncoder().encode(stdin));
    host.allocate = (pages) => new WebAssembly.Memory({ ...pages, shared: true });
    const options = { modules: memoryModules(source, files), echo: (bytes) => host.write(1, bytes) };
    const { program, layout } = instrument(LANGUAGES[language].compile(source, options));
    expect(findFlaw(program), name).toBeUndefined();
    if (language === "stable" && Object.keys(files).length > 0) continue;
    LANGUAGES[language].start(new Executable(program, { engine: "opt" }, layout), { host, args: ["main", ...args] });
    expect(new TextDecoder().decode(host.stdout.view()), name).toBe(stdout);
  }
});
