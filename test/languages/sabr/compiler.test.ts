import { describe, expect, test } from "vitest";
import { disassemble } from "../../../src/bytecode/disassembler.ts";
import { compile, run } from "../../../src/index.ts";
import { MOST_EXPANSION_DEPTH, MOST_NESTING, MOST_QUOTED_CHARACTERS } from "../../../src/languages/sabr/limits.ts";
import { tokenize, wholeOf } from "../../../src/languages/sabr/reading/tokens.ts";
import { sabr } from "../../../src/languages/sabr/sabr.ts";
import { textOf } from "../../../src/source/source.ts";
import { runSource } from "../../run-source.ts";
import { onBothPaths, transcript } from "./run.ts";

const listing = (text) => disassemble(sabr.compile({ name: "main", text }, {}));

describe("static resolution", () => {
  test.each([
    "$f func $n set 0 $i for n to i + end 2 $n +set n end 5 f $i for 3 to i puti end",
    "$P struct $x member end $m macro $t ++set end $f func 0 $t set m t 0 P.x end f",
    'io #import 1 "%d %s" printf "text" putsln',
  ])("leaves only locals and direct calls in %s", (source) => {
    expect(listing(source)).not.toMatch(/variable\.|builtin|service|arena|fail|call-ref/);
  });

  test("keeps a callback's own calls direct", () => {
    const text = listing("$f func end $f $g set g exec f");
    expect(text).toMatch(/call-ref[\s\S]*call f@/);
    expect(text).not.toContain("builtin");
  });

  test("looks up only the name that needs it", () => {
    const text = listing("$f func 1 $plain set 2 $odd set plain end f $odd func end");
    expect(text).toMatch(/local.get \d+:plain/);
    expect(text).not.toMatch(/\d:odd/);
  });

  test.each([
    ["a recursive macro", "$m macro dup if -- $t ++set m else drop end end $f func 0 $t set 3 m t puti end f", "3 "],
    [
      "a macro that makes a local",
      "$m macro dup if -- m else $t set end end $f func 2 m t puti end f $t addr puti",
      "0 0 ",
    ],
    [
      "a macro that runs in a func and outside",
      "$m macro dup if -- m else $t set end end $f func 1 m t puti end f 1 m t puti",
      "0 0 ",
    ],
    [
      "a func between two macros",
      "$g drop $m macro dup if -- g else drop end $t ++set end $g func dup $t set m t puti end 2 g",
      "1 2 3 ",
    ],
    ["a computed `set`", "$put func set end 1 $g set 5 $g put 6 $h put g puti $h addr puti", "5 0 "],
    ["a computed `addr`", "$f func 4 $t set $t 0 + addr ++store t puti end f", "5 "],
    ["a computed `ref`", "$f func [ 7 ] $t 0 + ref t puti end f", "7 "],
    ["a computed `for`", "$f func $i 0 + for 3 to i puti end end f", "0 1 2 "],
    [
      "a struct whose id is passed",
      "$P struct $x member $y member end $P 0 + exec puti 0 $v 0 + set 0 P.y puti",
      "16 8 ",
    ],
    ["two funcs of one name", "0 if $f func 1 end else $f func 2 end end f puti", "2 "],
    ["two records of one name", "1 if $P enum $x member $y member end else $P struct $y member end end P.y puti", "1 "],
  ])("needs no table for %s", (_, source, output) => {
    expect(onBothPaths(source)).toBe(output);
    expect(listing(source)).not.toMatch(/service|alloc/);
  });

  test("leaves out a func that nothing can call", () => {
    const source = "$leaf func end $dead func leaf dead end $used func end $passed func end used $passed 0 + exec";
    expect(new Set(listing(source).match(/leaf|dead|used|passed/g))).toEqual(new Set(["used", "passed"]));
    expect(onBothPaths("$f func end $f func end")).toMatch(/`f` is already bound/);
  });

  test("counts in a name that is a macro later on", () => {
    const source = "$t drop $f func $m for 2 to m puti end end f $m macro t end $g func 7 $t set m puti end g";
    expect(onBothPaths(source)).toBe("0 1 7 ");
  });

  test("shares the flag of a name that the top level and an uncalled func both define through a macro", () => {
    const source = "$t 1 $x set $g macro x $k func end end func g end 1 switch 1 case g puti pass end";
    expect(onBothPaths(source)).toBe("1 ");
  });

  test("follows an id into a macro", () => {
    const source = "$add macro tuck exec + swap set end $f func 1 $t set 2 $t add t puti end f";
    expect(onBothPaths(source)).toBe("3 ");
    expect(listing(source)).not.toMatch(/variable\.|call-ref/);
  });

  test("puts the locals that macros use in the table when there are too many to lend", () => {
    const names = Array.from({ length: 70 }, (_, at) => `v${at}`);
    const all = (make) => names.map(make).join(" ");
    const source = `$m macro if 0 m else ${all((name) => `$${name} ++set`)} end end
      $f func ${all((name, at) => `${at} $${name} set`)} 1 m 0 ${all((name) => `${name} +`)} puti end f`;
    expect(onBothPaths(source)).toBe(`${(70 * 71) / 2} `);
  });
});

