import { describe, expect, test } from "vitest";
import { fabris } from "../../../src/languages/fabris/fabris.ts";
import {
  MOST_INSTRUCTIONS,
  MOST_MODULE_DEPTH,
  MOST_NESTING,
  MOST_RETURN_LOCALS,
} from "../../../src/languages/fabris/limits.ts";
import { MOST_SOURCE_LENGTH } from "../../../src/source/decode.ts";
import { runSource } from "../../run-source.ts";

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join("");

function outcome(text, options) {
  const { stdout, fault } = runSource("fabris", text, { engine: "switch", ...options });
  return fault?.message ?? stdout;
}

describe.each([
  ["conditionals", "1 then ", "end "],
  ["loops", "1 times ", "loop "],
  ["loops that read their counters", "1 times r tor ", "loop "],
  ["blocks", "[ ", "] call "],
])("nested %s", (_, open, close) => {
  const nested = (depth) => `${open.repeat(depth)} 7 dot ${close.repeat(depth)}`;
  test("1,000 deep are optimised", () => expect(outcome(nested(1000), { engine: "opt" })).toBe("7 "));
  test("many", () => expect(outcome(nested(MOST_NESTING))).toBe("7 "));
  test("too many", () => expect(outcome(nested(MOST_NESTING + 1))).toContain("nested more than 2000 deep"));
});

test.each([
  ["one end", "else", "end"],
  ["an end for each", "else", "end ".repeat(10_000)],
  ["elif", "elif", "end"],
])("a chain of 10,000 branches with %s", (_, link, ends) => {
  const chain = times(9_999, (at) => `${at} equal then ${at} neg ${link}\n`);
  const text = `def g ${chain} 0 then 0 else 1 ${ends} ret argc 9000 add g dot`;
  for (const engine of ["switch", "opt"]) expect(outcome(text, { engine })).toBe("-9001 ");
});

test.each([MOST_RETURN_LOCALS, MOST_RETURN_LOCALS + 1, 1000])("a return stack %i deep, in deep recursion", (depth) => {
  const text = `def g zero then ${"1 tor ".repeat(depth)} r ret end dec g inc ret 200000 g dot`;
  expect(outcome(text)).toBe("200001 ");
});

describe("macros", () => {
  test("many", () => {
    const chain = times(20_000, (at) => `macro m${at + 1} m${at} inc mend\n`);
    expect(outcome(`macro m0 0 mend ${chain} m20000 dot`)).toBe("20000 ");
  });

  test("that use themselves", () => {
    expect(outcome("macro a b mend macro b a mend a")).toMatch(/the macro `.` expands without end/);
  });

  test.each([
    ["nothing", ""],
    ["strings", `"${"x".repeat(100_000)}"`],
  ])("that double %s", (_, seed) => {
    const doublings = times(60, (at) => `macro m${at + 1} m${at} m${at} mend\n`);
    expect(outcome(`macro m0 ${seed} mend ${doublings} m60`)).toContain("macros expand to more than");
  });
});

test("too many captures", () => {
  const names = times(3000, (at) => `p${at} `);
  expect(outcome(`def g of ${names} as ${"[".repeat(1500)} ${names} ${"]".repeat(1500)} ret`)).toContain(
    "capture too many",
  );
});

test("modules that use one another, each read twice for its style", () => {
  const chain = (count) => {
    const module = (at) => [
      `m${at}.fabris`,
      `${at + 1 < count ? `use m${at + 1}` : ""} 0 then else 0 then else inc end end`,
    ];
    return { files: Object.fromEntries(Array.from({ length: count }, (_, at) => module(at))) };
  };
  expect(outcome("0 use m0 dot", chain(MOST_MODULE_DEPTH - 1))).toBe(`${MOST_MODULE_DEPTH - 1} `);
  expect(outcome("0 use m0 dot", chain(MOST_MODULE_DEPTH))).toContain("more than 200 deep");
});

describe("size", () => {
  test("16 MiB of source", () => {
    const line = '1 add "some text" drop2 -- a comment that makes this line as long as lines often are, in a program\n';
    const lines = Math.ceil((16 << 20) / line.length);
    expect(outcome(`0 ${line.repeat(lines)} dot`)).toBe(`${lines} `);
  });

  test("too much source", () => {
    const half = " ".repeat(MOST_SOURCE_LENGTH / 2);
    expect(outcome(`use a${half}`, { files: { "a.fabris": half } })).toContain("the program is too long");
  });

  test("too many instructions", () => {
    const text = "filter ".repeat(MOST_INSTRUCTIONS / 30);
    expect(() => fabris.compile({ name: "large", text }, {})).toThrow("the program is too large");
  });
});
