import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BUILTIN_MODULE_NAMES } from "../../../src/languages/fabris/modules/modules.ts";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { textOf } from "../../../src/source/source.ts";
import { Refusal, rename } from "../../../src/tools/service/rename.ts";
import { analyse } from "../../../src/tools/service/service.ts";

/** A `‸` in the text is the cursor. */
function open(language, marked, files = {}) {
  const source = { name: "main", text: marked.replace("‸", "") };
  return {
    analysis: analyse(LANGUAGES[language], source, { modules: memoryModules(source, files) }),
    at: marked.indexOf("‸"),
  };
}

function replaced(text, spans, change) {
  const own = spans.filter(({ source }) => source.name === "main").sort((a, b) => b.start - a.start);
  return own.reduce((all, span) => all.slice(0, span.start) + change(textOf(span)) + all.slice(span.end), text);
}

function kinds(language, text) {
  const tokens = open(language, text).analysis.tokens();
  return tokens.map(({ start, end, kind }) => `${text.slice(start, end)}:${kind}`).join(" ");
}

describe("the references of the name at the cursor are those in angle quotes", () => {
  test.each([
    ["fabris", "a later def shadows", "def f 1 ret f def «f» «‸f» ret «f»"],
    ["fabris", "a forward use means the first def", "«‸g» def «g» ret def g ret g"],
    ["fabris", "a built-in above a def of its name", "dup def «dup» ret «‸dup»"],
    ["fabris", "a parameter ends with its word", "0 var n def f of «n» as «‸n» [ «n» ] 1 into «n» ret n"],
    ["fabris", "a dynamic word has many bodies", "dyn «d» def «d» ret def «‸d» ret ref «d» as «d»"],
    ["fabris", "a macro takes the names at its use", "0 var x macro m «x» mend def f of «‸x» as m ret x"],
    ["fabris", "a macro that nothing uses", "def «‸f» ret macro m «f» mend"],
    ["fabris", "a macro may define", "macro m def «f» ret mend m «‸f»"],
    ["fabris", "strings and comments hold no names", '"f" (f) def «‸f» ret -- f'],
    ["fabris", "a missing ret", "def f of «n» as 1 then «‸n»\ndef g of n as n ret"],
    ["fabris", "an unclosed string", 'def «f» ret "oops\n«‸f» end loop ] «f»'],
    ["fabris", "the nested style", "def f of «n» as 1 then else 1 then else end ret end «‸n» ret n ]"],
    ["sabr", "a func's local", "$f func $«x» set «‸x» 1 $«x» +set end $g func $x set x end"],
    ["sabr", "a global is shared with funcs", "0 $«x» set $f func $«‸x» set end $g func «x» end"],
    ["sabr", "a macro shares its caller's names", "$m macro «x» end $f func 1 $«‸x» set m end"],
    ["sabr", "a local that is gone before a global of its name comes", "$f func $«x» set «‸x» end 1 f 2 $x set x"],
    ["sabr", "a name that is global in a later call", "$f func $«x» set «‸x» end 1 f 2 $«x» set 3 f"],
    ["sabr", "an id that is passed on", "$put macro set end $f func 1 $«x» put end $g func $«‸x» set end"],
    ["sabr", "a switch without a case", "$f func $«x» set switch end «‸x» end $g func $x set end"],
    ["sabr", "members", "$P struct $«x» member end $Q struct $x member end 0 $x set P.«‸x» Q.x"],
    ["sabr", "a struct", "$«P» struct $x member end «‸P».x «P»"],
    ["sabr", "a dotted name", "$P struct $x member end $«P.f» func end «P‸.f» P.x"],
    ["sabr", "a preprocessor's macro", "$«N» 1 #macro $M { «N» } #macro «‸N» M $«N» #isdef"],
    ["sabr", "a block that is never evaluated", "$«f» func end 0 { «‸f» } { } #if"],
    ["sabr", "half-written code", 'nope #import $«f» func if "oops\n«‸f» } { «f»'],
    ["stable", "a function, outside comments and strings", '0( F ) {«F» "F" } «‸F» {«F»}'],
    ["stable", "a register", '1«a»: «‸a»; b; " «a»+'],
  ])("%s: %s", (language, _, expected) => {
    const { analysis, at } = open(language, expected.replace(/[«»]/g, ""));
    const spans = analysis.references(at).map(({ span }) => span);
    expect(replaced(analysis.source.text, spans, (name) => `«${name}»`)).toBe(expected.replace("‸", ""));
  });
});

