import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINE_NAMES } from "../src/engines/engines.ts";
import { optimizer } from "../src/engines/optimizer/optimizer.ts";
import { isCompiledAhead } from "../src/engines/optimizer/tiering.ts";
import { runSource } from "./run-source.ts";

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
      const run = (engine) => {
        const options = { engine, files, args, stdin, compiled, ...optionsFor(each) };
        return runSource(language, source, options);
      };
      const reference = run("switch");
      expect(reference).toMatchObject({ stdout, exit, ...(errorLine && { fault: { line: errorLine } }) });
      if (errorFile) expect(reference.fault.file).toBe(errorFile);
      for (const engine of ENGINE_NAMES.filter((other) => other !== "switch")) {
        expect(run(engine), engine).toEqual(reference);
      }
      const [{ program } = {}] = compiled.values();
      if (program?.routines.length === 1 && program.code.length < 1000 && !isCompiledAhead(program))
        expect(run(optimizer), "the optimiser, which `opt` does not use here").toEqual(reference);
    });
  }
}
