// Model-written programs: each mistake is named, its fix gives what was meant, and its look-alikes get no finding.
import { expect, test } from "vitest";
import { findingsIn, marked, mended, outputOf } from "../../../mending.ts";

test.each([
  ["3[42,1-]", "counter-as-flag: ]", "***"],
  ["{S[42,1-]}2S", "counter-as-flag: ]", "**"],
  ["6[#.2-]", "counter-as-flag: ]", "642"],
  ["1[#.1+4<]", "counter-as-flag: ]", "123"],
  ["{D[#10%.10/]}123D", "counter-as-flag: ]", "321"],
  ["0'1.5 2*.", "float-mismatch: *", "3.000000"],
  ["0'1.5a: a;1+.", "float-mismatch: +", "2.500000"],
  ["3 -5+.", "stack-underflow: -", "-2"],
  ["{d#+}4d: d;d.", "syntax: {", "8"],
])("`%s` gets %s, and its fix works", (source, finding, output) => {
  expect(marked("stable", source)).toEqual([finding]);
  expect(outputOf("stable", mended("stable", source))).toBe(output);
});

test("a float outside float mode is named", () => {
  expect(marked("stable", "0'1.5 1'2+.")).toEqual(["float-mismatch: +"]);
});

test("a program that expects comparisons to keep an operand is told of --keep", () => {
  expect(findingsIn("stable", "1 2<..")[0].hint).toContain("--keep");
});

test.each([
  "3[#.1-#]\\",
  "3n:1[n;.n-n;]\\",
  "0 72 105[,#]",
  "0 1 2 3[#.]",
  "10 65 66[#,10-]",
  "0'3[1.5.1-#]\\",
  "0'1.5 0+.",
  "0'1.5 1'a: 0'a;2.*.",
])("`%s` is correct", (source) => {
  outputOf("stable", source);
});
