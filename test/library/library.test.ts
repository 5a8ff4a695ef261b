import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import * as library from "../../src/index.ts";
import { compile, Fault, run } from "../../src/index.ts";

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

const word = (inputs, outputs, run) => ({ inputs, outputs, run });
const bytes = (...values) => Uint8Array.from(values);

test("the library exports just these", () => {
  expect(Object.keys(library).sort()).toEqual(["Fault", "check", "compile", "run"]);
});

describe("run", () => {
  test.each([
    ["fabris", "6 7 mul dot", "42 ", [42]],
    ["sabr", "6 7 * dup puti 1 62 <<", "42 ", [42n, 1n << 62n]],
    ["stable", "6 7*#.", "42", [42]],
  ])("runs %s", (language, source, stdout, stack) => {
    expect(run(source, { language })).toEqual({ stdout, stderr: "", stack, exitCode: 0 });
  });

  test("gives the status that the command would", () => {
    expect(run('"bye" 2 write 1 259 exit')).toEqual({ stdout: "", stderr: "bye", stack: [], exitCode: 3 });
  });

  test("reports a fault, with the output before it", () => {
    const { stdout, exitCode, fault } = run("def f 0 div ret\n1 dot f", { file: "a.fabris" });
    expect([stdout, exitCode, fault instanceof Fault]).toEqual(["1 ", 1, true]);
    expect(fault).toMatchObject({ message: "division by zero", file: "a.fabris", line: 1, column: 9 });
    expect(fault.report).toMatch(/^a.fabris:1:9: error: division by zero\n.*at the top level \(a.fabris:2:7\)\n$/s);
    expect(Object.keys(fault).sort()).toEqual(["column", "file", "hint", "limit", "line", "name", "report"]);
  });

  test("reports a mistake in the source, in a module too", () => {
    expect(run("dupp").fault).toMatchObject({ line: 1, hint: "did you mean `dup`?" });
    expect(run("use m", { modules: { "m.fabris": "\nnope" } }).fault).toMatchObject({ file: "m.fabris", line: 2 });
    expect(run(bytes(0x31, 0x20, 0xe9)).fault).toMatchObject({ message: "this is not valid UTF-8 text", column: 3 });
  });

  test("takes arguments and modules", () => {
    const modules = { "lib/a.fabris": "use b", "b.fabris": "def second 2 argv ret" };
    expect(run("use a second print 0 argv print", { file: "lib/x", modules, args: ["1", "é"] }).stdout).toBe("élib/x");
    expect(run(":m #import f", { language: "sabr", modules: { "m.sabrc": "$f func 5 end" } }).stack).toEqual([5n]);
    expect(run("a;b;+", { language: "stable", args: ["40", "2"] }).stack).toEqual([42]);
  });

  test("reaches no file", () => {
    expect(run('io #import "r" "package.json" open', { language: "sabr" }).stack).toEqual([0n]);
  });
});

describe("streams", () => {
  const CAT = "do take negative then drop break end emit loop";

  test("input is a string or bytes, of any length", () => {
    const long = "é\n".repeat(100_000);
    expect(run(CAT, { stdin: long }).stdout).toBe(long);
    expect(run("take take take", { stdin: bytes(0, 255) }).stack).toEqual([0, 255, -1]);
  });

  test("output comes line by line, and before each wait for input", () => {
    const events = [];
    const pieces = ["a\nb", bytes(99), null];
    const stdin = () => events.push("read") && pieces.shift();
    const { stdout } = run(`"? " print ${CAT}`, { stdin, onStdout: (text) => events.push(text) });
    expect([stdout, events]).toEqual(["", ["? ", "read", "a\n", "b", "read", "c", "read"]]);
  });

  test("a listener gets the bytes as written, and whole characters", () => {
    const pieces = [];
    const onStdout = (text, raw) => pieces.push([text, [...raw]]);
    const words = { pause: word(0, 0, () => void pieces.push("word")) };
    run("0xc3 emit pause 0xa9 emit", { onStdout, words });
    expect(pieces).toEqual([["", [0xc3]], "word", ["é", [0xa9]]]);
  });

  test("a machine's output is taken piece by piece", () => {
    const machine = compile('"top" print def say dot ret').start();
    machine.call("say", [1]);
    expect([machine.takeOutput().stdout, machine.takeOutput().stdout]).toEqual(["top1 ", ""]);
  });

  test.each(["onStdout", "onStderr", "stdin"])("what %s throws is the cause of a fault", (name) => {
    const cause = new Error("gone");
    const fail = () => {
      throw cause;
    };
    const { fault } = run('take "a" 2 write "b" print', { [name]: fail });
    expect([fault.message, fault.cause]).toEqual([`${name} failed: gone`, cause]);
  });
});

