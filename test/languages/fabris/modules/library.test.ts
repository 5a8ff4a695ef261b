// What holds for every word of every module.
import { describe, expect, test } from "vitest";
import { findFlaw } from "../../../../src/bytecode/verifier.ts";
import { Compiler } from "../../../../src/languages/fabris/compiler.ts";
import { LIBRARY_MODULES, libraryWords } from "../../../../src/languages/fabris/modules/modules.ts";
import { FORMS, SYNTAX_WORDS } from "../../../../src/languages/fabris/words/syntax-words.ts";
import { fixedInputs } from "../../../../src/languages/fabris/words/word.ts";
import { WORDS } from "../../../../src/languages/fabris/words/words.ts";
import { runSource } from "../../../run-source.ts";
import { stackOf } from "../run.ts";

const USE_ALL = [...LIBRARY_MODULES.keys()].map((name) => `use ${name}`).join(" ");
const words = [...libraryWords().values()].filter(({ isMacro }) => !isMacro);

function compile(text, options = {}) {
  const compiler = new Compiler(options);
  compiler.add({ name: "main.fabris", text });
  return compiler.assembler.finish();
}

const listing = (text, options) => compile(text, options).code.map(({ op, a, b }) => `${op.name} ${a} ${b}`);

test("each word has a name of its own, an effect and a description", () => {
  const all = [...LIBRARY_MODULES.values()].flatMap(({ contents }) => [...contents().words.values()]);
  expect(all.length).toBe(libraryWords().size);
  for (const { name, effect, about } of all) {
    expect(
      [WORDS, SYNTAX_WORDS, FORMS].some((table) => table.has(name)),
      name,
    ).toBe(false);
    expect(effect, name).toContain("--");
    expect(about, name).toMatch(/^[A-Z].*\.$/);
  }
});

test.each([false, true])("each word compiles with only its own module (core: %s)", (core) => {
  for (const { name, category } of words)
    expect(findFlaw(compile(`use ${category} ${name}`, { core }))).toBeUndefined();
});

test("too few inputs are reported with the count in the word's effect", () => {
  for (const word of words.filter((each) => fixedInputs(each) > 0)) {
    const count = fixedInputs(word);
    const { fault } = runSource("fabris", `${USE_ALL} ${"1 ".repeat(count - 1)}${word.name}`, { engine: "switch" });
    expect(fault.message).toMatch(`\`${word.name}\` needs ${count} item`);
  }
});

test("a program holds only the words that it uses", () => {
  expect(listing(`${USE_ALL} "hi" print`)).toEqual(listing('"hi" print'));
  expect(compile(`${USE_ALL} cr`).routines.map(({ name }) => name)).toEqual(["top", "cr"]);
});

test("a module's helpers, and the modules that it uses, stay its own", () => {
  for (const name of ["link-to", "tag", "expect-table", "append"]) {
    expect(stackOf(`use table ${name}`)).toBe(`\`${name}\` is not defined`);
  }
});

test("the library works whatever names the program has taken", () => {
  const shadows = "def add 0 ret def fetch 0 ret def copy 0 ret def length 0 ret 0 var for 0 var local";
  const text = `${shadows} use table new-table var t 7 "a" t table-put "a" t table-get`;
  expect(stackOf(text)).toBe("7");
  expect(stackOf(text, { compileOptions: { core: true } })).toBe("7");
});

test("a module of the user's wins over the library's, unless it is the file that asks", () => {
  const files = { "math.fabris": "def gcd 5 ret", "array.fabris": "use array def made new-array length ret" };
  expect(stackOf("use math gcd", { files })).toBe("5");
  expect(stackOf("use math 4 sqrt", { files })).toBe("`sqrt` is not defined");
  expect(stackOf("use array made", { files })).toBe("0");
});

// A program with a new name must compile to just what it does with a name that the language has never had.
describe.each([
  ["a word above", "def NAME 1 ret USE NAME ref NAME"],
  ["a word below", "USE def g 3 times NAME loop [ NAME ] ref NAME ret def NAME 1 ret g"],
  ["a variable below", "USE def g 2 into NAME NAME NAME ret 1 var NAME g"],
  ["a variable in a word below", "USE def g NAME g ret def h 1 var NAME ret"],
  ["a dynamic word below", "USE def g NAME [ ] as NAME ret dyn NAME"],
  ["a macro", "macro NAME 1 mend USE NAME NAME"],
  ["a parameter", "USE def g of NAME as NAME [ NAME ] 1 into NAME ret"],
  ["a word that a macro defines below", "USE macro define def mend NAME dup define NAME 1 ret"],
  ["a word of a module used below", "USE NAME dup use own"],
  ["a word below, used by a module", "USE use caller def NAME 1 ret"],
  ["a word of the host's", "USE NAME dup", true],
])("%s keeps its meaning", (_, template, isHosts) => {
  const compiled = (name) => {
    const texts = { "own.fabris": `def ${name} 1 ret`, "caller.fabris": `def g ${name} dup ret` };
    const modules = { beside: (path) => texts[path] && { name: path, text: texts[path] }, onSearchPath: () => {} };
    const hostWords = new Map(isHosts ? [[name, { inputs: 0, outputs: 1 }]] : []);
    return listing(template.replaceAll("NAME", name).replace("USE", USE_ALL), { modules, words: hostWords });
  };

  test("under every new name", () => {
    const expected = compiled("unheard-of");
    for (const name of [...FORMS.keys(), ...words.map((word) => word.name)])
      expect(compiled(name), name).toEqual(expected);
  });
});

test("the macros of `string` still take their names where it is used", () => {
  expect(stackOf('def each-char 1 ret use string "a" do each-char nip nip break loop')).toBe("97");
});
