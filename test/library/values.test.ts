import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { compile, run, runAsync } from "../../src/index.ts";
import { asyncWord, bytes, thrownBy, word } from "./helpers.ts";

const ALL_TYPES = ["int", "bool", "float", "string", "bytes"];

describe("typed values", () => {
  test.each([
    ["fabris", "100 tof def f pass ret", -7],
    ["sabr", "$f func pass_ end", -7n],
  ])("go through the program to the host and back, in %s", (language, source, int) => {
    const seen = [];
    const pass = word(ALL_TYPES, ALL_TYPES, (...values) => seen.push(values) && values);
    const machine = compile(source, { language, words: { pass, pass_: pass } }).start();
    const f = machine.word("f", { inputs: ALL_TYPES, outputs: ALL_TYPES });
    const rows = [
      [int, true, 0.29, "Zoë 😀", bytes(0, 255)],
      [int, false, -1.5, "", bytes()],
    ];
    expect([rows.map((row) => f(...row)), seen]).toEqual([rows, rows]);
  });

  test("are what the language itself has", () => {
    const half = word(["float"], ["float"], (x) => x / 2);
    expect(run("5 half dot 1000 tof 1.5 half fdot", { words: { half } }).stdout).toBe("3 0.750 ");
    expect(run("3.0 half putf", { language: "sabr", words: { half } }).stdout).toBe("1.500000 ");
    const echo = word(["string"], ["string", "bool"], (text) => [`${text}!`, true]);
    expect(run('"é" echo dot drop print', { words: { echo } }).stdout).toBe("-1 é!");
    expect(run('"é" echo puti puts', { language: "sabr", words: { echo } }).stdout).toBe("-1 é!");
    const stable = compile("{A}", { language: "stable" }).start();
    expect(stable.word("A", { inputs: ["float"], outputs: ["int"] })(1.5)).toBe(0x3fc00000);
  });

  test("of a word that waits come as a promise", async () => {
    const words = { find: asyncWord(["string"], ["string"], async (key) => key.toUpperCase()) };
    const look = compile("def look find ret", { words })
      .start()
      .word("look", { inputs: ["string"], outputs: ["string"], async: true });
    expect(await look("pi")).toBe("PI");
  });

  test("that the program gets wrong are its faults", () => {
    const words = { show: word(["string"], [], () => {}) };
    expect(run("\n5 9 show", { words }).fault).toMatchObject({
      line: 2,
      message: expect.stringContaining("outside memory"),
    });
    const machine = compile("\ndef two 5 9 ret").start();
    const faultOf = (outputs) => thrownBy(machine.word("two", { inputs: [], outputs }));
    expect(faultOf(["int"])).toMatchObject({
      name: "Fault",
      line: 2,
      message: "`two` should leave 1 cell, but it left 2",
    });
    expect(faultOf(["bytes"])).toMatchObject({ name: "Fault", message: expect.stringContaining("outside memory") });
  });
});

describe("strings need no freeing", () => {
  const limits = { memoryBytes: 1 << 16 };
  const name = word(["int"], ["string"], (n) => `name ${n} `.repeat(10));

  test.each([
    ["fabris", "20000 times 1 name drop drop loop"],
    ["sabr", "$i for 0 from 20000 to i name drop end"],
  ])("when a host word gives them, in %s", (language, source) => {
    expect(run(source, { language, words: { name }, limits }).fault).toBeUndefined();
  });

  test("as arguments, nor as results that the program has allocated", () => {
    const machine = compile(
      'use string def greet of a n as "Hello, " a n concat ret def fixed drop drop "fixed" ret',
    ).start({ limits });
    const [greet, fixed] = ["greet", "fixed"].map((each) =>
      machine.word(each, { inputs: ["string"], outputs: ["string"] }),
    );
    for (let round = 0; round < 5000; round++)
      expect(greet(`Zoë ${round}`) + fixed("")).toBe(`Hello, Zoë ${round}fixed`);
    for (let round = 0; round < 5; round++) expect(fixed("x".repeat(50_000))).toBe("fixed");
  });

  test.each(ENGINE_NAMES)("and last wherever the program keeps them, on %s", (engine) => {
    const source = `0 var kept  0 var cell  0 var block
      def churn 40000 times 9 name drop drop loop ret
      def say 7 print ret
      def in-local of a as churn a say ret
      1 name drop into kept
      9 alloc 1 add into cell  2 name drop cell store
      3 name drop [ _ say ] into block
      4 name drop 5 add  5 name drop tor  6 name drop in-local
      r say  5 sub say  block call  cell fetch say  kept say`;
    const { stdout, fault } = run(source.replace("40000", engine === "opt" ? "40000" : "1000"), {
      engine,
      words: { name },
      limits,
    });
    expect([stdout, fault]).toEqual(["name 6 name 5 name 4 name 3 name 2 name 1 ", undefined]);
  });

  test("and in a loop that is hot enough to be compiled", () => {
    const source = "0 2000 times 1 name drop  50 times 9 name drop drop 40 times loop loop  6 hash add loop";
    expect(run(source, { words: { name }, limits }).stack).toEqual(run('"name 1" hash 2000 mul').stack);
  });

  test("also from one call to the next, and across a call back", () => {
    const repeat = word(2, 0, function (count, block) {
      for (let round = 0; round < count; round++) this.call(block);
    });
    const source = `0 var kept  def keep drop into kept ret  def get kept 6 ret
      def churn 1 name 3000 [ 9 name drop drop ] repeat drop 6 ret`;
    const machine = compile(source, { words: { name, repeat } }).start({ limits });
    machine.word("keep", { inputs: ["string"], outputs: [] })("secret");
    const text = (each) => machine.word(each, { inputs: [], outputs: ["string"] })();
    expect(["get", "churn", "churn", "get"].map(text)).toEqual(["secret", "name 1", "name 1", "secret"]);
  });

  test("but the program may free them, and the host's own blocks stay", () => {
    const machine = compile("def own 3000 times 1 name drop free 70 alloc free loop ret def same ret", {
      words: { name },
    }).start({ limits });
    const cells = machine.allocateString("mine");
    const same = machine.word("same", { inputs: 2, outputs: ["string"] });
    expect([same(...cells), machine.call("own"), machine.readString(...cells)]).toEqual(["mine", [], "mine"]);
    machine.free(cells[0]);
  });

  test("and too many that are kept meet the limit", () => {
    expect(run("do 1 name loop", { words: { name }, limits }).fault).toMatchObject({ limit: "memory", column: 6 });
  });
});

