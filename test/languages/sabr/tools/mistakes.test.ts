// Model-written programs: each mistake is named, its fix gives what was meant, and its look-alikes get no finding.
import { expect, test } from "vitest";
import { SYNONYMS } from "../../../../src/languages/sabr/reading/habits.ts";
import { expectHintToWork, marked, mended, outputOf } from "../../../mending.ts";

// biome-ignore format: one case a line
test.each([
  ["1.5 2 * putf", "float-mismatch: *", "3.000000 "],
  ["7 2 f/ putf", "float-mismatch: f/", "3.500000 "],
  ["3 $n set 4.5 n f/ putf", "float-mismatch: f/", "1.500000 "],
  ["-1.5 -2.5 < puti", "float-mismatch: <", "0 "],
  ["2.5 $x set $g func x puti end g", "float-mismatch: puti", "2.500000 "],
  ["3 4 + putf", "float-mismatch: putf", "7 "],
  ["$area func $r set r r f* end 2.0 area putf 3 area putf", "float-mismatch: area", "4.000000 9.000000 "],
  ["fmath #import 9 sqrt putf", "float-mismatch: sqrt", "3.000000 "],
  ["0.0 $sum set $i for 3 to sum i f+ $sum set end sum putf", "float-mismatch: f+", "3.000000 "],
  ["$x ffor 2 to x putf end", "float-mismatch: to", "0.000000 1.000000 "],
  ["[ 1 2 , 3 4 ] $a set 3 a at fetch puti", "missing-comma: [", "4 "],
  ['5 $n set [ n n 1 + "a" ] $a set 1 a at fetch puti', "missing-comma: [", "6 "],
  ["$n 5 set n puti", "swapped-operands: set", "5 "],
  ["8 allot $p set p 9 store p fetch puti", "swapped-operands: store", "9 "],
  ["[ 4 , 5 ] $a set a 1 at fetch puti", "swapped-operands: at", "5 "],
  ["0 $n set 5 n set n puti", "wrong-kind: set", "5 "],
  ["4 $n set $n 1 + puti", "wrong-kind: +", "5 "],
  ["42 puts", "wrong-kind: puts", "42 "],
  ['"a" putc', "wrong-kind: putc", "a"],
  ["$star func $i for 2 to 42 putc end end $row func star end $i for 3 to row i puti end", "shared-counter: row", "**0 **1 **2 "],
  ["$in func $i for 2 to end end $out func $i for 3 to in i puti end end 0 $i set out", "shared-counter: in", "0 1 2 "],
  ["$in func 0 $i set loop i 2 < while $i ++set end end 0 $i set loop i 5 < while in i puti $i ++set end", "shared-counter: in", "0 1 2 3 4 "],
  ["0.0 $t set 0.5 $t +set t putf", "float-mismatch: +set", "0.500000 "],
  ["0 $i set i for 2 to i puti end", "wrong-kind: for", "0 1 "],
  ["$show2 func $i set i puti end $i for 3 to i 2 * show2 end", "shared-counter: show2", "0 2 4 "],
  ["$fact func $n set n 1 > if n -- fact n * else 1 end end 5 $n set n fact puti", "overwritten-variable: $n", "120 "],
  ["5 x set\nx puti", "undefined-word: x", "5 "],
  ['1 if "yes" puts then', "undefined-word: then", "yes"],
  ['42 "%d" printf', "undefined-word: printf", "42"],
  ["[1, 2] $a set 1 a at fetch puti", "undefined-word: [1,|syntax: 2]", "2 "],
  [": sq dup * ; 3 sq puti", "undefined-word: :", "9 "],
  ['// says hi\n"hi" println "a" print', "undefined-word: //|undefined-word: println|undefined-word: print", "hi\na"],
  ["#import fmath\n4.0 sqrt putf", "syntax: #import", "2.000000 "],
  ["1 puti\n#import fmath\n4.0 sqrt putf", "syntax: #import", "1 2.000000 "],
  ["import fmath\n4.0 sqrt putf", "undefined-word: import|undefined-word: sqrt", "2.000000 "],
  ["x = 5\nx puti", "undefined-word: x", "5 "],
  ["func sq dup * end 3 sq puti", "stack-underflow: func|undefined-word: sq", "9 "],
  ["random #import 1 random putf", "float-mismatch: putf", "0 "],
  ["2 + 3 puti", "stack-underflow: +", "5 "],
])("`%s` gets %s, and its fix works", (source, findings, output) => {
  expect(marked("sabr", source)).toEqual(findings.split("|"));
  expect(outputOf("sabr", mended("sabr", source))).toBe(output);
});

test("each synonym does what the other language's word does", () => {
  const programs = [
    ["1 . 1 s>f f. 2.5 f>s . key emit getchar putchar 1 2 3 -rot .s", "1 1.000000 2 7 [3] [ 3 1 2 ]\n"],
    ["7 1 add 2 sub 3 mul 4 div .", "4 "],
    ["8 malloc $p set 1 p ! 2 p +! p @ . 1 1 == . 1 1 <> . 0 0= . 1 0 && . 1 0 || .", "3 -1 0 -1 0 -1 "],
    [
      "6 3 xor . 0 invert . 7 2 mod . 1 negate . 1 1+ . 1 1- . loop 1 if 1 if leave then endif end bye",
      "5 -1 1 -1 2 0 ",
    ],
  ];
  for (const [source, output] of programs) expect(outputOf("sabr", mended("sabr", source))).toBe(output);
  const tried = new Set(programs.flatMap(([source]) => source.split(" ")));
  expect([...SYNONYMS.keys()].filter((word) => !tried.has(word))).toEqual([]);
});

