// Model-written programs: each mistake is named, its fix gives what was meant, and its look-alikes get no finding.
import { expect, test } from "vitest";
import { expectHintToWork, marked, mended, outputOf } from "../../../mending.ts";

// biome-ignore format: one case a line
test.each([
  ["def mid of x as x 0 more x 10 less and ret -5 mid dot 5 mid dot", "kept-operand: and", "0 -1 "],
  ["12 var m m 1 less m 12 more or then 1 else 0 end dot", "kept-operand: or", "0 "],
  ["4 var y y 4 mod zero nip y 100 mod zero not and dot", "kept-operand: and", "-1 "],
  ["def g of ok x as ok x 9 less and then 1 else 0 end dot drop ret 0 3 g", "kept-operand: and", "0 "],
  ["-5 0 more over 10 less and dot drop2", "kept-operand: and", "0 "],
  ["0 var sum 4 for i sum i add var sum loop sum dot", "redeclared-variable: var", "6 "],
  ["5 var best take-num 50 more nip then 9 var best end best dot", "redeclared-variable: var", "5 "],
  ["take-num 9 less nip then 1 var s else 2 var s end s dot", "redeclared-variable: var", "1 "],
  ["0 var n def bump n inc var n ret bump bump n dot", "redeclared-variable: var", "2 "],
  ["7 var n def show n dot drop ret def reset 0 var n ret reset show", "redeclared-variable: var", "0 "],
  ["1 var n def show n dot drop ret 2 var n show", "redeclared-variable: var", "2 "],
  ["def down of n as 3 times n dot drop n dec local n loop ret 3 down", "redeclared-variable: local", "3 2 1 "],
  ["def fact var n n 1 more nip then n dec fact n mul else 1 end ret 5 fact dot", "overwritten-variable: var", "120 "],
  ["def a var n n then n dec b n dot drop end ret def b a ret 2 a", "overwritten-variable: var", "1 2 "],
  ["def area dup mul 3.14 mul ret 2 area fdot", "missing-tof: 3.14", "12.560 "],
  ["1 4 fdiv fdot", "missing-tof: fdiv", "0.250 "],
  ["100 tof 1.5 var w 2.0 var h w h mul fdot", "wrong-kind: fdot", "3.00 "],
  ['use io read-line "yes" equal then 1 else 0 end dot', "string-comparison: equal", "0 "],
  ['take "7" equal nip dot', "string-comparison: equal", "-1 "],
  ['"Ann" var name def greet "Hi " print name print ret greet greet', "string-in-variable: var|stack-underflow: greet", "Hi AnnHi Ann"],
  ['def say print ret "a" var x "b" var y x say y say', "string-in-variable: var|string-in-variable: var", "ab"],
  ["4 alloc var p p 65 poke p peek dot", "swapped-operands: poke", "65 "],
  ["9 cells alloc var t 3 for i t i cells add i store loop t 8 add fetch dot", "swapped-operands: store", "2 "],
  ["4 alloc var p def set p 1000 store ret set p fetch dot", "swapped-operands: store", "1000 "],
  ["0 var x 5 x store x fetch dot", "wrong-kind: store|wrong-kind: fetch", "5 "],
  ['"*" emit', "wrong-kind: emit", "*"],
  ["3 var n n 0 do 42 emit loop", "unused-bounds: do", "***"],
  ["10 7 do r dup tor dot drop loop", "unused-bounds: do", "7 8 9 "],
  ["do take-num 50 less then 1 dot drop elif 50 more then 2 dot drop else break end loop", "growing-loop: loop", "1 2 "],
  ["0 var i do i 3 less not then break end i dot i inc into i loop", "growing-loop: loop", "0 1 2 "],
  ["3 for i i dot loop", "growing-loop: loop", "0 1 2 "],
  ["def sign negative then -1 else drop 1 end ret -4 sign dot", "unbalanced-branches: then", "-1 "],
  ["def g zero then drop 0 else 9 end ret 4 g dot", "unbalanced-branches: then", "9 "],
  ["def g 9 more then dot drop end ret 4 g 12 g", "unbalanced-branches: then", "12 "],
  ["def small? ( n -- flag ) 2 less ret 1 small? dot depth dot", "stack-comment: ( n -- flag )", "-1 1 "],
  ["def big (a b -- x) over over more then drop else nip end ret 3 9 big dot", "stack-comment: (a b -- x)", "9 "],
  ["[ 1 2 ] list [ dot ] each", "growing-loop: each", "1 2 "],
  ["6 7 mul print", "stack-underflow: print", "42 "],
  ["'a' print", "stack-underflow: print", "a"],
  ['print "hi"', "stack-underflow: print", "hi"],
  ["2 add 3 dot", "stack-underflow: add", "5 "],
  ["var x 5 x dot", "stack-underflow: var", "5 "],
])("`%s` gets %s, and its fix works", (source, findings, output) => {
  expect(marked("fabris", source)).toEqual(findings.split("|"));
  expect(outputOf("fabris", mended("fabris", source))).toBe(output);
});

