// Each limit just under and just over, on every engine.
import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { compile, run } from "../../src/index.ts";
import { MOST_COLLECTED_BYTES, Sink } from "../../src/library/output.ts";
import { STACK_CELLS } from "../../src/runtime/limits.ts";
import { LEAST_COMPILE_MS } from "../../src/source/deadline.ts";
import { decodeSource, MOST_SOURCE_LENGTH } from "../../src/source/decode.ts";
import { folderWith, runCommand } from "../command.ts";

/** The message of the call's fault, or else its results. */
function attempt(machine, word, ...args) {
  try {
    return machine.call(word, args);
  } catch (fault) {
    return fault.message;
  }
}

const WORDS = `
  def rounds 0 swap times inc loop ret
  def say times 65 emit loop ret
  def pile times 1 loop depth tor r dup tor ndrop r ret
  def down dup 0 equal then drop ret end drop dec down inc ret
  def tail dup 0 equal then drop ret end drop dec tail ret
  def claim alloc free ret
  def spin do loop ret
  def wait do pause loop ret`;

describe.each(ENGINE_NAMES)("on %s", (engine) => {
  let pauses = 0;
  const pause = () => {
    pauses++;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  };
  const program = compile(WORDS, { engine, words: { pause: { inputs: 0, outputs: 0, run: pause } } });

  test("a call needs the same fuel each time, to the unit", () => {
    const isEnough = (fuel) => Array.isArray(attempt(program.start({ limits: { fuel } }), "rounds", 100_000));
    let [tooLittle, enough] = [100_000, 2_000_000];
    while (enough - tooLittle > 1) {
      const middle = (tooLittle + enough) >> 1;
      if (isEnough(middle)) enough = middle;
      else tooLittle = middle;
    }
    const [under, over] = [enough, tooLittle].map((fuel) => program.start({ limits: { fuel } }));
    for (let call = 0; call < 3; call++) {
      expect(attempt(under, "rounds", 100_000)).toEqual([100_000]);
      expect(attempt(over, "rounds", 100_000)).toBe(`out of fuel: the limit is ${tooLittle}`);
    }
  });

  test("time ends a tight loop, and one that waits in the host", () => {
    expect(attempt(program.start({ limits: { timeoutMs: 60_000 } }), "rounds", 1e6)).toEqual([1e6]);
    const machine = program.start({ limits: { timeoutMs: 25 } });
    expect(attempt(machine, "spin")).toBe("out of time: the limit is 0.025 s");
    expect(attempt(machine, "wait")).toBe("out of time: the limit is 0.025 s");
    expect(pauses).toBeLessThanOrEqual(3);
  });

  test("output stops at the byte", () => {
    const machine = program.start({ limits: { outputBytes: 70_000 } });
    expect([attempt(machine, "say", 70_000), machine.takeOutput().stdout.length]).toEqual([[], 70_000]);
    expect(attempt(machine, "say", 70_001)).toBe("too much output: the limit is 70000 bytes");
    expect(machine.takeOutput().stdout).toHaveLength(70_000);
  });

  test.each([
    [1 << 20, { memoryBytes: 1 << 20 }],
    [1 << 30, {}],
  ])("memory ends at %i bytes", (bytes, limits) => {
    const machine = program.start({ limits });
    expect(attempt(machine, "claim", bytes)).toMatch(/^out of memory/);
    expect(attempt(machine, "claim", bytes - 1024)).toEqual([]);
  });

  test("the stack, and the depth of calls", () => {
    const machine = program.start();
    expect(attempt(machine, "pile", STACK_CELLS - 2)).toEqual([STACK_CELLS - 2]);
    expect(attempt(machine, "pile", STACK_CELLS + 1)).toBe("stack overflow");
    expect(attempt(machine, "down", 200_000)).toEqual([200_000]);
    expect(attempt(machine, "down", -1)).toBe("calls are nested too deep");
    expect(attempt(machine, "tail", 3_000_000)).toEqual([0]);
  });

  test("Sabr and STABLE nest calls as deep, and meet each limit", () => {
    const sabr = (source, limits) => run(source, { engine, language: "sabr", limits });
    const stable = (source, limits) => run(source, { engine, language: "stable", limits });
    expect(sabr("$f func dup if -- f ++ end end 200000 f").stack).toEqual([200_000n]);
    expect(stable("{F#(1-F1+)}200000F").stack).toEqual([200_000]);
    const outcomes = [
      sabr("$f func f 1 end f"),
      stable("{FF1}F"),
      sabr("loop end", { fuel: 1000 }),
      stable("1[#]", { timeoutMs: 10 }),
      sabr("loop 0.5 putf end", { outputBytes: 100 }),
      sabr("loop 1000 allot drop end", { memoryBytes: 1 << 20 }),
      stable("1.", { memoryBytes: 1000 }),
    ];
    expect(outcomes.map(({ fault }) => fault.limit ?? fault.message)).toEqual([
      ...["stack", "stack"],
      ...["fuel", "time", "output", "memory", "memory"],
    ]);
  });
});