// biome-ignore format: one case a line
test.each([
  ['io #import 1.5 "%d" printf', "float-mismatch: printf", "`%f`", 'io #import 1.5 "%.1f" printf', "1.5"],
  ['io #import "a" 5 "%s %d" printf', "wrong-kind: printf", "on top", 'io #import 5 "a" "%s %d" printf', "a 5"],
  ["1 $x set $i for 2 to x 2.0 f* $x set end x putf", "float-mismatch: f*", "as in `2.0`", "1.0 $x set $i for 2 to x 2.0 f* $x set end x putf", "4.000000 "],
  ['gets "quit" = puti', "string-comparison: =", "`strcmp 0 =`", 'string #import gets "quit" strcmp 0 = puti', "0 "],
  ['getc "7" = puti', "string-comparison: =", "single quotes", "getc '7' = puti", "-1 "],
  ["8 alloc $p set p free p fetch puti", "use-after-free: fetch", "last use", "8 alloc $p set p fetch puti p free", "0 "],
  ["$N struct $v member $next member end $g func $n set n free n N.next fetch end N alloc g puti", "use-after-free: fetch", "last use", "$N struct $v member end $g func $n set n N.v fetch n free end N alloc g puti", "0 "],
  ["$sum func + end 1.5 2.5 sum putf", "float-mismatch: sum", "`f+`", "$sum func f+ end 1.5 2.5 sum putf", "4.000000 "],
  ["5 $x set x fetch puti", "wrong-kind: fetch", "name alone", "5 $x set x puti", "5 "],
  ["$f func g end $g func 1 puti end f", "undefined-word: g", "`$g drop`", "$g drop $f func g end $g func 1 puti end f", "1 "],
  ["3 times", "undefined-word: times", "`$i for 10 to … end`", "$i for 2 to i puti end", "0 1 "],
  ["begin", "undefined-word: begin", "`loop condition while … end`", "2 loop dup while dup puti -- end", "2 1 "],
  ["1 if elif end", "undefined-word: elif", "`else condition if … end end`", "0 if 1 puti else 1 if 2 puti end end", "2 "],
  ["x = 2 + 3", "undefined-word: x", "`5 $x set`", "2 3 + $x set x puti", "5 "],
  ["#include", "undefined-word: #include", "`io #import`", 'io #import "a" printf', "a"],
  ["rand", "undefined-word: rand", "`random #import`", "random #import 1 random puti", "0 "],
])("`%s` gets %s, and its hint works", (source, finding, ...rest) => {
  expect(marked("sabr", source)).toEqual([finding]);
  expectHintToWork("sabr", source, ...rest);
});

test.each([
  "0 $sum set $i for 3 to i itof $sum f+set end sum putf",
  "1.5 0 < puti 1.5 1.5 = puti 0 1.5 f+ putf",
  "1 63 << 1.5 ^ putf 0x3ff0000000000000 putf",
  "0x5fe6eb50c7b537a9 4.0 1 >> - 1.0 f* putf",
  "$show1 func if putf else puti end end 1.5 true show1 2 false show1",
  "$conv func if ftoi end end 2 false conv puti",
  "$a func 1 $x set x puti end $b func 1.5 $x set x putf end a b",
  "1 $x set x puti 1.5 $x set x putf",
  "1 $x set $g func 1.5 $x set end g x putf",
  "1 $x set 1.5 $x addr store x putf",
  "$assign func set end 1 $x set 1.5 $x assign x putf",
  "-1 $best set $i for 3 to best -1 != if best putf end i itof $best set end",
  "1.5 2 true select putf",
  "1 2 3 [ , , ] drop [ 1 2 3 , , ] drop [ 1 2 + , 4 ] drop",
  "[ 7 dup ] drop puti",
  "[ $i for 3 to i , end 9 ] drop",
  "$g func end $g $h set h exec",
  "8 allot $p set 8 allot $q set p q store",
  "[ 4 , 5 ] $a set $p for a from a 16 + to 8 step p fetch puti end",
  '"a" $s set s s = puti s 0 = puti',
  "8 alloc $p set 16 p resize dup if $p set else drop p free 0 $p set end",
  "$in func $i for 2 to end end $out func $i for 3 to in end end out",
  "$in func $i for 2 to end end $out func $i for 3 to in end end out $i for 2 to end",
  "$sq func $i set i i * end $i for 3 to i sq puti end",
  "0 $n set $next func $n ++set end loop n 4 < while next $n ++set end",
  "$skip func $i ++set end $i for 6 to i puti skip end",
  "0 $i set $in func i $i for 2 to end $i set end $i for 3 to in end",
  "$in func $i for 2 to end end $i for 3 to i in $i set end",
  "$fact func $n set n 1 > if n n -- fact * else 1 end end 5 $n set n fact puti",
  "$fact func $n set n 1 > if n -- fact n * else 1 end end 5 fact $n set n puti",
  "$g func 8 alloc $p set 1 p store defer p free end g",
  "2 switch 1 case 1.5 putf pass 2 case 3 case 7 puti pass end",
])("`%s` is correct", (source) => {
  outputOf("sabr", source);
});