test("tokens are classified by what they mean", () => {
  expect(kinds("fabris", 'def f of a as a "s" 1 dup ret (c) g')).toBe(
    'def:keyword f:word of:keyword a:parameter as:keyword a:parameter "s":string 1:number dup:word ret:keyword (c):comment g:unknown',
  );
  expect(kinds("sabr", "$P struct $x member end P.x { 1 } #eval \\ c")).toBe(
    "$P:struct struct:keyword $x:member member:keyword end:keyword P:struct x:member {:punctuation 1:number }:punctuation #eval:keyword \\ c:comment",
  );
  expect(kinds("stable", "0(c){F a;}F")).toBe("0(c):comment {:keyword F:word a:variable ;:word }:keyword F:word");
});

test.each([
  ["fabris", "1 ‸dup", { effect: "a -- a a", isBuiltin: true }],
  ["fabris", "-- Squares.\ndef sq (n -- square) dup mul ret\nsq‸", { effect: "n -- square", description: "Squares." }],
  ["fabris", "def sq dup mul ret ‸sq", { effect: expect.stringMatching(/^\S+ -- \S+$/) }],
  ["fabris", "def one 1 ret def id (a -- a) ret ‸one", { effect: expect.stringMatching(/^-- \S+$/) }],
  ["fabris", "def id of a as (a -- same) a ret ‸id", { effect: "a -- same" }],
  ["fabris", "use lib ‸two", { effect: expect.stringMatching(/^-- \S+ \S+$/) }],
  ["fabris", "use string do ‸each-word loop", { isBuiltin: true, kind: "macro" }],
  ["fabris", "use math 4 ‸sqrt", { effect: "a -- x", description: expect.stringContaining("square root") }],
  ["sabr", "1 ‸cells", { effect: "n -- u" }],
  ["sabr", "vector #import 0 ‸Vector.size", { effect: "v -- n", isBuiltin: true }],
  [
    "sabr",
    "\\ Squares.\n$sq func dup * end 2 ‸sq",
    { effect: expect.stringMatching(/^\S+ -- \S+$/), description: "Squares." },
  ],
  ["stable", "0( Squares. )\n{S #*} 2‸S", { effect: expect.stringMatching(/^\S+ -- \S+$/), description: "Squares." }],
  ["stable", "0‸'", { name: "0'", description: expect.stringContaining("float mode") }],
])("hover in %s: %j", (language, text, expected) => {
  const { analysis, at } = open(language, text, { "lib.fabris": "def two 1 2 ret" });
  expect(analysis.hover(at)).toMatchObject(expected);
});

test.each([
  ["fabris", "def f of a as ‸ ret def g of b as ret macro m mend", ["a", "f", "g", "dup", "then"], ["b", "m"]],
  ["fabris", "def f of a as ret use lib tw‸", ["two"], ["a"]],
  ["fabris", "def f 1 local a [ 2 local b ] 3 for c ‸ loop 4 local d ret", ["a", "c", "local"], ["b", "d"]],
  ["fabris", "[ 1 local a ‸] call [ 2 local b ] call", ["a"], ["b"]],
  ["fabris", "[ 1 local a ] call ‸", [], ["a"]],
  ["fabris", "use math ‸", ["gcd"], ["not-negative", "append"]],
  ["fabris", "def f of a as 1 then ‸", ["a"], []],
  ["sabr", "$f func $a set ‸ end $g func $b set end", ["a", "f", "cr", "#if"], ["b", "sin"]],
  ["sabr", "math #import $P struct $x member end P.‸", ["sin", "P.x"], []],
  ["sabr", "1 $n set $‸", ["n"], ["dup"]],
  ["stable", "{F} ‸", ["F", "#", "0'"], ["G"]],
])("completion in %s: %j", (language, text, present, absent) => {
  const { analysis, at } = open(language, text, { "lib.fabris": "def two ret" });
  const names = analysis.completions(at).items.map(({ name }) => name);
  expect([...present, ...absent].filter((name) => names.includes(name))).toEqual(present);
});

