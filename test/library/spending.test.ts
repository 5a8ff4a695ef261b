// Every way in which a program spends time, memory or output meets a limit. The clock is a fake, which ticks each time
// that it is read: so a timeout shows that the work looks at the clock, however fast the computer is.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { check, compile, Fault, run } from "../../src/index.ts";
import { watchMemories, word } from "./helpers.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

function fakeClock(clock, tickMs) {
  let ticks = 0;
  vi.spyOn(clock, "now").mockImplementation(() => tickMs * ticks++);
}

const words = {
  text: word(["int"], ["string"], (length) => "x".repeat(Number(length))),
  size: word(["string"], ["int"], (text) => text.length),
  back: word(1, 0, function (target) {
    this.call(target);
  }),
};

/** Each spends a little of something, by the number N. A program repeats some of them without end. */
const SPENDERS = {
  fabris: {
    wrap: (body) =>
      `use string use memory use array use io def down dup 0 more then drop dec down inc ret end drop ret do ${body} loop`,
    pieces: [
      ...["N times 1 loop", "N down drop", "N times 1 untake loop", "N [ _ ] drop"],
      ...[
        "N alloc drop",
        "N alloc N hash drop",
        "N alloc N 7 fill",
        "8 alloc N resize drop",
        "new-array N times 1 over append loop drop",
      ],
      ...[
        "N dot drop",
        "N alloc N print",
        "N alloc N 2 write",
        "sprint",
        "depth reverse",
        "take drop",
        "read-line drop drop",
      ],
      ...["N text", "N text size drop", "[ N down drop ] back", 'N alloc N "f" write-file drop'],
    ],
  },
  sabr: {
    wrap: (body) =>
      `io #import $down func dup if 1 - down 1 + end end $one func 9 down drop end "w" "f" open $file set loop ${body} end`,
    pieces: [
      ...[
        "1",
        "N down drop",
        "N allot drop",
        "N alloc drop",
        "N puti",
        "show",
        '1 "%Nd" printf',
        "1.5 putf",
        "gets drop",
      ],
      ...[
        '1 "%Nd" file File.printf',
        '"w" "g" open drop',
        "N text",
        "N text size drop",
        "$one back",
        "99 { x #echo } #while",
      ],
    ],
  },
  stable: {
    wrap: (body) => `{Da;[a-D]}1[${body} 1]`,
    pieces: ["1", "Na:D", "N.", '"text"', "^\\"],
  },
};

const programs = fc.constantFrom(...Object.keys(SPENDERS)).chain((language) => {
  const { wrap, pieces } = SPENDERS[language];
  const piece = fc.tuple(fc.constantFrom(...pieces), fc.constantFrom(1, 30, 2000, 90_000));
  return fc.array(piece, { minLength: 1, maxLength: 3 }).map((chosen) => ({
    language,
    source: wrap(chosen.map(([text, size]) => text.replaceAll("N", size)).join(" ")),
  }));
});

const anyLimits = fc.record({
  fuel: fc.integer({ min: 0, max: 300_000 }),
  outputBytes: fc.integer({ min: 0, max: 100_000 }),
  memoryBytes: fc.integer({ min: 0, max: 1 << 20 }),
  stackCells: fc.constantFrom(0, 40, 5000),
  callDepth: fc.constantFrom(0, 10, 3000),
});

/** The buffers, code and other areas whose sizes no limit sets. */
const FIXED_BYTES = 5 << 20;

test("a program that spends without end stops at a limit, and within all of them", () => {
  const made = watchMemories();
  const seen = new Set();
  const holds = ({ language, source }, limits, engine) => {
    made.length = 0;
    let written = 0;
    const count = (_, bytes) => {
      written += bytes.length;
    };
    const options = { language, engine, limits, words: language === "stable" ? {} : words, files: {} };
    const { fault, files } = run(source, {
      ...options,
      stdin: () => "a line\n".repeat(99),
      onStdout: count,
      onStderr: count,
    });
    expect([fault instanceof Fault, fault.line, fault.limit], fault.report).toEqual([true, 1, expect.any(String)]);
    seen.add(fault.limit);
    expect(written).toBeLessThanOrEqual(limits.outputBytes);
    expect(Object.values(files).reduce((sum, { length }) => sum + length, 0)).toBeLessThanOrEqual(limits.memoryBytes);
    const stackBytes = 3 * 8 * limits.stackCells + 256 * limits.callDepth;
    for (const { buffer } of made)
      expect(buffer.byteLength).toBeLessThanOrEqual(FIXED_BYTES + limits.memoryBytes + stackBytes);
  };
  fc.assert(fc.property(programs, anyLimits, fc.constantFrom(...ENGINE_NAMES), holds), {
    seed: 15,
    numRuns: 150,
    endOnFailure: true,
  });
  expect([...seen].sort()).toEqual(["fuel", "memory", "output", "stack"]);
});

const BULK_BYTES = 24 << 20;

test.each([
  ...["hash", "upper", "lower", "split", "strip", '"x" index', '"x" arein', "'x' haschar", "'x' split-on", "1 fill"],
  ...["dup2 compare", "dup2 same", "over inc swap dec copy"],
  ...["8 alloc drop inc resize", "swap free 8 sub alloc"],
])("the timeout stops one word on many bytes: %s", (work) => {
  const machine = compile(`use string use memory def block alloc ret def work ${work} ret`, {
    engine: "switch",
  }).start();
  const [address] = machine.call("block", [BULK_BYTES]);
  fakeClock(performance, 1);
  expect(() => machine.call("work", [address, BULK_BYTES], { limits: { timeoutMs: 2.5 } })).toThrow(/^out of time/);
});

test("a copy that looks at the clock moves overlapping bytes as any other", () => {
  const source = `use memory 3000000 alloc var a  2999 times r dup tor dup 1000 mul a add store loop
    a a 5 add 2900000 copy  a 3000000 hash  a 77 add a 2900000 copy  a 3000000 hash`;
  const { stack } = run(source);
  expect([stack.length, run(source, { limits: { timeoutMs: 1e6 } }).stack]).toEqual([2, stack]);
});

const doubling = (define) => Array.from({ length: 30 }, (_, at) => define(`m${at + 1}`, `m${at} m${at}`)).join("\n");
const names = (count) => Array.from({ length: count }, (_, at) => `p${at}`).join(" ");

test.each([
  ["fabris", `macro m0 1 drop mend ${doubling((name, body) => `macro ${name} ${body} mend`)} m30`],
  ["fabris", `def f of ${names(600)} as ${"1 yield ".repeat(600)} ret`],
  ["sabr", "100000000 { 1 drop 1 drop 1 drop } #while"],
])("compiling and checking a short text that grows meet the limits: %#", (language, source) => {
  const messagesUnder = (limits) => [
    run(source, { language, limits }).fault.message,
    check(source, { language, limits }).diagnostics[0].message,
  ];
  for (const message of messagesUnder({ memoryBytes: 1 << 20 })) expect(message).toMatch(/^out of memory/);
  fakeClock(Date, 100);
  for (const message of messagesUnder({ timeoutMs: 1 })) expect(message).toMatch(/^out of time/);
});