describe.each(ENGINE_NAMES)("calls on %s", (engine) => {
  test("in every language", () => {
    const words = { scale: word(1, 1, (x) => [x + x]) };
    const area = compile("def area of w h as w h mul scale ret", { engine, words });
    expect([area.words, area.start().call("area", [3, 4])]).toEqual([["area"], [24]]);
    const sabr = compile("$area func * scale end", { engine, words, language: "sabr" }).start();
    expect(sabr.call("area", [1n << 40n, 4])).toEqual([1n << 43n]);
    expect(compile("{A*}", { engine, language: "stable" }).start().call("A", [3, 4])).toEqual([12]);
  });

  test("a machine outlives every kind of fault", () => {
    const cause = { not: "an error" };
    const source = `0 var n  def next n inc into n n ret
      def deep deep 1 add ret  def flood do 1 loop ret  def spin do loop ret  def loud do 65 emit loop ret
      def stray -1 fetch ret  def hog do 100000 alloc drop loop ret  def ask 1 tor host ret  def quit 7 exit ret`;
    const host = word(0, 0, () => {
      throw cause;
    });
    const limits = { fuel: 2e7, outputBytes: 10, memoryBytes: 1 << 20 };
    const machine = compile(source, { engine, words: { host } }).start({ limits });
    const faults = ["deep", "flood", "spin", "loud", "stray", "hog", "ask"].map((name, index) => {
      const fault = thrownBy(() => machine.call(name));
      expect([fault instanceof Fault, machine.call("next")]).toEqual([true, [index + 1]]);
      return fault;
    });
    expect(faults.map(({ limit }) => limit).join()).toBe(",,fuel,output,,memory,");
    expect(faults.at(-1)).toMatchObject({ message: "`host` failed", line: 3, cause });
    expect([machine.call("quit"), machine.exitCode]).toEqual([[], 7]);
    expect([machine.call("next"), machine.exitCode]).toEqual([[8], undefined]);
  });

  test("a variable that the top level never set is not taken for a constant", () => {
    const program = compile("argc 1 more then 0 exit end drop 5 var x def get x ret", { engine });
    expect([program.start({ args: ["stop"] }).call("get"), program.start().call("get")]).toEqual([[0], [5]]);
    expect(compile("{Ga;}0 11'5a:", { engine, language: "stable" }).start().call("G")).toEqual([0]);
  });
});

describe("machines", () => {
  const counter = compile("0 var n def next n inc into n n ret def same ret 1 2");

  test("are independent, and a call sees only its arguments", () => {
    const machines = Array.from({ length: 300 }, () => counter.start());
    machines[0].call("next");
    expect(machines.map((machine) => machine.call("next")[0])).toEqual([2, ...new Array(299).fill(1)]);
    expect(machines[0].stack).toEqual([1, 2]);
  });

  test("can be started by the thousand", () => {
    for (let count = 0; count < 1000; count++) expect(counter.start().stack).toHaveLength(2);
  });

  test("take cells that wrap, and as many as the stack holds", () => {
    const machine = counter.start();
    expect(machine.call("same", [2 ** 32 - 1, 2 ** 31, 2 ** 40 + 1])).toEqual([-1, -(2 ** 31), 1]);
    expect(machine.call("same", new Array(2 ** 21).fill(1))).toHaveLength(2 ** 21);
    expect(() => machine.call("same", new Array(2 ** 21 + 1).fill(1))).toThrow(RangeError);
  });

  test("refuse a call from their own callback, but may call another", () => {
    const other = counter.start();
    const words = { self: word(0, 0, () => machine.call("one")), other: word(0, 1, () => other.call("next")) };
    const machine = compile("def a 9 self ret def b 9 other ret def one 1 ret", { words }).start();
    expect(() => machine.call("a")).toThrow("`self` failed: a machine cannot be called from one of its own callbacks");
    expect(machine.call("b")).toEqual([9, 1]);
  });
});

