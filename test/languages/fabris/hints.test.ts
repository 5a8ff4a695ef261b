// Each hint is followed, and the program must then print what its author meant. The programs are model-written.
import { expect, test } from "vitest";
import { LIBRARY_SYNONYMS, OTHER_WAYS, SYNONYMS } from "../../../src/languages/fabris/hints/habits.ts";
import { expectHintToWork, findingsIn, marked, mended, outputOf } from "../../mending.ts";
import { runSource } from "../../run-source.ts";

// biome-ignore format: one case a line
const FIXED = [
  [": square dup * ;\n5 square .", "25 "],
  [": SQR DUP * ; 5 SQR .", "25 "],
  ["3 0 do i . loop", "0 1 2 "],
  ["4 1 DO I . LOOP", "1 2 3 "],
  [": upto 1+ 1 ?do i . loop ; 3 upto", "1 2 3 "],
  ["2 0 do 2 0 do j . i . loop i . loop", "0 0 0 1 0 1 0 1 1 1 "],
  ["0 3 do i . loop", "0 1 2 "],
  ["5 var x\nif x == 5 then\n  x + 1 dot drop\nend", "6 "],
  ["3 times i dot drop loop", "0 1 2 "],
  [': sign 0< if ." neg" else ." pos" then ; -1 sign 1 sign', "negpos"],
  ['1 if 2 3 < if ." a, b" then then', "a, b"],
  ["3 begin dup . 1- dup 0= until drop", "3 2 1 "],
  ["3 begin dup 0> while dup . 1- repeat drop", "3 2 1 "],
  ["0 begin 1+ dup 3 = if leave then again .", "3 "],
  ["variable x 5 x ! 2 x +! x @ . x ?", "7 7 "],
  ["0 var x 5 x ! x @ .", "5 "],
  ["10 constant ten 1 value v 2 to v ten v + .", "12 "],
  [": fact dup 1 > if dup 1- recurse * then ; 5 fact .", "120 "],
  ['s" hi" type cr \\ greets\n', "hi\n"],
  ["7 2 - . 7 2 / . 7 2 % . 7 2 rem . 7 2 /mod . . 6 4 3 */ . 1 ++ . 1 negate . 3 2* . -3 2/ .", "5 3 1 1 3 1 8 2 -1 6 -2 "],
  ["1 1 == . 1 1 eq . 1 1 <> . 1 1 != . 1 1 ne . 2 1 gt . 2 1 greater . 1 1 <= . 1 1 le . 1 2 >= . 1 2 ge . 5 0<> . depth .", "-1 -1 0 0 0 -1 -1 -1 -1 0 0 -1 0 "],
  ["6 3 & . true false && . 6 3 | . true null || . 0 ~ . nil invert . 1 3 << . 1 3 lshift . -8 1 >> . -1 28 rshift . -1 u.", "2 0 7 -1 -1 -1 8 8 -4 15 4294967295 "],
  ["newline nl endl space 2 spaces bl putchar key putc getchar emit getc emit", "\n\n\n    7 6"],
  ["1 2 2dup 2swap 2over 2drop -rot 5 >r r@ r> .s bye", "depth:6  ->  1 2 2 1 5 5 \n"],
  [": g ?dup if . then ; 1 g 0 g", "1 "],
  ["8 malloc 12 realloc var p 5 p cell+ ! 2 p cell+ +! p cell+ @ . 65 p c! p c@ .", "7 65 "],
  ['"abc" strlen . "12" atoi . [ 1 ] execute .', "3 12 1 "],
  ["0 then 1 elsif 0 then 2 elseif 1 then 3 else 4 end dot", "3 "],
  ['use "io" use "math.fabris" 9 sqrt put-num', "3"],
  ["import io include math require string 9 sqrt put-num", "3"],
  ['"a" "b" strcmp . "a" "b" strcat print 2 3 pow . 2 3 ** . 1 srand readline print gets drop2 getline drop2', "-1 ab8 8 7 60 50"],
  ['"ab" drop "xy" drop var b b 1 cmove b 1 add b 1 move b 2 print', "yy"],
  ['"hi" println 1 2 add println "a" puts "b" echo "c" printf', "hi\n3 \na\nb\nc"],
  ['println "hi"', "hi\n"],
  ['printf("a b\\n");\nputs("c");', "a b\nc\n"],
  ["rand 1 mod dot 1 rand dot", "0 0 "],
  ["int x = 5;\nx = 6\nx++\nx dot;", "7 "],
  ["1, 2, add dot", "3 "],
  ["// add two numbers\n# and loop\n/* then (all)\n is done */ 1 2 add dot", "3 "],
  ["5 DUP MUL dot 2 3 swpa dot", "25 2 "],
  ["5dot 'hello' print", "5 hello"],
  ['"a b" do each-word print loop 4 6 gcd dot', "ab2 "],
  ["#!/usr/bin/env fabris\n1 put-num cr", "1\n"],
  ['def g (n --)\n  if 0 less then\n    "neg" print\n  drop\nret\ndef h 1 add ret\n-5 h g', "neg"],
  ["def g\n  3 times\n    1 then\n      1 dot drop\n    2 dot drop\n  loop\nret\ng", "1 2 1 2 1 2 "],
  ["1 then\n  0 then\n    1 dot drop\n  2 dot drop\nend\n3 dot", "2 3 "],
  ["0 then 1 else 0 then 2 else 3 end dot\n0 then\n  4 dot drop\n5 dot", "3 5 "],
  ["def stars\n  times 42 emit\nret\n2 stars", "**"],
  ["2 times\n  42 emit -- a star\n10 emit", "**\n"],
  ["def sq dup mul\ndef cube dup sq mul ret\n3 cube dot", "27 "],
  ["def sq\n  dup mul\nend\n3 sq dot", "9 "],
  ["def sq dup mul ;\n3 sq dot", "9 "],
  ["2 times\n  42 emit\nend", "**"],
  ["1 then\n  42 emit\nendif", "*"],
  ["1 2 less nip if 42 emit end", "*"],
  ["if 1 2 less nip\n  42 emit\nelse\n  43 emit\nend", "*"],
];

