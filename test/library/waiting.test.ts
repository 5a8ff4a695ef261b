import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { compile, Fault, run, runAsync } from "../../src/index.ts";
import { asyncWord, bytes, deferred, thrownBy, word } from "./helpers.ts";

const twice = asyncWord(["int"], ["int"], async (x) => x + x);
const never = asyncWord(0, 0, () => new Promise(() => {}));

const PROGRAMS = [
  ["fabris", "9 def down dup 0 equal then drop inc twice ret end drop dec down inc ret 100000 down"],
  ["fabris", "0 3 times 4 times inc twice loop loop"],
  ["fabris", "[ 1 2 3 ] list [ twice ] map [ add twice ] fold 5 [ _ twice ] dup call swap call"],
  ["fabris", "def from of n as do n twice yield n twice into n loop ret 1 from 4 times call loop free"],
  ["fabris", "dyn f def f twice ret 1 f [ twice twice ] as f 1 f 7 tor 1 twice r"],
  ["fabris", "0 200000 times inc dup 50000 mod 0 equal then drop twice else drop end loop"],
  ["sabr", "$f func $n set n 0 = if 1 else n 1 - f twice n + end end 20 f $i for 0 from 3 to i twice end"],
  ["sabr", '$f func 8 allot $p set p store "ab" puts 1 twice p fetch + end $f $g set 5 g exec'],
];

describe.each(ENGINE_NAMES)("on %s", (engine) => {
  test("a word may wait at any depth of calls, loops, blocks and generators", async () => {
    for (const [language, source] of PROGRAMS) {
      const expected = run(source, { language, engine: "switch", words: { twice: word(1, 1, (x) => [x + x]) } });
      expect(expected.fault).toBeUndefined();
      expect(await runAsync(source, { language, engine, words: { twice } }), source).toEqual(expected);
    }
  });

  test("a signal ends a wait, and the machine can be called again", async () => {
    const late = deferred();
    const words = { twice, late: asyncWord(0, 1, () => late.promise) };
    const machine = await compile("0 var n def stuck 5 into n\nlate into n ret def get n twice ret", {
      engine,
      words,
    }).startAsync();
    const controller = new AbortController();
    const call = machine.callAsync("stuck", [], { signal: controller.signal });
    controller.abort("bored");
    const fault = await call.catch((error) => error);
    expect([fault instanceof Fault, fault.message, fault.line, fault.cause]).toEqual([
      true,
      "the run was aborted",
      2,
      "bored",
    ]);
    const next = machine.callAsync("get");
    late.resolve([99]);
    expect([await next, await machine.callAsync("get")]).toEqual([[10], [10]]);
  });
});

test("the plain forms fault at a wait, and start nothing", () => {
  let calls = 0;
  const words = { f: asyncWord(0, 0, async () => calls++) };
  expect(run("1 dot\nf", { words })).toMatchObject({
    stdout: "1 ",
    fault: { message: "this run cannot wait for `f`", line: 2 },
  });
  expect(thrownBy(() => compile("def g f ret", { words }).start().call("g")).hint).toMatch(/callAsync/);
  expect([run("take", { stdin: async () => "" }).fault.message, calls]).toEqual([
    "this run cannot wait for the input",
    0,
  ]);
});

test("a rejection is the cause of a fault, and a word may also answer at once", async () => {
  const cause = new Error("no such row");
  const words = { f: asyncWord(["int"], ["int"], (x) => (x ? Promise.reject(cause) : 7)) };
  expect(await runAsync("0 f dot 1 f", { words })).toMatchObject({
    stdout: "7 ",
    fault: { message: "`f` failed: no such row", column: 11, cause },
  });
});

test("a signal that is aborted already lets nothing run", async () => {
  expect(await runAsync("1 dot", { signal: AbortSignal.abort() })).toMatchObject({
    stdout: "",
    fault: { message: "the run was aborted" },
  });
});

test("a timer's signal ends a loop whose promises are all settled already", async () => {
  const { fault } = await runAsync("1 do twice loop", { words: { twice }, signal: AbortSignal.timeout(1) });
  expect(fault.cause.name).toBe("TimeoutError");
});

test("the limits hold across waits, and the timeout ends one", async () => {
  expect((await runAsync("1 do twice loop", { words: { twice }, limits: { fuel: 10_000 } })).fault.limit).toBe("fuel");
  expect((await runAsync("never", { words: { never }, limits: { timeoutMs: 20 } })).fault.limit).toBe("time");
});

test("a word gets the run's signal, and its output comes before the wait", async () => {
  const { signal } = new AbortController();
  const seen = [];
  const words = {
    f: asyncWord(0, 0, async function () {
      seen.push(this.signal === signal);
    }),
  };
  await runAsync("1 dot f 2 dot", { words, signal, onStdout: (text) => seen.push(text) });
  expect(seen).toEqual(["1 ", true, "2 "]);
});

test("many runs wait at once, each on its own memory", async () => {
  const runs = Array.from({ length: 40 }, (_, at) =>
    runAsync(`${at} var n 3 times n twice into n loop n`, { words: { twice } }),
  );
  expect((await Promise.all(runs)).map(({ stack }) => stack[0])).toEqual(runs.map((_, at) => 8 * at));
});

test("a waiting machine takes no other call, and `dispose` ends its wait", async () => {
  const machine = compile("def stuck never ret def one 1 ret", { words: { never } }).start();
  const call = machine.callAsync("stuck");
  expect(() => machine.call("one")).toThrow("until its last `callAsync` has ended");
  await expect(machine.callAsync("one")).rejects.toThrow("until its last `callAsync` has ended");
  machine.dispose();
  await expect(call).rejects.toMatchObject({ name: "Fault", message: "the machine has been disposed of" });
});

describe("input", () => {
  test.each([
    ["fabris", "take-num take-num add dot", "46 "],
    ["sabr", "geti geti + puti", "46 "],
    ["stable", "^,^,^,^,", "12 3"],
  ])("may be a stream, or come from promises, in %s", async (language, source, stdout) => {
    const pieces = () => ["1", bytes(50), " 3", "4"];
    async function* stream() {
      yield "";
      yield* pieces();
    }
    const rest = pieces();
    for (const stdin of [stream(), async () => rest.shift()]) {
      expect(await runAsync(source, { language, stdin })).toMatchObject({ stdout, exitCode: 0 });
    }
  });

  test("loses nothing when a wait is aborted", async () => {
    const late = deferred();
    const pieces = ["12", late.promise];
    const machine = compile("def next take-num ret").start({ stdin: () => pieces.shift() });
    await expect(machine.callAsync("next", [], { signal: AbortSignal.timeout(5) })).rejects.toThrow("aborted");
    late.resolve("34 5");
    expect([await machine.callAsync("next"), machine.call("next")]).toEqual([[1234], [5]]);
  });

  test("that fails is a fault, and a stream that is left is closed", async () => {
    const { fault } = await runAsync("take", { stdin: () => Promise.reject(new Error("gone")) });
    const closed = deferred();
    async function* endless() {
      try {
        for (;;) yield "a";
      } finally {
        closed.resolve("closed");
      }
    }
    await runAsync("take", { stdin: endless() });
    expect([fault.message, await closed.promise]).toEqual(["stdin failed: gone", "closed"]);
  });
});