describe("a literal", () => {
  const WRITE = "$write func $p set loop p fetch while p fetch putc 1 cells $p +set end end";
  const inLoop = (source) => `${WRITE} ${source} $k for 2 to f end`;

  test.each([
    ['$f func 1 "abc" at fetch putc end', "bb"],
    ['$f func "ab" write end', "abab"],
    ['$f macro "ab" 5 puti write end', "5 ab5 ab"],
    ['$name func if "yes" else "no" end end $f func 1 name puts 0 name write end', "yesnoyesno"],
    ["$f func 1 [ 31 , 28 , 31 ] at fetch puti end", "28 28 "],
    ['$f func 1 [ "zero" , "one" ] at fetch write end', "oneone"],
    ['$f func "abc" dup loop dup fetch while 8 + end swap - puti end', "24 24 "],
    ['io #import $log func printf end $f func 7 "%d" log end', "77"],
  ])("is not copied in %s", (source, output) => {
    expect(onBothPaths(inLoop(source))).toBe(output);
    expect(listing(inLoop(source))).not.toMatch(/arena|call memory/);
  });

  test.each([
    ['$f func "a" dup ++store puts end', "bb"],
    ['$bump func ++store end $f func "a" dup bump puts end', "bb"],
    ['$f func "a" $p set 1 if p ++store end p puts end', "bb"],
    ['0 $g set $f func "a" $g set g ++store g puts end', "bb"],
    ['8 alloc $g set $f func "a" g store g fetch ++store g fetch puts end', "bb"],
    ['$get func "a" end $f func get dup ++store puts end', "bb"],
    ['$get func "a" end $f func $get 0 + exec dup ++store puts end', "bb"],
    ['$f func [ "a" ] fetch dup ++store puts end', "bb"],
    ['$f func "a" 1 * dup ++store puts end', "bb"],
    ['$down func dup if -- down else drop dup ++store end end $f func "a" 3 down puts end', "bb"],
    ['$get macro "a" end $f func 0 $i for 2 to get tuck = puti end drop end', "0 0 0 0 "],
  ])("is a new copy each time in %s", (source, output) => expect(transcript(inLoop(source))).toBe(output));
});

describe("messages", () => {
  test.each([
    ["1 dupp", "did you mean `dup`?"],
    ["g\n$g func end", expect.stringMatching(/^`\$g` comes only on line 2; .* `\$g drop`/)],
    ["0.0 sin", "it comes with `math #import`"],
    ["5 total set", "a new name is written `$total`"],
    ["[1 , 2 ]", "`[`, `,` and `]` need spaces around them"],
    ["1e5", "a float needs a point: 1.0e5"],
    ["1 if then", "Sabr writes this as `end`"],
    ["1 #dupp", "did you mean `#dup`?"],
    ["vectr #import", "did you mean `vector`?"],
    ["“hi” puts", expect.stringContaining("curly quote")],
    ["$P struct $next member end $nxt drop 0 P.nxt", "did you mean `next`?"],
  ])("%s", (source, hint) => expect(runSource("sabr", source).fault.hint).toEqual(hint));

  test("a fault in an imported definition names that file, and the use", () => {
    const { fault } = runSource("sabr", ":lib #import\nbad", { files: { "lib.sabrc": "\n$bad { oops } #macro" } });
    expect(fault).toMatchObject({ file: "lib.sabrc", line: 2, column: 8, notes: ["in the expansion of `bad`"] });
  });

  test("an import cannot take the importer's tokens", () => {
    expect(transcript("1 :lib #import", { files: { "lib.sabrc": "#drop" } })).toMatch(/needs 1 token/);
  });
});

