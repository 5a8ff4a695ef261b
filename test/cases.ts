import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINE_NAMES } from "../src/engines/engines.ts";
import { runSource } from "./run-source.ts";
import { AHEAD_OF_TIME, eagerTiers } from "./tunings.ts";

/** See cases/README.md. */
export function readCases(language) {
  const text = readFileSync(new URL(`cases/${language}.jsonl`, import.meta.url), "utf8");
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Declares a test for each case: the reference engine gives what the case says, and every other engine just the same. */
export function testCases(language, optionsFor = (_case) => ({})) {
  for (const each of readCases(language)) {
    const { name, source, stdout, exit = 0, errorLine, errorFile, files, args, stdin } = each;
    test(name, () => {
      const compiled = new Map();
      const run = (engine, more = {}) => {
        const options = { engine, files, args, stdin, compiled, ...optionsFor(each), ...more };
        return runSource(language, source, options);
      };
      const reference = run("switch");
      expect(reference).toMatchObject({ stdout, exit, ...(errorLine && { fault: { line: errorLine } }) });
      if (errorFile) expect(reference.fault.file).toBe(errorFile);
      for (const engine of ENGINE_NAMES.filter((other) => other !== "switch")) {
        expect(run(engine), engine).toEqual(reference);
      }
      expect(run("opt", eagerTiers(source.length)), "opt with low thresholds").toEqual(reference);
      expect(run("opt", AHEAD_OF_TIME), "compiled ahead of time").toEqual(reference);
    });
  }
}
