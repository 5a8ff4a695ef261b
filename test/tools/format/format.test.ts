import { chmodSync, closeSync, lstatSync, openSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { Fault } from "../../../src/source/diagnostic.ts";
import { applyEdits, MOST_LEVELS } from "../../../src/tools/format/layout.ts";
import { readCases } from "../../cases.ts";
import { folderWith, runCommand } from "../../command.ts";
import fabrisFuzzer from "../../fuzz/fabris.ts";
import { Random } from "../../fuzz/frame/random.ts";
import sabrFuzzer from "../../fuzz/sabr.ts";

function load(language, text, files = {}) {
  const source = decodeSource(`main${LANGUAGES[language].extensions[0]}`, text);
  return [source, { modules: memoryModules(source, files) }];
}

function format(language, text, files) {
  const [source, options] = load(language, text, files);
  return applyEdits(source.text, LANGUAGES[language].tools.format(source, options));
}

const MODULES = { "lib.fabris": "macro forever do mend", "lib.sabrc": "$forever { loop } #macro" };

test.each([
  ["fabris", "words, loops and blocks", "def f\n  3 times\n    [\n      1\n    ] call\n  loop\nret\n\nf\n"],
  [
    "fabris",
    "for and local",
    "def f\n  0 local a\n  3 for i\n    i\n  loop\nret\nmacro m\n  3 for i\n    i\n  loop\nmend",
  ],
  ["fabris", "a word of the program's that is named for", "def for ret\nfor\n1"],
  ["fabris", "an early ret", "def f\n  1 then\n    ret\n  end\nret"],
  ["fabris", "a chain", "1 then\n  a\nelse 2 then\n  b\nelse\n  c\nend\nd"],
  ["fabris", "elif", "if 1 then\n  a\nelif 2 then\n  b\nelse\n  c\nend\nd"],
  ["fabris", "then at the start of a line", "def f\n  if 1\n  then a\n  elif 2\n  then\n    b\n  else c\n  end\nret"],
  ["fabris", "the same in a macro", "macro m\n  if 1\n  then a\n  elif 2\n  then\n    b\n  end\nmend"],
  ["fabris", "the nested style", "1 then\n  a\nelse\n  2 then\n    b\n  else\n    c\n  end\n  d\nend\ne"],
  ["fabris", "the nested style, flat", "1 then\n  a\nelse 2 then\n  b\nelse\n  c\nend end\nd"],
  ["fabris", "closers at the end of a line", "do\n  1 then\n    break end\n  2 loop\n3"],
  ["fabris", "comments", "-- a\ndef f\n  -- b\n  (c)   1    2 -- d\nret"],
  ["fabris", "half a construct", "macro unless\n  not then\nmend\nmacro fi\n  end\nmend\n1 unless\n  2\nfi\n3"],
  ["fabris", "a macro's text", "macro m\n  1 then\n    ret\n  else 2 then\n    3\n  else\n    4\n  end\n  5\nmend"],
  ["fabris", "a module's macro", "use lib\nforever\n  break\nloop"],
  ["fabris", "a macro named like nothing special", "macro m do mend\ndef f of m as\n  m\n  1\nret"],
  [
    "sabr",
    "funcs and blocks",
    "$f func\n  1 if\n    [\n      1 ,\n      2\n    ]\n  else\n    3\n  end\ndefer\n  4\nend",
  ],
  ["sabr", "a switch", "1 switch\n  1 case\n  2 case\n    a\n  pass\n  3 case b pass\n  c\nend"],
  ["sabr", "standard words that open", "$f method\n  8 alloc~?\n    exit\n  end\nend"],
  ["sabr", "half a construct", "$unless {\n  not if\n} #macro\n$fi { end } #macro\n1 unless\n  2\nfi\n3"],
  ["sabr", "a block's text", "$m {\n  if\n    {\n      1\n    } #eval\n  end\n  end\n} #macro"],
  ["sabr", "an opener chosen by #if", "1 { if } { loop } #if\n  2\nend"],
  ["sabr", "a module's macro", ":lib #import\nforever\n  break\nend"],
])("%s: %s", (language, _, expected) => {
  expect(format(language, expected.replace(/^ +/gm, ""), MODULES)).toBe(expected);
  expect(format(language, expected.replace(/^ */gm, "\t   ").replace(/$/gm, " \t"), MODULES)).toBe(expected);
});

test.each([
  ["fabris", 'do\n"a \n    b" (c \n\td) """\n e \n"""\nloop', 'do\n  "a \n    b" (c \n\td) """\n e \n"""\nloop'],
  ["fabris", " #!word", " #!word"],
  ["sabr", "loop\n'a \n b' ( c \n     d )\nend ( e \n ", "loop\n  'a \n b' ( c \n     d )\nend ( e \n "],
  ["sabr", "loop\n{\n1 \n} #len\nend", "loop\n  {\n1 \n} #len\nend"],
  ["sabr", "{\n1\n} #echo", "{\n1\n} #echo"],
])("%s: white space that means something stays in %j", (language, text, expected) => {
  expect(format(language, text)).toBe(expected);
});

test("indentation has a limit", () => {
  const deepest = (depth) => /^( *)1$/m.exec(format("fabris", `${"do\n".repeat(depth)}1${"\nloop".repeat(depth)}`))[1];
  expect(deepest(MOST_LEVELS - 1)).toHaveLength(2 * MOST_LEVELS - 2);
  expect(deepest(1000)).toHaveLength(2 * MOST_LEVELS);
});

/** The program and what compiling prints, with each place reduced to nothing; or that it does not compile. */
function compiled(language, text, files) {
  const [source, options] = load(language, text, files);
  const echoed = [];
  try {
    const program = LANGUAGES[language].compile(source, { ...options, echo: (bytes) => echoed.push([...bytes]) });
    return JSON.stringify([program, echoed], (_, value) => {
      if (typeof value === "bigint") return String(value);
      if (value instanceof Map) return [...value];
      return value?.source?.text === undefined ? value : null;
    });
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return undefined;
  }
}

function expectHarmless(language, text, files) {
  const before = compiled(language, text, files);
  let once: string;
  try {
    once = format(language, text, files);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return expect(before, text).toBeUndefined();
  }
  expect(compiled(language, once, files), text).toBe(before);
  expect(format(language, once, files)).toBe(once);
  const bare = (all) => all.split("\n").map((line) => line.trim());
  expect(bare(once)).toEqual(bare(decodeSource("", text).text));
}

describe.each([
  ["fabris", fabrisFuzzer],
  ["sabr", sabrFuzzer],
])("formatting %s is idempotent, and changes neither the program nor the lines", (language, fuzzer) => {
  test("of any case", () => {
    for (const { source, files } of readCases(language)) expectHarmless(language, source, files);
  });

  test("of random programs, broken into lines at random", () => {
    const gaps = fc.array(fc.constantFrom(" ", " ", "\n", " \n\t", "\n\n   "), { minLength: 1 });
    fc.assert(
      fc.property(fc.nat(), gaps, (seed, spaces) => {
        const { source: sample, files } = fuzzer.generate(new Random(seed));
        // This word prints its own column, which indenting moves.
        const source = sample.replace(/\btrace\b/g, "");
        let count = 0;
        expectHarmless(
          language,
          source.replace(/ /g, () => spaces[count++ % spaces.length]),
          files,
        );
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe("fabris fmt", () => {
  const [MESSY, TIDY] = ["def é\n1 \nret\n", "def é\n  1\nret\n"];
  const fmt = (cwd, ...args) => runCommand("fabris", ["fmt", ...args], { cwd });
  const read = (folder, name) => readFileSync(join(folder, name), "utf8");

  test("keeps each file's encoding, byte-order mark and line ends", () => {
    const savers = {
      "crlf.fabris": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
      "cr.fabris": (text) => Buffer.from(text.replaceAll("\n", "\r")),
      "mixed.fabris": (text) => Buffer.from(`${text.replace("\n", "\r\n")}1\r \n`),
      "mark.fabris": (text) => Buffer.from(`\ufeff${text.trimEnd()}`),
      "little.fabris": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      "big.fabris": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    };
    const folder = folderWith(Object.fromEntries(Object.entries(savers).map(([name, save]) => [name, save(MESSY)])));
    expect(fmt(folder, ...Object.keys(savers))).toEqual({ status: 0, stdout: "", stderr: "" });
    for (const [name, save] of Object.entries(savers))
      expect(readFileSync(join(folder, name)), name).toEqual(save(TIDY));
    expect(fmt(folder, "--check", ...Object.keys(savers)).status).toBe(0);
  });

  test("keeps permissions and links, and does not write a file that is tidy", () => {
    const folder = folderWith({ "a.fabris": MESSY, "b.fabris": TIDY });
    chmodSync(join(folder, "a.fabris"), 0o751);
    symlinkSync("a.fabris", join(folder, "link.fabris"));
    const { ino } = statSync(join(folder, "b.fabris"));
    fmt(folder, "link.fabris", "b.fabris");
    expect(read(folder, "a.fabris")).toBe(TIDY);
    expect(statSync(join(folder, "a.fabris")).mode & 0o777).toBe(0o751);
    expect(lstatSync(join(folder, "link.fabris")).isSymbolicLink()).toBe(true);
    expect(statSync(join(folder, "b.fabris")).ino).toBe(ino);
  });

  test("--check lists what would change, and changes nothing", () => {
    const folder = folderWith({ "a.fabris": MESSY, "b.fabris": TIDY });
    expect(fmt(folder, "--check", "a.fabris", "b.fabris")).toEqual({ status: 1, stdout: "a.fabris\n", stderr: "" });
    expect(read(folder, "a.fabris")).toBe(MESSY);
  });

  test("takes the Fabris and Sabr files in a folder, and leaves nothing else there", () => {
    const files = { "a.fabris": MESSY, "in/b.sabrc": " 1\n", "c.stable": " 1\n" };
    const folder = folderWith(files);
    expect(fmt(folder, ".").status).toBe(0);
    expect(Object.keys(files).map((name) => read(folder, name))).toEqual([TIDY, "1\n", " 1\n"]);
    expect(readdirSync(folder).sort()).toEqual(["a.fabris", "c.stable", "in"]);
  });

  test("replaces a file in one step, and never writes into the old one", () => {
    const folder = folderWith({ "a.fabris": MESSY });
    const old = openSync(join(folder, "a.fabris"), "r");
    onTestFinished(() => closeSync(old));
    fmt(folder, "a.fabris");
    expect([read(folder, "a.fabris"), readFileSync(old, "utf8")]).toEqual([TIDY, MESSY]);
  });

  test("leaves a file that does not parse, says why, and goes on", () => {
    const folder = folderWith({ "a.fabris": " def f\n", "b.sabrc": " 1 if\n", "c.fabris": MESSY });
    const { status, stderr } = fmt(folder, "a.fabris", "b.sabrc", "c.fabris");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a.fabris:1:6: error: .* no `ret`[\s\S]*^b.sabrc:1:4: error: /m);
    expect(["a.fabris", "b.sabrc", "c.fabris"].map((name) => read(folder, name))).toEqual([
      " def f\n",
      " 1 if\n",
      TIDY,
    ]);
  });

  test("is a filter for -, and prints nothing of the preprocessor's", () => {
    const result = runCommand("fabris", ["fmt", "--lang", "sabr", "-"], { input: "loop\nhi #echo\nend" });
    expect(result).toEqual({ status: 0, stdout: "loop\n  hi #echo\nend", stderr: "" });
  });

  test.each([
    [[], "needs a file"],
    [["missing.fabris"], "cannot read missing.fabris"],
    [["a.stable"], "for Fabris and Sabr"],
  ])("refuses %j", (args, why) => {
    expect(fmt(folderWith({ "a.stable": "" }), ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(why),
    });
  });

  test("finds the project's own programs tidy", () => {
    const root = fileURLToPath(new URL("../../..", import.meta.url));
    const paths = ["examples", "bench/programs", "src"]
      .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
      .filter((path) => /\.(fabris|sabrc)$/.test(path));
    expect(fmt(root, "--check", ...paths)).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
