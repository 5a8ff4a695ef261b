import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "../../../src/index.ts";
import { SEVERITIES } from "../../../src/tools/check/finding.ts";
import { folderWith, runCommand } from "../../command.ts";

/** Each finding, with the text that it marks. The programs are of one line. */
function findingsOf(language, source, options) {
  const { diagnostics } = check(source, { language, ...options });
  return diagnostics.map(({ code, column, endColumn }) => `${code}: ${source.slice(column - 1, endColumn - 1)}`);
}

const WRONG = [
  ["fabris", "1 then 2", "syntax: then"],
  ["fabris", "5 sqare", "undefined-word: sqare"],
  ["fabris", "1 add", "stack-underflow: add"],
  ["fabris", "def f add ret 1 f", "stack-underflow: f"],
  ["fabris", "def f of a b as ret 1 f", "stack-underflow: f"],
  ["fabris", "take then 1 swap drop end", "stack-underflow: swap"],
  ["fabris", "1 [ add ] call", "stack-underflow: call"],
  ["fabris", "3 times 1 tor loop", "return-stack: loop"],
  ["fabris", "def f r ret", "return-stack: r"],
  ["fabris", "take then 1 dot drop end 1 0 div", "certain-fault: div"],
  ["fabris", "0 var n take times 1 n mod drop loop", "latent-fault: mod"],
  ["fabris", "def f then 1 2 else 3 end ret", "unbalanced-branches: then"],
  ["fabris", "def f then 1 ret end ret", "unbalanced-branches: then"],
  ["fabris", "def f zero then drop 1 else dup dec f inc end ret", "unbalanced-branches: then"],
  ["fabris", "def f zero then drop 1 else dup dec f end ret", "growing-loop: f"],
  ["fabris", "9 times 1 dot loop", "growing-loop: loop"],
  ["fabris", "[ 1 2 ] list [ dup ] map", "block-effect: map"],
  ["fabris", "def f ( a b -- c ) add dup ret", "stack-comment: ( a b -- c )"],
  ["fabris", "def f ( a -- ) add drop ret", "stack-comment: ( a -- )"],
  ["fabris", "do break 5 drop loop", "unreachable-code: 5"],
  ["fabris", "do loop 7", "unreachable-code: 7"],
  ["fabris", "1 2 max def max add ret", "builtin-before-def: max"],
  ["sabr", "1 if", "syntax: if"],
  ["sabr", "5 sqare", "undefined-word: sqare"],
  ["sabr", "$x drop x", "undefined-word: x"],
  ["sabr", "$P struct $a member end 0 P.b", "undefined-word: P.b"],
  ["sabr", "1 +", "stack-underflow: +"],
  ["sabr", "$f func + end 1 f", "stack-underflow: f"],
  ["sabr", "1 $x set 8 allot $x ref", "certain-fault: ref"],
  ["sabr", "1 0 u%", "certain-fault: u%"],
  ["sabr", "$x drop $f func x end", "latent-fault: x"],
  ["sabr", "$f func if 1 2 else 3 end end", "unbalanced-branches: if"],
  ["sabr", "$i for 9 to i end", "growing-loop: for"],
  ["sabr", "$f func ( a b -- c ) + dup end", "stack-comment: ( a b -- c )"],
  ["sabr", "$f func return 2 puti end f", "unreachable-code: 2"],
  ["stable", "1]", "syntax: ]"],
  ["stable", "1Q", "undefined-word: Q"],
  ["stable", "F{F}", "undefined-word: F"],
  ["stable", "1+", "stack-underflow: +"],
  ["stable", "{A+}1A", "stack-underflow: A"],
  ["stable", '0("a"', "certain-fault: ("],
  ["stable", "1 0/", "certain-fault: /"],
  ["stable", "^(1 0/.)", "latent-fault: /"],
  ["stable", "{B(1 2)}", "unbalanced-branches: ("],
  ["stable", "9[1$1-#]", "growing-loop: ]"],
  ["stable", "{F0 11'7.}F", "unreachable-code: 7"],
  ["stable", '^(^("a")"b")', "nested-parentheses: ("],
  ["fabris", "1 0 more 2 9 less and", "kept-operand: and"],
  ["fabris", "0 var x 3 times x inc var x loop", "redeclared-variable: var"],
  ["fabris", "def f var n n then n dec f n dot drop end ret", "overwritten-variable: var"],
  ["fabris", "0.5 fdot", "missing-tof: 0.5"],
  ["fabris", '"a" "b" equal', "string-comparison: equal"],
  ["fabris", '"a" var s s print', "string-in-variable: var"],
  ["sabr", "$x 5 set", "swapped-operands: set"],
  ["fabris", "4 alloc dup free fetch", "use-after-free: fetch"],
  ["sabr", "1.5 2.5 +", "float-mismatch: +"],
  ["sabr", "42 puts", "wrong-kind: puts"],
  ["fabris", "9 0 do 42 emit loop", "unused-bounds: do"],
  ["sabr", "[ 1 2 ]", "missing-comma: ["],
  ["sabr", "$f func $i for 2 to end end $i for 5 to f end", "shared-counter: f"],
  ["stable", "5[#.1-]", "counter-as-flag: ]"],
  ["fabris", "( check-ignore: growing-lop )", "unknown-warning: growing-lop"],
];