test("completion gives inferred effects, and modules where one is named", () => {
  const itemsAt = (language, text) => {
    const { analysis, at } = open(language, text, { "lib.fabris": "def two 1 2 ret" });
    return analysis.completions(at, ["lib.fabris", "lib.sabrc", "a b.fabris"]).items;
  };
  expect(itemsAt("fabris", "use lib ‸").find(({ name }) => name === "two").effect).toBe("-- x y");
  const namesAt = (language, text) => itemsAt(language, text).map(({ name }) => name);
  for (const text of ["use ‸", "1 use l‸ 2"]) expect(namesAt("fabris", text)).toEqual(["lib", ...BUILTIN_MODULE_NAMES]);
  expect(namesAt("fabris", "use‸")).toContain("dup");
  expect(namesAt("sabr", ":‸")).toEqual([":lib"]);
});

test.each([
  ["fabris", "def f 1 ret def wip 1 then ret def g drop ret", ["f -- x", "g a --"]],
  ["sabr", "$f func 1 end $wip func 1 if end $g func drop end", ["f -- x", "g a --"]],
  ["sabr", '$f func 1 end 1 f "oops', ["f -- x"]],
  ["sabr", "nope #import $f func 1 end", ["f -- x"]],
  ["stable", "{F1} {W 1] } {U W} {V U} {G\\}", ["F -- x", "G a --"]],
  ["stable", "{F1} {W 1[ F", ["F -- x"]],
  ["sabr", "$f func 1 end $m { m m } #macro m", []],
])("half-written %s keeps the effects that do not depend on the mistake: %j", (language, text, expected) => {
  const effects = open(language, text).analysis.effects();
  expect(effects.map(({ span, effect }) => `${textOf(span)} ${effect}`)).toEqual(expected);
});

test.each([
  ["sabr", "1200000 { } #while"],
  ["sabr", "150000 { 1 } #while"],
  ["fabris", `macro a ${"1 drop ".repeat(100)}mend macro b ${"a ".repeat(100)}mend ${"b ".repeat(11)}`],
])("an editor gives up on %s macros sooner than the compiler, and says so: %#", (language, text) => {
  const { analysis } = open(language, text);
  expect(analysis.diagnostics()[0]).toMatchObject({
    reason: "runaway",
    notes: [{ message: expect.stringContaining("sooner") }],
  });
  expect(() => LANGUAGES[language].compile(analysis.source, {})).not.toThrow();
});

test("completion replaces the word so far, and keeps out of strings and comments", () => {
  const completionsAt = (text) => open("fabris", text).analysis.completions(text.indexOf("‸"));
  expect(completionsAt("1 each-w‸")).toMatchObject({ start: 2, end: 8 });
  expect(completionsAt("[‸")).toMatchObject({ start: 1, end: 1 });
  expect(completionsAt('"du‸p"')).toBeUndefined();
  expect(completionsAt("-- du‸")).toBeUndefined();
});

test.each([
  ["fabris", "use lib ‸two", { "lib.fabris": "def two ret" }, "lib.fabris 4"],
  ["fabris", "use ‸lib", { "lib.fabris": "" }, "lib.fabris 0"],
  ["sabr", ":lib #import ‸two", { "lib.sabrc": "$two func end" }, "lib.sabrc 1"],
  ["sabr", ":‸lib #import", { "lib.sabrc": "" }, "lib.sabrc 0"],
])("definitions in %s's modules: %j", (language, text, files, expected) => {
  const { analysis, at } = open(language, text, files);
  expect(analysis.definitions(at).map(({ source, start }) => `${source.name} ${start}`)).toEqual([expected]);
});