test("each machine has its context", () => {
  const program = compile("def who tenant ret", {
    words: {
      tenant: word(0, 1, function () {
        return [this.context.id];
      }),
    },
  });
  expect([1, 2].map((id) => program.start({ context: { id } })).map((machine) => machine.call("who"))).toEqual([
    [1],
    [2],
  ]);
});

test("a host word wins over Sabr's macros, and cannot pass unnoticed for one of its core words", () => {
  const options = (name) => ({ language: "sabr", words: { [name]: word(0, 1, () => [7]) } });
  expect([run("at", options("at")).stack, run("space", options("space")).stack]).toEqual([[7n], [7n]]);
  expect(run("1 dup", options("dup")).fault).toMatchObject({
    column: 3,
    message: expect.stringContaining("word of the language"),
  });
});

describe.each(ENGINE_NAMES)("calls back on %s", (engine) => {
  const apply = word(2, 1, function (x, target) {
    return this.call(target, [x]);
  });
  const byName = (name) =>
    word(0, 0, function () {
      this.call(name);
    });
  const attempt = word(1, ["string"], function (block) {
    return thrownBy(() => this.call(block)).message;
  });

  test("reach words, blocks and closures, and leave the caller's stack and locals alone", () => {
    const source = `0 var n  def bump n inc into n ret  def square dup mul ret
      def f of a as 11 tor 22  a ref square apply  a [ a add ] apply  a [ [ depth add ] apply ] apply  r a ret
      3 f  50000 times n drop poke loop n`;
    const result = run(source, { engine, words: { apply, poke: byName("bump") } });
    expect([result.fault, result.stack]).toEqual([undefined, [22, 9, 6, 4, 11, 3, 50_000]]);
  });

  test("reach Sabr's funcs, by name and by id, and leave the caller's memory alone", () => {
    const source = `$g func 8 allot $q set q store q fetch 2 * end  $h func 5 g drop end
      $f func 8 allot $p set 7 p store poke 4 $g apply p fetch end f`;
    expect(run(source, { engine, language: "sabr", words: { apply, poke: byName("h") } }).stack).toEqual([8n, 7n]);
  });

  test("pass a fault on as it is, or catch it", () => {
    const words = { apply, attempt };
    expect(run("1 [\n0 div ] apply", { engine, words }).fault).toMatchObject({ message: "division by zero", line: 2 });
    expect(run("1 2 [ drop ] attempt print", { engine, words })).toMatchObject({
      stdout: expect.stringMatching(/^stack underflow/),
      stack: [1, 2],
    });
    expect(run("1 2 apply", { engine, words }).fault).toMatchObject({
      message: "a reference was needed, but 2 is none",
      column: 5,
    });
  });

  test("cannot escape a limit or an exit", () => {
    const options = { engine, words: { attempt, again: byName("f") }, limits: { fuel: 100_000 } };
    expect(run("do [ do loop ] attempt drop drop loop", options).fault.limit).toBe("fuel");
    expect(run("[ 3 exit ] attempt print", options)).toEqual({ stdout: "", stderr: "", stack: [], exitCode: 3 });
    expect(run("def f again ret f", options).fault.limit).toBe("stack");
  });
});

test("a word may call back after it has waited, but not after it has ended, and the code that it calls cannot wait", async () => {
  let scope: object;
  const later = asyncWord(1, 1, async function (block) {
    scope = await this;
    return this.call(block);
  });
  const machine = compile("def f [ 5 ] later ret", { words: { later } }).start();
  expect(await machine.callAsync("f")).toEqual([5]);
  expect(() => scope.call("f")).toThrow("only until it has ended");
  expect((await runAsync("[ [ 5 ] later ] later", { words: { later } })).fault.message).toMatch(
    /cannot wait for `later`/,
  );
});