test.each(WRONG)("%s `%s` gets %s", (language, source, finding) => {
  expect(findingsOf(language, source)).toEqual([finding]);
});

test("each finding has a case above, and its row in the manual", () => {
  const manual = readFileSync(new URL("../../../docs/checking.md", import.meta.url), "utf8");
  const rows = Array.from(manual.matchAll(/^\| `([a-z-]+)` +\| (error|warning) /gm), (match) => match.slice(1));
  expect(rows).toEqual(Object.entries(SEVERITIES));
  expect(new Set(WRONG.map(([, , finding]) => finding.split(":")[0]))).toEqual(new Set(Object.keys(SEVERITIES)));
});

test.each([
  ["fabris", "def range of n as 0 n times dup inc loop drop n ret 5 range [ add ] fold dot"],
  ["fabris", "def digits ( n -- … ) do dup 10 mod swap 10 div zero then break end loop ret"],
  ["fabris", "def find zero then drop 0 else -1 end ret take find then dot drop end"],
  ["fabris", "take dup then 1 swap end then drop end"],
  ["fabris", "0 then 1 0 div drop end"],
  ["fabris", "0 var n take into n 1 n div"],
  ["fabris", "def f ( flag -- … ) then drop end ret take f"],
  ["fabris", "def f ( a b -- a c ) inc ret"],
  ["fabris", "def f ( the sum -- as a number, say ) add ret"],
  ["fabris", "def g do 1 yield loop ret g call call"],
  ["sabr", "8 allot $p set $r addr not if p $r ref end $r addr not if p $r ref end r puti"],
  ["sabr", "$x addr if x puti end"],
  ["sabr", "$x drop $f func x end 1 $x set f puti"],
  ["stable", "{AB}{B}A"],
  ["stable", '^#("yes")~("no")'],
  ["stable", "0(A comment, with Capitals)"],
])("%s `%s` is correct", (language, source) => {
  expect(findingsOf(language, source)).toEqual([]);
});

test.each([
  ["fabris", "def f dup mul ret", ["f ( a -- x )"]],
  ["fabris", "def f ( n -- square ) dup mul ret", ["f ( n -- square )"]],
  ["fabris", "def f of w h as w h mul add ret", ["f ( a w h -- x )"]],
  ["fabris", "def f 2 less then ret end dup dec f swap 2 sub f add ret", ["f ( a -- x )"]],
  ["fabris", "def e zero then ret end dec o ret def o dec e ret", ["e ( a -- x )", "o ( a -- x )"]],
  ["fabris", "use array def f sort-by ret", ["f ( a b -- )"]],
  ["fabris", "def f ndrop ret", ["f dynamic"]],
  ["fabris", "def f do loop ret", ["f ( -- ) never returns"]],
  ["fabris", "def f nope ret def g 1 ret", ["f unknown", "g ( -- x )"]],
  ["sabr", "$f func $n set n 2 < if n else n 1 - f n 2 - f + end end", ["f ( a -- x )"]],
  ["sabr", "$m macro + + end 1 2 3 m", ["m ( a b c -- x )"]],
  ["stable", "{F#1>(#1-F*)}{D\\\\}", ["F ( a -- x )", "D ( a b -- )"]],
])("%s `%s` has the effects %j", (language, source, expected) => {
  expect(check(source, { language }).effects.map(({ name, effect }) => `${name} ${effect}`)).toEqual(expected);
});

test("each branch's own effect is shown", () => {
  expect(check("def f then 1 2 else drop end ret").diagnostics[0].notes).toMatchObject([
    { message: "this branch has the effect ( -- x y )", column: 12 },
    { message: "this branch has the effect ( a -- )", column: 21 },
  ]);
});

