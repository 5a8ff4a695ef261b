import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { wordsFromCore } from "../../../src/languages/fabris/core-words.ts";
import { fabris } from "../../../src/languages/fabris/fabris.ts";
import { CORE } from "../../../src/languages/fabris/modules/core.ts";
import { Tokenizer } from "../../../src/languages/fabris/tokenizer.ts";
import { fixedInputs } from "../../../src/languages/fabris/words/word.ts";
import { WORDS } from "../../../src/languages/fabris/words/words.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { Fault } from "../../../src/source/diagnostic.ts";
import { runSource } from "../../run-source.ts";

// The words that the language's last description marks as core or optional.
const PUBLISHED = `swap dup drop depth tor r tof add neg zero negative and or xor not emit char halt
  def ret then else end do break loop times [ ] _ call yield use dyn ref as in out
  fmul fdiv take untake argc argv macro mend clock peek poke`.split(/\s+/);

const DEFINED = [...WORDS.keys()].filter((name) => wordsFromCore().get(name) !== WORDS.get(name));

test("the module uses only core and optional words, and its own from above", () => {
  const known = new Set(PUBLISHED);
  const tokenizer = new Tokenizer(CORE);
  const words = [];
  for (let token = tokenizer.next(); token; token = tokenizer.next()) {
    if (token.kind === "word") words.push(token.text);
    expect(token.literal?.kind).not.toBe("fixed");
  }
  let parameters = [];
  const strangers = words.filter((word, at) => {
    if (["def", "macro"].includes(words[at - 1])) {
      known.add(word);
      parameters = words[at + 1] === "in" ? words.slice(at + 2, words.indexOf("out", at)) : [];
    }
    return !known.has(word) && !parameters.includes(word);
  });
  expect(words.length).toBeGreaterThan(1000);
  expect(strangers).toEqual([]);
});