test.each(FIXED)("the fixes make `%s` work", (source, output) => {
  expect(marked("fabris", source)).not.toEqual([]);
  expect(outputOf("fabris", mended("fabris", source))).toBe(output);
});

test("every synonym is tried above", () => {
  const tried = new Set(FIXED.flatMap(([source]) => source.split(/\s+/)));
  const words = [SYNONYMS, LIBRARY_SYNONYMS].flatMap(Object.values).flatMap((list) => list.split(" "));
  expect(words.filter((word) => !tried.has(word))).toEqual([]);
});

// biome-ignore format: one case a line
const REARRANGED = [
  ["fn sq", "`def name of a b as … ret`", "def sq of a as a a mul ret 3 sq dot", "9 "],
  ["def g return 1 ret", "`x ret`", "def g 1 ret g dot", "1 "],
  ["1 fi", "`x 0 more nip then … else … end`", "1 0 more nip then 1 else 2 end dot", "1 "],
  ["foreach", "`10 for i … loop`", "2 for i i dot drop loop", "0 1 "],
  ["i", "counts in `i`", "2 for i i dot drop loop", "0 1 "],
  ["while", "`condition then break end`", "2 do zero then break end dot dec loop", "2 1 "],
  ["3 times continue loop", "`condition then … end`", "3 for i i then i dot drop end loop", "1 2 "],
  ["1 += 2", "`6 into x`", "5 var x 6 into x x dot", "6 "],
  ["40 allot", "`10 cells alloc var table`", "10 cells alloc var table table fetch dot", "0 "],
  ["2 switch", "`if 1 equal then … elif 2 equal then … else … end drop`", "2 if 1 equal then 65 emit elif 2 equal then 66 emit else 67 emit end drop", "B"],
  ["2 3 ^", "`power`, from `use math`", "use math 2 3 power dot", "8 "],
  ["input", "`take-num`", "take-num dot", "7 "],
  ["1 { }", "`then … end`", "1 then 42 emit end", "*"],
  ["x = 5 + 3", "`x 1 add into x`", "5 3 add var x x dot", "8 "],
  ["def area (w h -- x) w h mul ret", "`def area of w h as`", "def area of w h as w h mul ret 2 3 area dot", "6 "],
  ["5 into x", "`var` in the place of the first `into`", "5 var x x dot", "5 "],
  ["rand dot", "`6 random`, from `use random`", "use random 1 random dot", "0 "],
  ["1 var x x println", "`dot drop 10 emit`", "1 var x x dot drop 10 emit", "1 \n"],
  ["add(1, 2)", "`2 3 add`", "1 2 add dot", "3 "],
  ["def g zero then 1 dot drop 2 dot ret", "`end` where the `then`", "def g zero then 1 dot drop end 2 dot ret 0 g", "1 2 "],
];

test.each(REARRANGED)("the hint for `%s` works", (...row) => expectHintToWork("fabris", ...row));

test("every hint about another way is tried above", () => {
  const given = new Set(REARRANGED.map(([source]) => findingsIn("fabris", source)[0].hint));
  expect(Object.keys(OTHER_WAYS).filter((hint) => !given.has(hint))).toEqual([]);
});

test.each([
  [": square dup mul ;\n5 square dot", ["undefined-word: :"]],
  ["// add two numbers, then loop\n1 2 add dot nope", ["undefined-word: //", "undefined-word: nope"]],
])("`%s` gets no error that follows from another", (source, findings) => {
  expect(marked("fabris", source)).toEqual(findings);
});

test("each use of a name has a fix of its own", () => {
  expect(findingsIn("fabris", "1 2 + 3 +").map(({ fix }) => fix.edits[0].span.start)).toEqual([4, 8]);
});

test("a user's own module is named where it hides the library's", () => {
  const files = { "string.fabris": "def mine ret" };
  for (const source of ['use string "a" do each-word print loop', '"a" "b" same']) {
    const [{ hint, fix }] = findingsIn("fabris", source, files);
    expect([hint, fix]).toEqual([expect.stringContaining("`string.fabris` hides"), undefined]);
  }
});

test("a name that a macro has brought gets no fix, which would replace the macro", () => {
  const [{ hint, fix }] = findingsIn("fabris", "macro m 1 2 + mend m");
  expect([hint, fix]).toEqual(["Fabris writes this as `add`", undefined]);
});

test("a run gives the same hints as a check", () => {
  expect(runSource("fabris", "1 then\n  2 dot\n3 dot").fault.hint).toBe(
    "the `then` on line 1 needs `end`, after line 2",
  );
  expect(runSource("fabris", "// loop\n1").fault.hint).toContain("a comment starts with `--`");
});