describe("strings and bytes", () => {
  const words = {
    shout: word(2, 2, function (address, length) {
      return this.allocateString(`${this.readString(address, length).toUpperCase()}!`.repeat(30_000));
    }),
  };

  test("pass through a host word, while memory grows", () => {
    expect(run('"né" shout print', { words }).stdout).toBe("NÉ!".repeat(30_000));
  });

  test("pass through a call", () => {
    const machine = compile("def say print ret def first drop fetch ret def release free ret").start();
    machine.call("say", machine.allocateString("héllo"));
    const [address, length] = machine.allocateBytes(bytes(1, 0, 0, 0));
    machine.writeBytes(address + 1, bytes(2));
    expect([machine.takeOutput().stdout, machine.call("first", [address, length])]).toEqual(["héllo", [513]]);
    expect(machine.readBytes(address, length)).toEqual(bytes(1, 2, 0, 0));
    machine.call("release", [address]);
    expect(() => machine.free(address)).toThrow(`there is no allocated block at address ${address}`);
  });

  test("are Sabr's own in Sabr", () => {
    const machine = compile("$say func dup puts end", { language: "sabr" }).start();
    const [address] = machine.call("say", machine.allocateString("é😀"));
    expect([machine.takeOutput().stdout, machine.readString(address)]).toEqual(["é😀", "é😀"]);
  });

  test("stay inside the program's memory and its limit", () => {
    const machine = compile("").start({ limits: { memoryBytes: 1 << 20 } });
    for (let count = 0; count < 10; count++) machine.free(machine.allocateBytes(new Uint8Array(900_000))[0]);
    expect(() => machine.allocateBytes(new Uint8Array(1 << 20))).toThrow(/no room/);
    for (const [address, length] of [
      [-8, 4],
      [0, 4],
      [1 << 20, 1],
      [256, -1],
      [2 ** 32 + 256, 1],
    ]) {
      expect(() => machine.readBytes(address, length)).toThrow(RangeError);
    }
  });
});

test.each([
  [() => run(5), TypeError, "the source must be a string or a Uint8Array, but it is 5"],
  [() => run("", null), TypeError, "the options of run must be a plain object, but it is null"],
  [() => run("", { limit: {} }), TypeError, "cannot have `limit`"],
  [() => run("", { limits: { timeout: 1 } }), TypeError, "limits cannot have `timeout`, only fuel, timeoutMs"],
  [() => run("", { limits: { fuel: Number.NaN } }), RangeError, "limits.fuel must be 0 or more, but it is NaN"],
  [() => run("", { limits: { fuel: "5" } }), TypeError, "limits.fuel must be a number"],
  [() => run("", { engine: "fast" }), RangeError, "engine must be one of opt, switch"],
  [() => run("", { language: "forth" }), RangeError, "language must be one of fabris, sabr, stable"],
  [() => run("", { args: [1] }), TypeError, "args[0] must be a string"],
  [() => run("", { modules: new Map() }), TypeError, "modules must be a plain object"],
  [() => run("take", { stdin: async () => "" }), TypeError, "the result of stdin must be a string or a Uint8Array"],
  [() => run("", { words: { f: word(65, 0, () => {}) } }), RangeError, "words.f.inputs must be a whole number from 0"],
  [() => run("", { language: "stable", words: { f: word(0, 0, () => {}) } }), TypeError, "STABLE has no names"],
  [() => run("f", { words: { f: word(0, 2, () => [1]) } }), TypeError, "an array of 2, but it is an array of 1"],
  [() => run("f", { words: { f: word(0, 0, async () => {}) } }), TypeError, "but it is a promise"],
  [() => run("f", { words: { f: word(0, 1, () => [0.5]) } }), TypeError, "item 0 in the result of `f` must be a whole"],
  [() => compile("", { stdin: "" }), TypeError, "the options of compile cannot have `stdin`"],
  [() => compile("").start().call("f"), RangeError, "the program has no word `f`"],
  [() => compile("def f ret").start().call("f", [1, 2n]), TypeError, "argument 1 must be a whole number, but it is 2n"],
  [() => compile("", { language: "stable" }).start().allocateString(""), TypeError, "STABLE has no strings"],
])("a wrong call is refused: %#", (action, Kind, message) => {
  const error = thrownBy(action);
  expect([error.constructor, error.message]).toEqual([Kind, expect.stringContaining(message)]);
});

test("a host word may take and give 64 cells", () => {
  const cells = Array.from({ length: 64 }, (_, at) => at);
  const words = { flip: word(64, 64, (...items) => items.reverse()) };
  expect(run(`${cells.join(" ")} flip`, { words }).stack).toEqual(cells.toReversed());
});
