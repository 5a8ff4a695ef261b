import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { C, LUAJIT } from "../bench/contestants.mjs";
import { checksumOf, execute, removeScratch } from "../bench/measure.mjs";
import { replaceSection } from "../bench/page.mjs";
import { ENGINES } from "../bench/parts/engines.mjs";
import { kernelTargets } from "../bench/parts/kernels.mjs";
import { MODULES, tasksOf } from "../bench/parts/modules.mjs";
import { generate, SHAPES } from "../bench/parts/scaling.mjs";
import { KERNELS, LANGUAGES, sourceOf, WORKLOADS } from "../bench/suite.mjs";
import { ENGINE_NAMES } from "../src/engines/engines.ts";
import { LIBRARY_MODULES } from "../src/languages/fabris/modules/modules.ts";
import { filesInMemory } from "./files-in-memory.ts";
import { runSource } from "./run-source.ts";

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

describe("the benchmark programs", () => {
  test.each([...WORKLOADS, ...KERNELS])("$name prints its checksum", (program) => {
    const { language, small, input } = program;
    const source = readFileSync(sourceOf(program, LANGUAGES[language].extension), "utf8");
    const stdin = input?.(small.size).toString();
    const run = runSource(language, source, { args: [String(small.size)], stdin, host: { files: filesInMemory() } });
    expect(run.fault).toBeUndefined();
    expect(checksumOf(run.stdout)).toBe(small.result);
  });

  test.each([
    ["bench/workloads", WORKLOADS, ["c", "lua"]],
    ["bench/programs", KERNELS, ["c", "lua", "fs"]],
  ])("every folder of %s is in the suite, and has its twins", (folder, programs, extensions) => {
    expect(readdirSync(pathOf(folder)).sort()).toEqual(programs.map(({ name }) => name).sort());
    const twins = programs.flatMap((program) => extensions.map((extension) => sourceOf(program, extension)));
    expect(twins.filter((path) => !existsSync(path))).toEqual([]);
  });

  test.each(tasksOf(1000, 10_000))("$label gets JavaScript's result", ({ source, args, text, expected }) => {
    expect(runSource("fabris", readFileSync(source, "utf8"), { args, stdin: text }).stdout.trim()).toBe(expected);
  });

  test.each(Object.keys(SHAPES))("a generated program prints its result: %s", (shape) => {
    const { source, expected } = generate(shape, 250);
    expect(runSource("fabris", source).stdout).toBe(`${expected} `);
  });
});

describe("the harness", () => {
  afterAll(removeScratch);

  const bench = (args, env) =>
    spawnSync(process.execPath, [pathOf("bench/main.mjs"), ...args], { encoding: "utf8", env });

  test("compares every engine", () => expect(ENGINES.toSorted()).toEqual(ENGINE_NAMES.toSorted()));

  test("uses every module", () => expect(MODULES).toEqual([...LIBRARY_MODULES.keys()]));

  test("refuses a wrong result and a failed run", () => {
    const printsFive = [process.execPath, "-p", "5"];
    expect(execute({ command: printsFive, expected: "5" }).checksum).toBe("5");
    expect(() => execute({ command: printsFive, expected: "6" })).toThrow('printed "5", but the right result is "6"');
    expect(() => execute({ command: [process.execPath, "-e", "process.exit(3)"] })).toThrow("failed (3)");
  });

  test("skips a tool that is not installed, with a note", () => {
    const { status, stdout } = bench(["--only", "sieve", "--against", "c", "--size", "5", "--runs", "1"], { PATH: "" });
    expect(status).toBe(0);
    expect(stdout).toMatch(/\| sieve +\| +5 \|/);
    expect(stdout).toContain("gcc is not installed");
  });

  test.each([
    [["sped"], '"sped" is none of'],
    [["--only", "nothing"], '"nothing" matches none of'],
    [["--runs", "0"], "--runs needs a whole number"],
    [["--size", "5"], "--size needs --only"],
    [["--write", "--only", "sieve"], "--write records the whole suite"],
  ])("refuses %j", (args, message) => {
    expect(bench(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("judges by the geometric mean, and leaves out what was folded away", () => {
    const result = (name, times, folded = []) => ({ name, language: "fabris", times, folded });
    const results = [
      result("quick", { opt: 25, c: 100, luajit: 100 }),
      result("slow", { opt: 400, c: 100, luajit: 800 }),
      result("gone", { opt: 900, c: 1, luajit: 1 }, [C, LUAJIT]),
    ];
    expect(kernelTargets(results).map(([, measured, verdict]) => [measured, verdict])).toEqual([
      ["1.00×", "met"],
      ["slow 4.00×", "**missed**"],
      ["at worst slow 0.50×", "met"],
    ]);
  });

  test("replaces only the marked section of a page", () => {
    const page = "a\n<!-- bench:x -->\nold\n<!-- /bench:x -->\nb\n";
    expect(replaceSection(page, "x", "$& new")).toBe("a\n<!-- bench:x -->\n\n$& new\n\n<!-- /bench:x -->\nb\n");
    expect(() => replaceSection(page, "y", "new")).toThrow("lacks the markers");
  });
});