describe("limits", () => {
  test.each([
    "$f func $n set n 1 + $m set n if n -- f end end",
    "$f macro dup if -- f else drop end end",
    "$f func dup if -- $f dup drop exec else drop end end",
  ])("200,000 nested calls of %s", (definition) => {
    expect(onBothPaths(`${definition} 200000 f 1 puti`)).toBe("1 ");
  });

  test("nested blocks", () => {
    const nested = (depth) =>
      transcript(`${"1 if ".repeat(depth)} 7 puti ${"end ".repeat(depth)}`, { engine: "switch" });
    expect(nested(MOST_NESTING)).toBe("7 ");
    expect(nested(MOST_NESTING + 1)).toMatch(/blocks are nested more than/);
  });

  test("nested expansions", () => {
    const nested = (depth) => transcript(`$down { #dup { 1 #- down } {} #if } #macro ${depth} down puti`);
    expect(nested(MOST_EXPANSION_DEPTH / 4)).toBe("0 ");
    expect(nested(MOST_EXPANSION_DEPTH)).toMatch(/expansions are nested more than/);
  });

  test("a long computation in the preprocessor", () => {
    expect(transcript("0 100000 { 1 #+ } #while puti")).toBe("100000 ");
  });

  test.each([
    ["{ 1 } {} #while", /run for too long/],
    ['"x" { 1 } { #dup #concat } #while', /run for too long/],
    ["{ 1 } 1 #while", /expands to more than/],
  ])("a runaway ends: %#", (source, message) => expect(transcript(source)).toMatch(message), 60_000);

  test("text in quotes", () => {
    const quoted = (length) => transcript(`"${"x".repeat(length)}" fetch puti`, { engine: "switch" });
    expect(quoted(1 << 20)).toBe("120 ");
    expect(quoted(MOST_QUOTED_CHARACTERS)).toMatch(/characters in quotes/);
  });

  test("macros that double at each level are inlined only so far", () => {
    const macros = Array.from({ length: 18 }, (_, n) => `$m${n + 1} macro m${n} m${n} end`).join(" ");
    const source = `$m0 macro $n ++set end ${macros} $f func 0 $n set m18 n puti end f`;
    expect(transcript(source, { engine: "switch" })).toBe(`${2 ** 18} `);
  });
});

describe("a host", () => {
  const language = "sabr";

  test("supplies words", () => {
    const words = { scale: { inputs: 1, outputs: 1, run: (x) => [x * 2n] } };
    expect(run("21 scale", { language, words }).stack).toEqual([42n]);
  });

  test("calls funcs as the top level's end would", () => {
    const program = compile("$put func $n set end 1 put 5 $n set $get func n end $m macro end", { language });
    const machine = program.start();
    machine.call("put", [8]);
    expect([program.words, machine.call("get", [])]).toEqual([["put", "get"], [8n]]);
  });

  test("gets fresh locals and memory after a call that faulted", () => {
    const source = "$f func $v dup drop addr swap 1 $v set 3000000 allot drop 1 swap / drop end";
    const machine = compile(source, { language }).start({ limits: { memoryBytes: 8 << 20 } });
    for (let round = 0; round < 5; round++) expect(() => machine.call("f", [0])).toThrow("division by zero");
    expect(machine.call("f", [1])).toEqual([0n]);
  });
});

test("the tokenizer can give comments", () => {
  const comments = [];
  const tokens = tokenize(wholeOf({ name: "main", text: "1 \\ one\n( two )2" }), comments);
  expect([tokens.map(textOf), comments.map(textOf)]).toEqual([
    ["1", "2"],
    ["\\ one", "( two )"],
  ]);
});
