// What the conformance cases do not reach.
import { describe, expect, test } from "vitest";
import { findFlaw } from "../../../src/bytecode/verifier.ts";
import { Compiler } from "../../../src/languages/fabris/compiler.ts";
import { fabris } from "../../../src/languages/fabris/fabris.ts";
import { Tokenizer } from "../../../src/languages/fabris/tokenizer.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { runSource } from "../../run-source.ts";
import { run, stackOf } from "./run.ts";

const sourceOf = (text) => ({ name: "test", text });
const opsOf = (text) => fabris.compile(sourceOf(text), {}).code.map(({ op }) => op.name);

test.each([
  [`''' '\\x00' "\\\\x41é\\x41" nip`, "39 0 7"],
  ["100 tof 99999999999999999999999999999999999.5 -1.999", "-50 -199"],
  ["def -. 1 ret def 0x 2 ret def 1e3 3 ret -. 0x 1e3", "1 2 3"],
  ["def g of a as a 5 var a a ret 1 g a", "1 5 5"],
  ["macro a 9 mend def g of a as a ret 1 g a", "1 9"],
  ["macro named of a b as mend def g named a b sub ret 5 3 g", "2"],
  ["macro define def mend define g 4 ret g", "4"],
  ["macro a b mend macro b macro b 7 mend a mend a", "7"],
  ["def g out 1 1 2 3 ret def h in out 0 4 ret g h", "3"],
  ["def g of a as 2 [ _ 3 [ _ a add ] call mul ] call ret 4 g", "14"],
  ["def g of k as 1 2 2 10 [ _ mul k add ] map ret 5 g", "15 25 2"],
  ["def g of k as [ 1 5 9 ] list [ k more ] filter ret 4 g", "5 9 2"],
  ["[ 1 2 3 4 ] list [ 2 mod zero ] filter", "2 4 2"],
  ["[ inc ] var step 1 2 2 step map", "2 3 2"],
  ["1 2 2 [ 10 20 2 [ over add swap ] each drop ] each", "11 21 12 22"],
  ["1 [ 5 6 ] ref list call [ add ] ref fold call", "1 11"],
  ["1 2 3 depth push 2 inc revpop", "3 2 1"],
  ["1 2 3 depth revpush 2 inc pop", "3 2 1"],
  ["def g then 1 tor end 2 tor r ret 9 tor 1 g 0 g r", "2 2 9"],
  ["def g push 2 times r dup tor yield loop 2 pop ret 7 8 2 g call call", "1 0 7 8"],
  ["def g 2 times r dup yield tor loop ret g call call", "1 0"],
  ["def g do r inc dup tor yield loop ret g call call drop", "1 2 3"],
  ["def g depth push do r tor 5 yield loop ret g nip dup call drop swap call drop", "5 5"],
  // The later yields keep more than the first, and the block after the closure must not suffer.
  [
    "def g of n as yield 2 times 2 times 7 tor n yield r drop loop loop ret 5 g 8 alloc var after call call drop after fetch",
    "5 5 0",
  ],
  ['"abcabcabd" "abcabd" index nip nip "aaaaaaaaaaaaaaaaab" "ab" index nip nip', "3 16"],
  ['"a" 353 haschar nip nip', "0"],
  ['use string "a\\r" do each-line nip unrot loop', "2"],
])("%s", (text, stack) => {
  expect(stackOf(text)).toBe(stack);
});

test.each([
  ["call", "needs a reference"],
  ["free", "needs an allocated block"],
])("a generator that is running cannot %s the reference that resumed it", (word, message) => {
  expect(run(`0 var self def g of n as yield self ${word} ret 1 g dup into self call`).fault.message).toContain(
    message,
  );
});

test("hash, at every length around its eight-byte rounds", () => {
  const texts = Array.from({ length: 19 }, (_, length) => "~Az 09é".repeat(4).slice(0, length));
  const hashOf = (text) => Buffer.from(text).reduce((hash, byte) => (Math.imul(hash, 65599) + byte) | 0, 0);
  expect(stackOf(texts.map((text) => `"${text}" hash`).join(" "))).toBe(texts.map(hashOf).join(" "));
});

describe("modules", () => {
  test("may use one another, and the main file, in a circle", () => {
    expect(stackOf("1 use a 4", { files: { "a.fabris": "2 use b", "b.fabris": "use a use main 3" } })).toBe("1 2 3 4");
  });

  test("run once, though their user is read twice", () => {
    const text = "1 var x use a 0 then 1 else 0 then 2 else x end end use a";
    expect(stackOf(text, { files: { "a.fabris": "x inc var x 7" } })).toBe("7 2");
  });

  test("can be used inside a word, and do not see its parameters", () => {
    const files = { "a.fabris": "def twice 2 mul ret n" };
    expect(stackOf("9 var n def g of n as use a n twice ret 4 g", { files })).toBe("9 8");
  });

  test("balance on their own, and have their own faults", () => {
    const { fault } = run("1 then use a end", { files: { "a.fabris": "\nend" } });
    expect(fault).toMatchObject({ file: "a.fabris", line: 2, message: "this `end` has no `then` before it" });
  });

  test("that are built in keep their helpers to themselves", () => {
    expect(stackOf("use string first-line")).toBe("`first-line` is not defined");
  });

  test("that are built in report a fault at the user's place, also in tail position", () => {
    expect(run("use core def g\n0 div ret\n1 g").fault).toMatchObject({ file: "main.fabris", line: 2 });
  });
});

