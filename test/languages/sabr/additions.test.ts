// The libraries `fmath`, `random` and `string`.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { bitsOf, floatOf } from "../../../src/languages/sabr/cells.ts";
import { preprocess } from "../../../src/languages/sabr/reading/preprocessor.ts";
import { joinTokens } from "../../../src/languages/sabr/reading/tokens.ts";
import { ADDITIONS } from "../../../src/languages/sabr/words/additions.ts";
import { runSource } from "../../run-source.ts";
import { onBothPaths, transcript } from "./run.ts";

const IMPORTS = "fmath #import random #import string #import\n";

/** Runs the word on each list of floats. They are read as input, so that nothing is folded. */
function results(word, inputs) {
  const source = `${IMPORTS} $i for ${inputs.length} to ${"geti ".repeat(inputs[0].length)} ${word} puti end`;
  const stdin = inputs
    .flat()
    .map((x) => BigInt.asIntN(64, bitsOf(x)))
    .join(" ");
  return transcript(source, { stdin })
    .trim()
    .split(" ")
    .map((cell) => floatOf(BigInt(cell)));
}

const SPECIAL = [0, 5e-324, 0.5, 1, 2, 2.5, 3, 710, 1e300, Number.MAX_VALUE, Infinity, NaN].flatMap((x) => [x, -x]);
const between = (min, max) => fc.integer().map((n) => min + ((max - min) * (n + 2 ** 31)) / 2 ** 32);
const floats = fc.oneof(fc.double(), between(0, 2), between(-50, 50), between(-760, 760), between(-2000, 2000));

// JavaScript differs from C only in these powers of 1 and -1.
const pow = (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y);

describe("fmath", () => {
  const { sqrt, abs: fabs, floor, ceil, exp, log, atan2 } = Math;

  test.each(Object.entries({ sqrt, fabs, floor, ceil, exp, log, pow, atan2 }))(
    "%s agrees with JavaScript",
    (word, model) => {
      const pairs = [
        ...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])),
        ...fc.sample(fc.tuple(floats, floats), { seed: 16, numRuns: 4000 }),
      ];
      const inputs = pairs.map((pair) => pair.slice(0, model.length));
      const wrong = results(word, inputs).flatMap((got, at) => {
        const expected = model(...inputs[at]);
        const isClose = Number.isFinite(expected) && Math.abs(Number(bitsOf(got) - bitsOf(expected))) <= 2;
        return isClose || Object.is(got, expected) ? [] : { input: inputs[at], got, expected };
      });
      expect(wrong).toEqual([]);
    },
  );

  test("a power that a float can hold is exact", () => {
    const inputs = [2, 3, -7, 10, 0.5].flatMap((x) => Array.from({ length: 19 }, (_, y) => [x, y]));
    const exact = ([x, y]) =>
      Array(y)
        .fill(x)
        .reduce((product, factor) => product * factor, 1);
    expect(results("pow", [...inputs, [81, 0.5], [2, -1074]])).toEqual([...inputs.map(exact), 9, 5e-324]);
  });
});

describe("random", () => {
  test("a seed gives SplitMix64's numbers", () => {
    const published = [6457827717110365317n, 3203168211198807973n, 9817491932198370423n];
    expect(onBothPaths(`${IMPORTS} 1234567 seed $i for 3 to 1 62 << random puti end`)).toBe(
      published.map((bits) => `${bits % 2n ** 62n} `).join(""),
    );
  });

  test("a bound that does not divide the generator's range is still even", () => {
    // Without a second draw, three quarters of the numbers would lie in the first two thirds.
    const lower = transcript(`${IMPORTS} 1 seed 0 $i for 30000 to 3 61 << random 1 62 << < - end puti`);
    expect(Math.abs(Number(lower) - 20_000)).toBeLessThan(300);
  });

  test("runs without a seed differ", () => {
    const draw = () => transcript(`${IMPORTS} 1 62 << random puti`);
    expect(draw()).not.toBe(draw());
  });
});

test.each([
  ['"" strlen puti "añ😀" strlen puti', "0 3 "],
  ['"ab" "ab" strcmp puti "ab" "abc" strcmp puti "é" "z" strcmp puti "" "" strcmp puti', "0 -1 1 0 "],
  ['"añ" dup "😀" strcat dup puts free puts "" "" strcat strlen puti', "añ😀añ0 "],
  ['7 2.5 "é" 42 5 "%*d|%s|%.2f" sprintf dup puts dup strlen puti free puti', "   42|é|2.5012 7 "],
  ['$f func "%d" sprintf end 1 f 2 f puts puts', "21"],
  ["0 random", "!2:3 `random` needs a bound of 1 or more, but got 0"],
  ["8 strlen", "!2:3 address 8 is outside memory"],
  ['"%d" sprintf', "!2:6 stack underflow: `sprintf` needs 1 item, but the stack holds 0"],
  ["$log func 1 end log puti 9.0 sqrt putf", "1 3.000000 "],
  ["$floor { 7 } #macro floor puti", "7 "],
  ["1.0 log $log func end", "!2:5 `log` is not defined"],
])("%s", (source, expected) => {
  expect(onBothPaths(IMPORTS + source)).toBe(expected);
});

test.each(['"x" loop dup strcat end', '1 "%9999999d" sprintf', '1 "%30000d" sprintf'])(
  "%s runs out of memory",
  (source) => {
    expect(transcript(IMPORTS + source, { limits: { memoryBytes: 100_000 } })).toContain("out of memory");
  },
);

test("a word needs its library", () => {
  expect(runSource("sabr", "4.0 sqrt").fault.hint).toContain("fmath #import");
});

test("preprocessed text still has its libraries", () => {
  const text = joinTokens(preprocess({ name: "main", text: `${IMPORTS} 4.0 sqrt putf` }, {}));
  expect(transcript(text)).toBe("2.000000 ");
});

test.each([
  ["a func", "IMPORTS $NAME func 1 end NAME"],
  ["a variable", "1 $NAME set IMPORTS NAME"],
  ["a member", "IMPORTS $P struct $NAME member end P allot P.NAME"],
  ["a preprocessor definition", "IMPORTS $NAME { 1 } #macro NAME"],
  ["a word of the host's", "IMPORTS NAME"],
])("%s keeps its meaning under every new name", (kind, template) => {
  const listing = (name) => {
    const text = template.replaceAll("NAME", name).replace("IMPORTS", IMPORTS);
    const words = new Map(kind.includes("host") ? [[name, { inputs: 0, outputs: 1 }]] : []);
    return LANGUAGES.sabr.compile({ name: "main", text }, { words }).code.map(({ op }) => op.name);
  };
  const expected = listing("unheard-of");
  for (const { name } of Object.values(ADDITIONS).flatMap((library) => library().words)) {
    expect(listing(name), name).toEqual(expected);
  }
});
