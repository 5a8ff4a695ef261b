import { expect } from "vitest";
import { LANGUAGES } from "../src/languages/languages.ts";
import { memoryModules } from "../src/languages/memory-modules.ts";
import { decodeSource } from "../src/source/decode.ts";
import { applyEdits } from "../src/source/fix.ts";
import { textOf } from "../src/source/source.ts";
import { checkSource } from "../src/tools/check/check.ts";
import { runSource } from "./run-source.ts";

const MOST_FIXES = 60;

export function findingsIn(language, text, files = {}) {
  const source = decodeSource("main", text);
  return checkSource(LANGUAGES[language], source, { modules: memoryModules(source, files) }).diagnostics;
}

/** Each finding's name, with the text that it marks. */
export function marked(language, text) {
  return findingsIn(language, text).map(({ code, span }) => `${code}: ${textOf(span)}`);
}

/** What a program prints, which must get no finding and end well. */
export function outputOf(language, text) {
  expect(marked(language, text), text).toEqual([]);
  const options = { engine: "switch", stdin: "7 60 50\n", limits: { timeoutMs: 5000 } };
  const { stdout, fault } = runSource(language, text, options);
  expect(fault, text).toBeUndefined();
  return stdout;
}

/** Takes the first fix on offer until none is left, as a user of an editor would. */
export function mended(language, text) {
  let current = text;
  for (let left = MOST_FIXES; left > 0; left--) {
    const fix = findingsIn(language, current).find((finding) => finding.fix)?.fix;
    if (!fix) break;
    current = applyEdits(current, fix.edits);
  }
  return current;
}

/** For a hint with no fix: it must have that text, and the program that follows it must print the output. */
export function expectHintToWork(language, wrong, advice, right, output) {
  const [{ hint, fix }] = findingsIn(language, wrong);
  expect(hint).toContain(advice);
  expect(fix).toBeUndefined();
  expect(outputOf(language, right)).toBe(output);
}
