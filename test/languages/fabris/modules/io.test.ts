import { expect, test } from "vitest";
import { runSource } from "../../../run-source.ts";
import { run } from "../run.ts";

const output = (text, stdin, options) => {
  const { stdout, fault } = run(`use io ${text}`, { stdin, ...options });
  return fault?.message ?? stdout;
};

/** Gives its input one byte at a time, as a slow pipe may. */
function trickling(text) {
  const bytes = new TextEncoder().encode(text);
  let at = 0;
  const read = (into) => {
    if (at === bytes.length) return 0;
    into[0] = bytes[at++];
    return 1;
  };
  return { host: { read } };
}

test("numbers are printed bare, or padded", () => {
  expect(output("-5 put-num cr 42 5 put-padded -42 4 put-padded 123 2 put-padded 7 -2147483648 put-padded")).toBe(
    "-5\n   42 -421237",
  );
});

const NUMBERS = "do if has-num not then break end take-num dot drop loop read-all print";
const LINES = 'do read-line if negative then drop2 break end "<" print print ">" print loop read-line nip dot';

test.each([
  [" 1\n-2\t+3 \n", "1 -2 3 "],
  ["", ""],
  ["4 x5", "4 x5"],
  ["4 - 5", "4 - 5"],
  ["4-", "4 -"],
  ["\uff21", "\uff21"],
  ["\ufefe", "\ufefe"],
])("has-num on %j reads only white space", (stdin, expected) => {
  expect(output(NUMBERS, stdin)).toBe(expected);
});

test.each(["1 2\n\n-3\n", "\ufeff1 2\r\n\r\n-3\r\n", "1 2\n\n-3", "\ufeff1 2\r\n\r\n-3"])(
  "%j reads as clean text",
  (text) => {
    const all = `1 2\n\n-3${text.endsWith("\n") ? "\n" : ""}`;
    for (const [program, expected] of [
      [NUMBERS, "1 2 -3 "],
      [LINES, "<1 2><><-3>-1 "],
      ["read-all over tor print r free", all],
    ]) {
      expect(output(program, text)).toBe(expected);
      expect(runSource("fabris", `use io ${program}`, trickling(text)).stdout).toBe(expected);
    }
  },
);

test("the ways to read take turns on one input", () => {
  const text = "take-num dot read-line print take emit 'x' untake read-line print 'y' untake read-all print";
  expect(output(text, "12 ab\ncd\r\nef\r")).toBe("12  abcxdyef\r");
});

test("a line and the whole input may be longer than any buffer", () => {
  const line = "0123456789".repeat(20_000);
  expect(output("read-line print read-all print", `${line}\r\n${line}\r\n${line}`)).toBe(`${line}${line}\n${line}`);
});

test("read-all leaves data with a 0 in it as it is", () => {
  expect(output("read-all print", "a\0\r\n")).toBe("a\0\r\n");
});
