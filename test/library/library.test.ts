import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import * as library from "../../src/index.ts";
import { compile, Fault, run } from "../../src/index.ts";
import { bytes, thrownBy, word } from "./helpers.ts";

test("the library exports just these", () => {
  expect(Object.keys(library).sort()).toEqual(["Fault", "check", "compile", "run", "runAsync"]);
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

describe("faults", () => {
  test("keep their message and place in JSON", () => {
    const { fault } = JSON.parse(JSON.stringify(run("do loop", { limits: { fuel: 10 } })));
    expect(fault).toMatchObject({ name: "Fault", message: "out of fuel: the limit is 10", line: 1, limit: "fuel" });
  });

  test("of `start` carry the output before them", async () => {
    const program = compile('"out" print "err" 2 write 0 0 div');
    for (const fault of [thrownBy(() => program.start()), await program.startAsync().catch((error) => error)]) {
      expect([fault.message, fault.stdout, fault.stderr]).toEqual(["division by zero", "out", "err"]);
    }
  });

  test("name no limit for a callback's own message", () => {
    const g = word(0, 0, () => compile("100000 alloc").start({ limits: { memoryBytes: 1000 } }));
    expect(run("g", { words: { g } }).fault).toMatchObject({ limit: undefined, cause: { limit: "memory" } });
  });
});

describe("bytecode", () => {
  test("goes out and in, with its language, words and places", () => {
    const words = { scale: word(1, 1, (x) => [x + x]) };
    const file = compile("$area func * scale end\n$bad func 0 / end 7 puti", { language: "sabr", words }).toBytes();
    const machine = compile(file, { words }).start();
    expect([machine.call("area", [3, 4]), run(file, { words }).stdout]).toEqual([[24n], "7 "]);
    expect(thrownBy(() => machine.call("bad", [1]))).toMatchObject({ file: "main.sabrc", line: 2 });
    expect(run(file).fault.message).toBe("the host does not supply `scale`");
  });

  test("that is damaged is a fault", () => {
    const file = compile("1").toBytes().subarray(0, 30);
    for (const fault of [thrownBy(() => compile(file)), run(file).fault]) {
      expect([fault instanceof Fault, fault.file, fault.message]).toEqual([
        true,
        "main.fbc",
        expect.stringContaining("truncated"),
      ]);
    }
  });
});

describe("files", () => {
  const COPY = `io #import 800 alloc $b set
    99 b "r" "./in/../a.txt" open File.read_utf8 drop
    "a" "a.txt" open $f set b f File.puts  b "w" "new" open File.puts`;
  const textsOf = (files) =>
    Object.fromEntries(Object.entries(files).map(([path, content]) => [path, new TextDecoder().decode(content)]));

  test("are read and written as copies, by Sabr and by Fabris", () => {
    const files = { "a.txt": new TextEncoder().encode("hé") };
    expect(textsOf(run(COPY, { language: "sabr", files }).files)).toEqual({ "a.txt": "héhé", new: "hé" });
    const machine = compile('use io def copy "a.txt" read-file "b" write-file ret').start({ files });
    machine.call("copy");
    expect([textsOf(machine.files), textsOf(files)]).toEqual([{ "a.txt": "hé", b: "hé" }, { "a.txt": "hé" }]);
  });

  test("hold STABLE's code blocks", () => {
    expect(run("1.7", { language: "stable", files: { 7: "2." } }).stdout).toBe("12");
  });

  test.each([
    ['"w" "a" open $f set loop "0123456789" f File.puts end'],
    ['"w" "a" open $f set 0 1000000000000 f File.seek drop 65 f File.putc'],
  ])("count against the memory limit: %s", (source) => {
    const { fault } = run(`io #import ${source}`, {
      language: "sabr",
      files: {},
      limits: { memoryBytes: 1 << 20, fuel: 1e8 },
    });
    expect(fault.limit).toBe("memory");
  });

  test("can be open only so many at once", () => {
    const source = 'io #import 0 loop "r" "a" open while 1 + end';
    expect(run(source, { language: "sabr", files: { a: "" } }).stack).toEqual([64n]);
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

  test("the exact bytes are there too", () => {
    expect(run("255 emit 0 emit").stdoutBytes).toEqual(bytes(255, 0));
    const machine = compile("def say emit ret").start();
    const say = (byte) => machine.call("say", [byte]) && machine.takeOutput();
    expect([0xc3, 0xa9].map(say).map(({ stdout, stdoutBytes }) => [stdout, ...stdoutBytes])).toEqual([
      ["", 0xc3],
      ["é", 0xa9],
    ]);
  });

  test("what Sabr prints while it is compiled counts as output", () => {
    const outcome = (source) => run(source, { language: "sabr", limits: { outputBytes: 10 } });
    expect(outcome("1000 { hello #echo } #while")).toMatchObject({
      stdout: "hellohello",
      fault: { limit: "output", column: 14 },
    });
    expect(outcome('hello #echo "0123456789" puts')).toMatchObject({
      stdout: "hello01234",
      fault: { limit: "output" },
    });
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
    expect(faults.map(({ limit }) => limit).join()).toBe("stack,stack,fuel,output,,memory,");
    expect(faults.at(-1)).toMatchObject({ message: "`host` failed", line: 3, cause });
    expect([machine.call("quit"), machine.exitCode]).toEqual([[], 7]);
    expect([machine.call("next"), machine.exitCode]).toEqual([[8], undefined]);
  });

  test("the stacks have exact bounds", () => {
    const source = `def down dup 0 equal then drop ret end drop dec down inc ret  def fill times 1 loop ret
      def wide of a b c d e f g h i as a i add ret`;
    const machine = compile(source, { engine }).start({ limits: { callDepth: 100, stackCells: 50 } });
    expect([machine.call("down", [100]), machine.call("fill", [50]).length]).toEqual([[100], 50]);
    const faults = [thrownBy(() => machine.call("down", [101])), thrownBy(() => machine.call("fill", [51]))];
    expect(faults.map(({ limit, message }) => `${limit}: ${message}`)).toEqual([
      "stack: calls are nested too deep",
      "stack: stack overflow",
    ]);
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
    const machines = Array.from({ length: 80 }, () => counter.start());
    machines[0].call("next");
    expect(machines.map((machine) => machine.call("next")[0])).toEqual([2, ...new Array(79).fill(1)]);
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

  test("take limits for one call, and tell the fuel that it used", () => {
    const machine = compile('def rounds times loop ret def say "abc" print ret').start();
    const fuelFor = (rounds) => machine.call("rounds", [rounds], { limits: { fuel: 1e6 } }) && machine.fuelUsed;
    expect(fuelFor(2000) - fuelFor(1000)).toBeGreaterThanOrEqual(1000);
    const fuel = fuelFor(1000);
    expect(machine.call("rounds", [1000], { limits: { fuel } })).toEqual([]);
    const { limit } = thrownBy(() => machine.call("rounds", [1000], { limits: { fuel: fuel - 100 } }));
    expect([limit, machine.fuelUsed]).toEqual(["fuel", fuel - 100]);
    expect(thrownBy(() => machine.call("say", [], { limits: { outputBytes: 2 } })).message).toMatch(/is 2 bytes/);
    expect([machine.call("rounds", [2e6]), machine.call("say"), machine.fuelUsed]).toEqual([[], [], undefined]);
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
    expect(thrownBy(() => machine.allocateString("x".repeat(1 << 20)))).toMatchObject({
      name: "Fault",
      limit: "memory",
      line: 1,
    });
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
  [() => run("take", { stdin: () => 5 }), TypeError, "the result of stdin must be a string or a Uint8Array"],
  [() => run("", { words: { f: word(65, 0, () => {}) } }), RangeError, "words.f.inputs must be a whole number from 0"],
  [() => run("", { language: "stable", words: { f: word(0, 0, () => {}) } }), TypeError, "STABLE has no names"],
  [() => run("f", { words: { f: word(0, 2, () => [1]) } }), TypeError, "an array of 2, but it is an array of 1"],
  [() => run("f", { words: { f: word(0, 0, async () => {}) } }), TypeError, "but it is a promise"],
  [() => run("f", { words: { f: word(0, 1, () => [0.5]) } }), TypeError, "item 0 in the result of `f` must be a whole"],
  [
    () => run("", { words: { f: word(["text"], 0, () => {}) } }),
    RangeError,
    "words.f.inputs[0] must be one of int, bool",
  ],
  [
    () => run("", { words: { f: word(0, new Array(33).fill("bytes"), () => {}) } }),
    RangeError,
    "from 0 to 64, but it is 66",
  ],
  [() => run("f", { words: { f: word(0, ["string"], () => 1) } }), TypeError, "the result of `f` must be a string"],
  [
    () => run("f", { words: { f: word(0, ["int", "bool"], () => [1, 1]) } }),
    TypeError,
    "item 1 in the result of `f` must be true or false",
  ],
  [() => run("f", { words: { f: word(0, ["float"], () => 1e10) } }), RangeError, "fits a cell under the base 1"],
  [() => run("", { signal: new AbortController().signal }), TypeError, "the options of run cannot have `signal`"],
  [() => run("", { files: { a: 1 } }), TypeError, "the file a must be a string or a Uint8Array"],
  [() => compile(compile("").toBytes(), { language: "sabr" }), RangeError, "that of the bytecode, fabris"],
  [
    () =>
      compile("def f ret")
        .start()
        .call("f", [], { limits: { callDepth: 1 } }),
    RangeError,
    "a call cannot change it",
  ],
  [
    () =>
      compile("def f ret")
        .start()
        .word("f", { inputs: ["int"], outputs: [] })(),
    TypeError,
    "the arguments of `f`",
  ],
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