test.each([
  ["9 times 1 dot loop", "`dot` keeps the number"],
  ["def f ( n -- flag ) 2 less ret", "`less` keeps its first operand"],
  ["do take zero then break end loop", "`zero` keeps its first operand"],
  ["def f ( str -- ) print ret", "a string is two items"],
])("`%s` gets a hint about the beginner's trap", (source, hint) => {
  expect(check(source).diagnostics[0].hint).toContain(hint);
});

test.each([
  ["fabris", "def f 1 then ret def g nope ret", ["syntax", "undefined-word"]],
  [
    "fabris",
    "def f r ret def g do loop 1 ret drop foo",
    ["return-stack", "unreachable-code", "stack-underflow", "undefined-word"],
  ],
  ["fabris", "def g def ret 5 nope", ["syntax", "syntax", "undefined-word"]],
  ["sabr", "$f func ( -- ) 1 end + foo bar", ["stack-comment", "stack-underflow", "undefined-word", "undefined-word"]],
  ["stable", "{B(1)}+P Q", ["unbalanced-branches", "stack-underflow", "undefined-word", "undefined-word"]],
])("%s `%s` gets all its findings in one run", (language, source, codes) => {
  expect(check(source, { language }).diagnostics.map(({ code }) => code)).toEqual(codes);
});

test.each([
  ["fabris", "9 times 1 loop -- check-ignore: growing-loop\n9 times 1 loop", ["growing-loop 2"]],
  ["fabris", "-- check-ignore: missing-tof, growing-loop\n-- It is meant.\n\n9 times 0.5 loop", []],
  ["fabris", "9 times 0.5 loop ( check-ignore: growing-loop because it is meant )", ["missing-tof 1"]],
  ["fabris", '9 times 1 loop "check-ignore: growing-loop" print', ["growing-loop 1"]],
  ["fabris", "drop -- check-ignore: stack-underflow", ["stack-underflow 1", "unknown-warning 1"]],
  ["fabris", "-- check-ignore:", ["unknown-warning 1"]],
  ["sabr", "\\ check-ignore: float-mismatch\n1.0 puti\n1.0 puti", ["float-mismatch 3"]],
  ["stable", "5[#.1-] 0( check-ignore: counter-as-flag )", []],
])("%s `%s` is left with %j", (language, source, left) => {
  expect(check(source, { language }).diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual(left);
});

test("the built library gives fixes as data, and heeds a comment", async () => {
  const built = await import("../../../dist/index.js");
  expect(built.check("0.5 -- check-ignore: missing-tof\n1 +").diagnostics.map(({ fix }) => fix)).toMatchObject([
    { title: "Write `add`", edits: [{ text: "add", line: 2, column: 3, endLine: 2, endColumn: 4 }] },
  ]);
});

test("host words and modules count, and nothing runs", () => {
  const words = { scale: { inputs: 2, outputs: 1, run: () => expect.unreachable() } };
  expect(findingsOf("fabris", "1 scale", { words })).toEqual(["stack-underflow: scale"]);
  expect(check("use m 1 f", { modules: { "m.fabris": "def f ( -- ) drop ret" } })).toMatchObject({
    diagnostics: [{ code: "stack-comment", file: "m.fabris" }],
    effects: [],
  });
});

describe("fabris check", () => {
  const FILES = { "good.fabris": "def f dup ret", "odd/warned.sabrc": "loop 1 end", "odd/bad.stable": "1+" };
  const run = (...args) => runCommand("fabris", ["check", ...args], { cwd: folderWith(FILES) });

  test("exits with 0 for warnings alone, and prints effects apart from them", () => {
    expect(run("--effects", "good.fabris", "odd/warned.sabrc")).toEqual({
      status: 0,
      stdout: "good.fabris:1:5: f ( a -- x y )\n",
      stderr: expect.stringMatching(/^odd.warned.sabrc:1:8: warning: .* \[growing-loop\]\n.*\n0 errors, 1 warning\n$/s),
    });
  });

  test("exits with 1 for an error in a folder, and gives the library's result as JSON", () => {
    const { status, stdout, stderr } = run("--json", "odd");
    const { diagnostics } = JSON.parse(stdout);
    expect([status, stderr, diagnostics.map(({ code }) => code)]).toEqual([1, "", ["stack-underflow", "growing-loop"]]);
    expect(diagnostics[0]).toEqual(check("1+", { language: "stable", file: diagnostics[0].file }).diagnostics[0]);
  });

  test("exits with 2 for a missing file, and checks the others", () => {
    expect(run("gone.fabris", "odd/bad.stable")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot read gone.fabris.*stack-underflow/s),
    });
  });
});