describe("work on many bytes takes fuel by their number", () => {
  const FUEL = 5000;

  /** Each is given a block of `size` bytes, and an eighth as many items under it. */
  const fabris = [
    ...["print", "hash", "upper", "lower", "split", '"x" index', '"x" contains', "8 alloc drop 2 mul resize"],
    ...["swap free alloc", "drop2 depth reverse", "drop2 depth push", "sprint", "'x' haschar", '"x" arein'],
  ].map((work) => ["fabris", `def work ${work} ret`]);
  const sabr = ["drop puts", "drop stdout File.puts", "drop printf", 'drop "%s" printf', "show"].map((work) => [
    "sabr",
    `io #import $work func ${work} end`,
  ]);

  test.each([...fabris, ...sabr])("%s: %s", (language, source) => {
    const program = compile(source, { language });
    const outcome = (size) => {
      const machine = program.start({ limits: { fuel: FUEL } });
      const [address] = machine.allocateString("a".repeat(language === "sabr" ? size / 8 : size));
      return attempt(machine, "work", ...new Array(size / 8).fill(1), address, size);
    };
    expect(outcome(80)).toBeInstanceOf(Array);
    expect(outcome(80_000)).toBe(`out of fuel: the limit is ${FUEL}`);
  });
});

describe("compiling", () => {
  test("a source may be as long as the limit, and no longer", () => {
    const longest = " ".repeat(MOST_SOURCE_LENGTH);
    expect(decodeSource("x", longest).text).toHaveLength(MOST_SOURCE_LENGTH);
    for (const language of ["fabris", "sabr", "stable"]) {
      expect(run(`${longest} `, { language }).fault.message).toBe("the program is too long: the limit is 32 MiB");
    }
    const half = longest.slice(MOST_SOURCE_LENGTH / 2);
    expect(run(`use m 1${half}`, { modules: { "m.fabris": half.slice(7) } }).stack).toEqual([1]);
    expect(run(`use m 1${half}`, { modules: { "m.fabris": half } }).fault.message).toMatch(/too long/);
  });

  test.each([
    ["fabris", "1 drop ".repeat(4e6)],
    ["sabr", "1 drop ".repeat(4e6)],
    ["stable", "1\\".repeat(4e6)],
  ])("the timeout ends it in %s", (language, source) => {
    const { fault } = run(source, { language, limits: { timeoutMs: 1 } });
    expect([fault.limit, fault.message]).toEqual([
      "time",
      `out of time: compiling has taken more than ${LEAST_COMPILE_MS / 1000} s`,
    ]);
  });
});

test("collected output has a bound of its own", () => {
  const sink = new Sink("onStdout");
  sink.write(new Uint8Array(MOST_COLLECTED_BYTES));
  expect(() => sink.write(new Uint8Array(1))).toThrow("too much output: without onStdout");
});

test.each([
  ["--fuel", "1000", "do loop", "out of fuel: the limit is 1000"],
  ["--timeout", "0.05", "do loop", "out of time: the limit is 0.05 s"],
  ["--max-memory", "1", "1048576 alloc", "out of memory"],
  ["--max-output", "2", '"abc" print', "too much output: the limit is 2 bytes"],
])("the command has %s", (flag, value, source, message) => {
  const { status, stderr } = runCommand("fabris", [flag, value, "a.fabris"], {
    cwd: folderWith({ "a.fabris": source }),
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`error: ${message}`)]);
});