// biome-ignore format: one case a line
test.each([
  ["20 0 more 10 less dot", "kept-operand: less", "`x 1 9 within`", "20 1 9 within dot", "0 "],
  ["def show dot ret 100 3 show 5 add dot", "kept-operand: add", "`dot drop`", "def show dot drop ret 100 3 show 5 add dot", "3 105 "],
  ["0 var t def g of n as n then n into t n dec g t dot drop end ret 2 g", "overwritten-variable: t", "`local t`", "def g of n as n then n local t n dec g t dot drop end ret 2 g", "1 2 "],
  ["0.5 1000 tof fdot", "missing-tof: 0.5", "`1000 tof` before it", "1000 tof 0.5 fdot", "0.500 "],
  ['"a" "b" less dot', "string-comparison: less", "`compare`", 'use string "a" "b" compare dot', "-1 "],
  ["4 alloc var p p free 1 p store", "use-after-free: store", "after its last use", "4 alloc var p 1 p store p free", ""],
  ["4 alloc dup free free", "use-after-free: free", "only once", "4 alloc free", ""],
  ["def pop1 of node as node free node 4 add fetch ret 8 alloc pop1 dot", "use-after-free: fetch", "last use", "def pop1 of node as node 4 add fetch node free ret 8 alloc pop1 dot", "0 "],
  ["def release free ret 4 alloc var p p var q p release q peek dot", "use-after-free: peek", "last use", "def release free ret 4 alloc var p p peek dot p release", "0 "],
  ["4 alloc var p p 99 resize drop p fetch dot", "use-after-free: fetch", "last use", "4 alloc var p p 99 resize into p p fetch dot", "0 "],
  ["use array new-array var a a free-array a length dot", "use-after-free: length", "last use", "use array new-array var a a length dot a free-array", "0 "],
  ["use array new-array var a a 5 append", "wrong-kind: append", "`x array --`", "use array new-array var a 5 a append", ""],
  ["def put store ret 4 alloc 42 put", "wrong-kind: put", "`alloc`", "def put store ret 42 4 alloc put", ""],
  ["1 42 print", "wrong-kind: print", "`dot drop`", "1 42 dot drop", "42 "],
])("`%s` gets %s, and its hint works", (source, finding, ...rest) => {
  expect(marked("fabris", source)).toEqual([finding]);
  expectHintToWork("fabris", source, ...rest);
});

test.each([
  "take-num positive and dot",
  "def floor0 positive and ret -3 floor0 dot",
  "5 0 more swap 10 less nip and dot",
  "5 0 more swap 10 less rot and dot drop",
  "1 2 less nip 3 4 less nip equal nip dot",
  "def show dot ret 3 show 5 add dot",
  "def show dot ret 100 3 show 5 add add dot",
  "def a 1 var t t dot drop ret def b 2 var t t dot drop ret a b",
  "1 var x x dot 2 var x x dot",
  "3 times 5 var t t dot drop loop 3 times 6 var t t dot drop loop",
  "take then 1 var t t dot drop else 2 var t t dot drop end",
  "def g of n as n 2 mul local n n dot drop ret 1 g",
  "0 var i def g 3 local i i dot drop ret g i dot",
  "3 for i i dot drop loop 2 for i i dot drop loop",
  "0 var calls def g of n as calls inc into calls n then n dec g end calls dot drop ret 2 g",
  "def g of n as n var t t dot drop n then n dec g end ret 2 g",
  "def g of n as n then n dec g end n var t t dot drop ret 2 g",
  "def g of n as 10 var base n then n dec g end base dot drop ret 2 g",
  "0 var r1 def g of n as 0 into r1 n then n dec g r1 inc into r1 end ret 2 g r1 dot",
  "def half 0.5 fmul ret 100 tof 3.0 half fdot",
  "def set-up 100 tof ret set-up 0.5 fdot",
  "def half 0.5 fmul ret",
  "[ 0.5 ] 100 tof call fdot",
  "100 tof 1.5 dup mul 2.5 dup mul less dot",
  '"abc" 3 equal dot',
  '"abc" nip "de" nip more dot',
  '"abc" var n var a a n print a n print',
  '"abc" var n drop n dot',
  '"abc" var n n times dup peek emit inc loop drop',
  '"abc" var n dup n print n print',
  "4 alloc var p 4 alloc var q p q store q p store",
  "8 alloc var p p 4 add p sub p store",
  "0 var p def g p then p fetch dot drop end ret g",
  "0 var p 4 alloc into p 1 p store",
  "4 alloc var p p free 4 alloc into p 1 p store",
  "4 alloc var p take-num 9 more nip then p free 0 into p end p then p fetch dot drop end",
  "0 var old 3 times 4 alloc var new old free new into old 1 old store loop",
  "def clear of node as do node not then break end node fetch node free into node loop ret 4 alloc clear",
  "4 alloc var p def renew 4 alloc into p ret p free renew p fetch dot",
  "4 alloc var p p free p dot",
  "4 alloc 3 times dup free drop 4 alloc loop fetch dot",
  "ref dup var g g free g free",
  "0 0 print",
  "10 0 do inc dup2 equal nip then break end loop",
])("`%s` is correct", (source) => {
  outputOf("fabris", source);
});

test("a loop that never ends may work on the numbers before it", () => {
  expect(marked("fabris", "0 1 do tuck add dot loop")).toEqual([]);
});