test("symbols have their extent and their children", () => {
  const outline = (symbols) => symbols.map(({ extent, children }) => [textOf(extent), ...outline(children)]);
  expect(outline(open("fabris", "1 var v def f of a as ret macro m 1 mend").analysis.symbols())).toEqual([
    ["v"],
    ["def f of a as ret", ["a"]],
    ["macro m 1 mend"],
  ]);
  expect(outline(open("sabr", "$f func $a set if end end $P enum $x member end").analysis.symbols())).toEqual([
    ["$f func $a set if end end", ["a"]],
    ["$P enum $x member end", ["x"]],
  ]);
});

describe("rename", () => {
  const renamed = (language, text, name) => {
    const { analysis, at } = open(language, text);
    return replaced(analysis.source.text, rename([analysis], at, name), () => name);
  };

  test.each([
    ["fabris", "def ‸f ret f", "swap", "def swap ret swap"],
    [
      "fabris",
      "macro m x mend def f of ‸x as m ret def g of x as m ret",
      "y",
      "macro m y mend def f of y as m ret def g of y as m ret",
    ],
    ["sabr", "$f func $‸a set a end $g func $b set end", "b", "$f func $b set b end $g func $b set end"],
    ["sabr", "$‸N 1 #macro N", "#n", "$#n 1 #macro #n"],
    ["stable", "{‸F}F", "G", "{G}G"],
  ])("in %s: %j to %s", (language, text, name, expected) => {
    expect(renamed(language, text, name)).toBe(expected);
  });

  test.each([
    ["fabris", "def ‸f ret", "then", "syntax word"],
    ["fabris", "def ‸f ret", "12", "number"],
    ["fabris", "def ‸f ret", "a b", "one word"],
    ["fabris", "def ‸f ret", "", "one word"],
    ["fabris", "def ‸f ret", "--x", "comment"],
    ["fabris", "‸dup", "x", "built in"],
    ["fabris", "def ‸f ret 1 dup", "dup", "what `dup` means at main:1:13"],
    ["fabris", "0 var v def f of ‸a as v ret", "v", "would change"],
    ["fabris", "g def ‸g ret", "dup", "would change"],
    ["sabr", "$‸f func end", "dup", "word of the language"],
    ["sabr", "$‸f func end f", "cr", "would change"],
    ["sabr", "0 $n set $f func $‸a set end", "n", "would change"],
    ["sabr", "$ f #concat func end ‸f", "g", "puts `f` together"],
    ["stable", "{‸F}{G}", "G", "would change"],
    ["stable", "{‸F}", "f", "capital"],
    ["stable", "‸a;", "b", "address"],
  ])("is refused in %s: %j to %j", (language, text, name, why) => {
    expect(() => renamed(language, text, name)).toThrow(Refusal);
    expect(() => renamed(language, text, name)).toThrow(why);
  });
});

const SOUPS = {
  fabris: `def ret of as in out then else elif end do loop [ ] _ macro mend var into dyn ref use string f g 1 " ' ( -- 99999999999`,
  sabr: `$f f $x x $ x.f func macro struct member end if set [ ] { } " ' ( \\ #macro #lmacro #func #eval #concat #import io 1 +set`,
  stable: `{ } {F F a : ; 0 ( ) [ ] " ' \` é`,
};

test.each(Object.keys(SOUPS))("any %s text gets answers, and tokens in order", (language) => {
  const texts = fc.array(
    fc.tuple(fc.constantFrom(...SOUPS[language].split(" ")), fc.constantFrom(" ", " ", "\n", "")),
    { size: "medium" },
  );
  fc.assert(
    fc.property(texts, fc.nat(), (parts, place) => {
      const { analysis } = open(language, parts.flat().join(""));
      const at = place % (analysis.source.text.length + 1);
      const offsets = analysis.tokens().flatMap(({ start, end }) => [start, end]);
      expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
      for (const ask of ["hover", "completions", "definitions", "references", "symbols", "effects"]) analysis[ask](at);
    }),
    { seed: 1, numRuns: 300 },
  );
});