test("it defines every extension word but those that docs/core.md explains", () => {
  const page = readFileSync(new URL("../../../docs/core.md", import.meta.url), "utf8");
  const table = page.split("## Words that stay native")[1].split("\n## ")[0];
  const explained = [...table.matchAll(/^\|([^|]*)\|/gm)].flatMap(([, cell]) => cell.match(/[a-z]+(?=`)/g) ?? []);
  const native = [...WORDS.values()].filter(({ name, tier }) => tier === "extension" && !DEFINED.includes(name));
  expect(native.map(({ name }) => name).sort()).toEqual(explained.sort());
});

test("with --core no native instruction is left for an extension word", () => {
  const text = `use string ${DEFINED.join(" ")} do each-word each-line each-char loop`;
  const { code } = fabris.compile({ name: "all", text }, { core: true });
  const extensions = /^(mul|div|mod|sh[lr]|over|rot|pick|ndrop|reverse|fetch$|store$|print|show|text\.(?!at))/;
  expect(code.map(({ op }) => op.name).filter((name) => extensions.test(name))).toEqual([]);
});

test("`use core` gives the definitions and none of their helpers, whatever is shadowed", () => {
  expect(runSource("fabris", "def add 0 ret use core 6 7 mul dot").stdout).toBe("42 ");
  expect(runSource("fabris", "use core\n1 0 div").fault).toMatchObject({ message: "division by zero", line: 2 });
  expect(runSource("fabris", "use core 1 2 below").fault.message).toBe("`below` is not defined");
});

test("words that reach deep take a million items", () => {
  const text = "1000000 times r dup tor loop 1000000 reverse [ inc ] map drop 999999 pick dot";
  expect(runSource("fabris", text, { compileOptions: { core: true } }).stdout).toBe("1 ");
});

const BUFFER = 64;
const LOWEST = -(2 ** 31);
const EDGES = [
  0,
  1,
  -1,
  2,
  -2,
  3,
  4,
  9,
  10,
  31,
  32,
  33,
  255,
  256,
  65535,
  65536,
  46341,
  2 ** 30,
  -LOWEST - 1,
  LOWEST,
  LOWEST + 1,
];
const cell = fc.oneof(fc.constantFrom(...EDGES), fc.integer(), fc.integer({ min: -100, max: 100 }));
const small = fc.integer({ min: -3, max: 12 });
const bytesOf = (text) => fc.constantFrom(...Buffer.from(text, "latin1"));
const letters = fc.oneof(bytesOf("ab"), bytesOf("ab \0\n!@AZ[`z{\x80\xa0\xe1\xff"));
const digits = fc.oneof(bytesOf("0123456789"), bytesOf("0123456789"), bytesOf("1-+ \n/:"));

/** The program's first string is a buffer at a known address. */
const ADDRESS = 256;
const string = fc.oneof(
  { weight: 20, arbitrary: fc.tuple(fc.integer({ min: ADDRESS, max: ADDRESS + 30 }), fc.oneof(small, fc.nat(33))) },
  fc.constantFrom([0, 0], [-5, 3], [ADDRESS, 2 ** 30], [ADDRESS, -LOWEST - 1], [ADDRESS, LOWEST]),
);
const address = fc.oneof(
  { weight: 9, arbitrary: fc.integer({ min: ADDRESS, max: ADDRESS + 60 }) },
  fc.constantFrom(-1, 0, 2 ** 30),
);

function inputsOf(word) {
  const names = word.effect.split("--")[0];
  if (word.runsBlock) return [small];
  if (names.startsWith("…")) return [small];
  if (names.includes("address")) return [cell, address];
  if (word.category !== "Strings" && word.name !== "print") return Array(fixedInputs(word)).fill(cell);
  if (names.includes("b m")) return [string, string];
  return [string, ...Array(fixedInputs(word) - 2).fill(word.name === "haschar" ? fc.oneof(letters, cell) : small)];
}

/** How a word is tried where its name alone would not do. */
const USES = {
  yank: ["tor tor yank r", "tor yank"],
  mark: ["mark r"],
  count: ["tor count", "count"],
  cut: ["7 and tor cut", "mark drop cut"],
  f: ["tof f"],
  fdot: ["tof fdot"],
  ok: ["ok", "dup ok"],
  "take-num": ["take-num take take-num"],
  list: ["[ times 7 loop ] list", "[ drop ] list"],
  map: ["[ dot 3 mul ] map", "[ dup ] map"],
  filter: ["[ dot 0 more ] filter", "[ inc 1 and zero ] filter", "[ 1 and ] filter"],
  fold: ["[ dot sub ] fold", "[ ] fold"],
  each: ["[ dot depth add ] each", "[ drop2 ] each"],
};

/** Compiles once, and gives a function that runs the code on any stack, buffer and input. */
function runnerOf(code, core, engine) {
  const text = `def buffer "${" ".repeat(BUFFER)}" ret def try ${code} ret`;
  const program = fabris.compile({ name: "try", text }, { core });
  const executable = new Executable(program, { engine, callable: true });
  let host = new MemoryHost(new Uint8Array());
  const current = { write: (...args) => host.write(...args), read: (into) => host.read(into), now: () => 0 };
  let machine = new Machine(executable, { host: current });
  return (stack, bytes) => {
    host = new MemoryHost(Uint8Array.from(bytes));
    if (code.includes("take")) machine = new Machine(executable, { host: current });
    const { memory } = machine;
    memory.user(ADDRESS, BUFFER).set(bytes);
    memory.depth = stack.length;
    for (const [at, item] of stack.entries()) memory.setItem(at, BigInt(item));
    let fault = "";
    try {
      machine.run(program.words.get("try"));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // The module finds that a string reaches outside memory by reading its ends, which has a message of its own.
      fault = `${error.column}: ${error.message.replace(/.* outside memory/, "outside memory")}`;
    }
    const [stdout, buffer] = [host.stdout.view(), memory.user(ADDRESS, BUFFER)].map((view) =>
      Buffer.from(view).toString("latin1"),
    );
    return { stack: machine.stack(), stdout, buffer, fault };
  };
}

describe("each definition agrees with the native word", () => {
  test.each(DEFINED.flatMap((name) => (USES[name] ?? [name]).map((code) => [code, name])))("%s", (code, name) => {
    const word = WORDS.get(name);
    const [native, optimised, core] = [
      runnerOf(code, false, "switch"),
      runnerOf(code, false, "opt"),
      runnerOf(code, true, "switch"),
    ];
    const agree = (stack, bytes = []) => {
      const expected = native(stack, bytes);
      expect(core(stack, bytes)).toEqual(expected);
      expect(optimised(stack, bytes)).toEqual(expected);
    };
    const bytes = fc.array(name.includes("num") ? digits : letters, { minLength: BUFFER, maxLength: BUFFER });
    const stack = fc
      .tuple(fc.array(cell, { maxLength: 10, size: "max" }), ...inputsOf(word))
      .map((parts) => parts.flat());
    fc.assert(fc.property(stack, bytes, agree), { seed: 7, numRuns: 150 });

    const count = fixedInputs(word);
    if (word.runsBlock) return;
    for (let depth = 0; depth < count; depth++) agree(Array(depth).fill(1));
    if (!["Arithmetic", "Comparisons", "Logic and bits"].includes(word.category)) return;
    const edges = count < 3 ? EDGES : [0, 1, -1, 3, -LOWEST - 1, LOWEST];
    let stacks = [[]];
    for (let at = 0; at < count; at++) stacks = stacks.flatMap((under) => edges.map((edge) => [...under, edge]));
    for (const each of stacks) agree(each);
  });
});
