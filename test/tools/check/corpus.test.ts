// A correct program never gets an error, and no text makes the checker throw.

import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { check } from "../../../src/index.ts";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { textOf } from "../../../src/source/source.ts";
import { checkSource } from "../../../src/tools/check/check.ts";
import { isSamePlace } from "../../../src/tools/check/places.ts";
import { Stepper } from "../../../src/tools/debug/stepper.ts";
import { readCases } from "../../cases.ts";
import { runCommand } from "../../command.ts";
import fabris from "../../fuzz/fabris.ts";
import { mutateText } from "../../fuzz/frame/mutation.ts";
import { Random } from "../../fuzz/frame/random.ts";
import sabr from "../../fuzz/sabr.ts";
import stable from "../../fuzz/stable.ts";

/** Random programs are tried until this many have had an error. */
const WRONG_PROGRAMS = 3;
const MOST_PROGRAMS = 300;
const MUTANTS = 300;

const isError = ({ severity }) => severity === "error";

test("the examples and the benchmarks get no finding", () => {
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const { stdout } = runCommand("fabris", ["check", "--json", "examples", "bench/programs", "bench/workloads"], {
    cwd,
  });
  const { diagnostics, effects } = JSON.parse(stdout);
  // The command cannot know the words that an embedding example's host supplies.
  const isHostWord = ({ code, file }) => code === "undefined-word" && /^examples.embedding./.test(file);
  expect(diagnostics.filter((each) => !isHostWord(each))).toEqual([]);
  expect(new Set(effects.map(({ file }) => file.split(".").at(-1)))).toEqual(new Set(["fabris", "sabrc", "stable"]));
});

describe.each(Object.entries({ fabris, sabr, stable }))("%s", (language, fuzzer) => {
  const cases = readCases(language);
  const checkCase = (source, { files }) =>
    check(source, { language, modules: language === "stable" ? undefined : files });

  test("no case that runs cleanly gets an error, and at most one in ten a warning", () => {
    const clean = cases.filter(({ exit, errorLine }) => exit !== 1 && !errorLine);
    const found = clean.map((each) => checkCase(each.source, each).diagnostics).filter(({ length }) => length > 0);
    expect(found.flat().filter(isError)).toEqual([]);
    expect(found.length).toBeLessThanOrEqual(clean.length / 10);
  });

  test("a random program never gets past a word that has an error", () => {
    let watched = 0;
    for (let seed = 1; seed <= MOST_PROGRAMS && watched < WRONG_PROGRAMS; seed++) {
      const { source: text, files = {}, stdin = "", args = [] } = fuzzer.generate(new Random(seed));
      const source = decodeSource("main", text);
      const compile = { modules: memoryModules(source, files) };
      const errors = checkSource(LANGUAGES[language], source, compile).diagnostics.filter(isError);
      if (errors.length === 0 || errors.some(({ code }) => code === "syntax")) continue;
      watched++;
      const host = new MemoryHost(new TextEncoder().encode(stdin));
      const stepper = new Stepper(source, { language: LANGUAGES[language], compile, host, args: ["main", ...args] });
      stepper.setBreakpoints(errors.map(({ span }) => ({ word: textOf(span) })));
      while (!stepper.isOver && !errors.some(({ span }) => isSamePlace(span, stepper.snapshot().span))) {
        stepper.continue();
      }
      stepper.setBreakpoints([]);
      if (!stepper.isOver) expect(stepper.next(), `seed ${seed}`).toBe("fault");
    }
    expect(watched).toBe(WRONG_PROGRAMS);
  });

  test("damaged text gets findings whose edits are in order, and nothing is thrown", () => {
    const codes = new Set();
    for (let seed = 1; seed <= MUTANTS; seed++) {
      const random = new Random(seed);
      const chosen = random.pick(cases);
      const { diagnostics } = checkCase(mutateText(random, chosen.source, random.pick(cases).source), chosen);
      for (const { code, file, fix } of diagnostics) {
        codes.add(code);
        const edits = fix?.edits ?? [];
        const places = edits.flatMap((edit) => [edit.line * 1e6 + edit.column, edit.endLine * 1e6 + edit.endColumn]);
        expect(places, `seed ${seed}`).toEqual(places.toSorted((a, b) => a - b));
        expect(edits.filter((edit) => edit.file !== file)).toEqual([]);
      }
    }
    expect([...codes]).toEqual(expect.arrayContaining(["syntax", "undefined-word", "stack-underflow"]));
  });
});