test("`trace` shows the place, both stacks and the base, wherever the return stack is kept", () => {
  for (const start of ["", "0 dup add push"]) {
    expect(run(`${start}\n10 tof 1 2 3 tor 1 times trace loop`).stdout).toBe(
      "main.fabris:2:26: stack [ 1 2 ] return [ 3 0 ] base 10\n",
    );
  }
});

test("blocks that are run at once, and generators, need no more memory as they go", () => {
  const text = `def from of n as do n yield n inc into n loop ret
    def g of k as 1 2 2 [ k add ] map [ add k sub ] fold 1 [ _ add ] call ret
    0 0 from 100000 times tor g add r call loop drop2`;
  expect(stackOf(text, { limits: { memoryBytes: 4096 } })).toBe("705382704");
});

test("taking a long text apart costs fuel by its length", () => {
  const text = `use string "${"word\n".repeat(20000)}" dup2 do each-word drop2 loop do each-line drop2 loop 1`;
  expect(runSource("fabris", text, { limits: { fuel: 3_000_000 } }).fault).toBeUndefined();
});

describe("the code", () => {
  test("keeps a return stack of known depth in locals", () => {
    const text = "1 2 2 push 3 times r dup tor then 4 tor break end loop mark cut 2 revpop";
    expect(opsOf(text).filter((name) => name.startsWith("aux."))).toEqual([]);
  });

  test("keeps a plain loop's counter in a local, even where the return stack is in memory", () => {
    expect(opsOf("depth push 3 times loop")).toContain("count-down");
  });

  test("calls a block directly where it is run at once", () => {
    expect(opsOf("1 [ _ ] list [ inc ] map").filter((name) => /ref|closure/.test(name))).toEqual([]);
  });

  test("joins pairs of words, but not across a label", () => {
    expect(opsOf("equal nip not then end")).toEqual(["eq", "jump-if", "return"]);
    expect(stackOf("1 2 0 then equal end nip")).toBe("2");
  });

  test("has the names of locals and variables", () => {
    const { routines, variables } = fabris.compile(sourceOf("0 var total def g of a b as ret"), {});
    expect([routines[1].locals, variables.map(({ name }) => name)]).toEqual([["a", "b"], ["total"]]);
  });
});

test("the tokenizer also gives the comments", () => {
  const tokenizer = new Tokenizer(sourceOf('#!run\n[1](a)"b"-- c'));
  const tokens = Array.from({ length: 8 }, () => tokenizer.next()).map(
    (token) => token && `${token.kind} ${token.text}`,
  );
  expect(tokens).toEqual([
    "comment #!run",
    "word [",
    "literal 1",
    "word ]",
    "comment (a)",
    'literal "b"',
    "comment -- c",
    undefined,
  ]);
});

describe("a host", () => {
  function start(program, services) {
    expect(findFlaw(program)).toBeUndefined();
    const executable = new Executable(program, { engine: "switch", callable: true });
    return new Machine(executable, { host: new MemoryHost(new Uint8Array()), services });
  }

  test("adds words that shadow the built-in ones, except inside built-in modules", () => {
    const words = new Map([["split", { inputs: 2, outputs: 1 }]]);
    const program = fabris.compile(sourceOf('use string 7 2 split 1 ref split call "ab" do each-word nip unrot loop'), {
      words,
    });
    const machine = start(program, new Map([["split", (m) => m.output(0, m.input(0) - m.input(1))]]));
    machine.run();
    expect(machine.stack()).toEqual([4n, 2n]);
  });

  test("can call the latest definition of each word", () => {
    const text = "def a 1 ret def a 2 ret dyn b def b 3 ret [ 4 ] as b def c ret 0 var c";
    const program = fabris.compile(sourceOf(text), { callable: true });
    const machine = start(program);
    for (const routine of [0, ...program.words.values()]) machine.run(routine);
    expect([[...program.words.keys()], machine.stack()]).toEqual([
      ["a", "b"],
      [2n, 4n],
    ]);
  });

  test("can go on compiling, and a source with a mistake leaves no trace", () => {
    const compiler = new Compiler({});
    const first = compiler.add(sourceOf("5 var x dyn g def h g x add ret"));
    expect(() => compiler.add(sourceOf("9 var x def h ret oops"))).toThrow("`oops` is not defined");
    const second = compiler.add(sourceOf("def g 1 ret h x"));
    const machine = start(compiler.assembler.finish());
    for (const routine of [first, second]) machine.run(routine);
    expect(machine.stack()).toEqual([6n, 5n]);
  });
});
