import { expect, test } from "vitest";
import { onBothPaths } from "./run.ts";

test.each([
  ['42 5 "[%*d]"', "[   42]"],
  ['42 -5 "[%0*d]"', "[42   ]"],
  ['42 0 "[%-*d]"', "[42]"],
  ['7 2.5 3 8 "[%*.*f]%d"', "[   2.500]7"],
  ['2.5 -1 "%.*f"', "2.500000"],
  ['"abc" 0 "abc" 2 "%.*s|%.*s|"', "ab||"],
  ['1 99999999 "%*d"', expect.stringMatching(/`%\*d` is not a valid conversion$/)],
  ['5 "%*d"', expect.stringMatching(/stack underflow/)],
  ['"%*y"', expect.stringMatching(/`%\*y` is not a valid conversion$/)],
])("%s printf", (source, expected) => {
  expect(onBothPaths(`io #import ${source} printf`)).toEqual(expected);
});

test.each([
  ["getf putf getf putf getf putf getc putc", " -inf\nNaN +INF!", "-inf nan inf !"],
  ["getf", "ink", "!1:1 a number was expected, but the input has `k`"],
  ["getf putf getu putu", "\ufeff 1.5 2", "1.500000 2 "],
  ["geti puti geti", "1\ufeff2", "1 !1:11 a number was expected, but the input has other text"],
  ["geti", "\uffff1", "!1:1 a number was expected, but the input has other text"],
])("%s on %j", (source, stdin, expected) => {
  expect(onBothPaths(source, () => ({ stdin }))).toBe(expected);
});
