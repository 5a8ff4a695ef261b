// Memories are used again, and nothing of one run may reach the next.
import { afterEach, describe, expect, test, vi } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { compile, run, runAsync } from "../../src/index.ts";
import { asyncWord, deferred, watchMemories, word } from "./helpers.ts";

afterEach(() => vi.unstubAllGlobals());

/** Each test has a limit of its own, and so finds no memory that another has left. */
let stackCells = 20_000;
const freshLimits = () => ({ memoryBytes: 3 << 20, stackCells: stackCells++, callDepth: 2000 });

const SECRET = 0x5ec2e7;

/** Each leaves the secret in the stack, frames, variables, heap and buffers, and ends in its own way. */
const FABRIS_WRITER = `${SECRET} var v  def deep of a n as a n 0 more then drop a n dec deep else drop end ret
  v 300 deep  5 times v untake loop  v 1 then tor end  30 times 20000 alloc v swap store loop
  v [ _ ] drop  v dot  take drop  v v host`;
const WRITERS = [
  ...["", "0 0 div", "3 exit", "do loop", "do v loop", "do v 9999 alloc store loop"].map((end) => [
    "fabris",
    `${FABRIS_WRITER} ${end}`,
  ]),
  ["sabr", `$f func $n set ${SECRET} 800 allot store ${SECRET} n if n 1 - f end end 300 f getc host`],
  ["stable", `${SECRET}#####a:3999b:b! ^`],
];

describe.each(ENGINE_NAMES)("on %s", (engine) => {
  test("a memory goes back with every byte zero", () => {
    const made = watchMemories();
    for (const [language, source] of WRITERS) {
      const words = language === "stable" ? {} : { host: word(2, 1, () => [SECRET]) };
      const limits = { ...freshLimits(), fuel: 1e7 };
      const { fault } = run(source, { language, engine, words, limits, args: ["77"], stdin: "secret" });
      expect(fault?.report ?? "").toMatch(/^$|division|out of|overflow/);
      expect(new Int32Array(made.at(-1).buffer).findIndex(Boolean), source).toBe(-1);
    }
  });
});

test("runs and disposed machines share one memory, which then acts as a new one", () => {
  const [made, limits] = [watchMemories(), freshLimits()];
  const probes = ["8 alloc 100000 alloc depth", "70000 fetch", "take", "do 65536 alloc dot loop"];
  const fresh = probes.map((source) => run(compile(source).toBytes(), { limits }));
  made.length = 0;
  for (const [at, source] of probes.entries()) {
    run("2000000 alloc 1 2 3 4 untake", { limits, stdin: "abc" });
    compile("1000000 alloc").start({ limits }).dispose();
    expect(run(source, { limits })).toEqual(fresh[at]);
  }
  expect(made.length).toBeLessThanOrEqual(1);
});

test("bytecode never gets a used memory", () => {
  const [made, limits] = [watchMemories(), freshLimits()];
  for (const source of ["1", "1", compile("1").toBytes()]) run(source, { limits });
  expect(made).toHaveLength(2);
});

test.each(["9000000 alloc", "do 1 loop"])("a memory that has grown large is not kept: %s", (source) => {
  const [made, limits] = [watchMemories(), { stackCells: 50 * stackCells++ }];
  for (const each of [source, "1"]) run(each, { limits });
  expect(made).toHaveLength(2);
});

test("what is left of a run cannot reach the memory's next user", async () => {
  const limits = freshLimits();
  const [scopes, late] = [[], deferred()];
  const keep = word(0, 0, function () {
    scopes.push(this);
  });
  const slow = asyncWord(0, ["string"], function () {
    return scopes.push(this) && late.promise;
  });
  run("keep", { words: { keep }, limits });
  await runAsync("slow", { words: { slow }, limits: { ...limits, timeoutMs: 5 } });
  const disposed = compile("def f ret").start({ limits: { ...limits, fuel: 1000 } });
  const [f, { fuelUsed }] = [disposed.word("f", { inputs: 0, outputs: 0 }), disposed];
  disposed[Symbol.dispose]();
  disposed.dispose();

  const [next, other] = [0, 1].map(() =>
    compile("def top 8 alloc ret 1000 times loop").start({ limits: { ...limits, fuel: 9999 } }),
  );
  late.resolve("late");
  await late.promise;
  for (const left of [...scopes, disposed]) {
    expect(() => left.readBytes(256, 4)).toThrow("disposed of");
    expect(() => left.allocateString("x")).toThrow("disposed of");
    expect(() => left.call("f")).toThrow(/disposed of|has ended/);
  }
  expect(f).toThrow("disposed of");
  expect([scopes.length, disposed.fuelUsed, next.call("top")]).toEqual([2, fuelUsed, other.call("top")]);
});

test("a machine that a host word disposes of keeps its memory until the call has ended", () => {
  const limits = freshLimits();
  const quit = word(0, 1, () => {
    machine.dispose();
    return run("8 8 8 9", { limits }).stack.slice(-1);
  });
  const machine = compile("def f 1 2 quit ret", { words: { quit } }).start({ limits });
  expect(machine.call("f")).toEqual([1, 2, 9]);
  expect(() => machine.call("f")).toThrow("disposed of");
});
