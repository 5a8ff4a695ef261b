import { describe, expect, test } from "vitest";
import { onBothPaths } from "./run.ts";

/** A row is a program and what it prints. One that faults gives the start of its transcript. */
function programs(title, rows) {
  describe(title, () => {
    test.each(rows)("%s", (source, expected, stdin) => {
      const actual = onBothPaths(source, () => ({ stdin, limits: { memoryBytes: 64 << 20 } }));
      expect(/!\d+:/.test(expected) ? actual.slice(0, expected.length) : actual).toBe(expected);
    });
  });
}

const NAN = "1.0e999 dup f-";

programs("tokens", [
  ["", ""],
  ["'' show ) 1 puti", "[0] [ ]\n1 "],
  ['"a\r\nb" puts', "a\nb"],
  [String.raw`'\0\101\1018\x41é\U0001F600\e' show`, "[8] [ 27 128512 233 65 56 65 65 0 ]\n"],
  [
    "99999999999999999999 putu -9223372036854775809 puti -0x10 puti +7 puti",
    "18446744073709551615 -9223372036854775808 -16 7 ",
  ],
  ["5. putf -.5 putf 1.5E3 putf", "5.000000 -0.500000 1500.000000 "],
  ["1 $2x set 2 $+one set 3 $변수 set 2x +one 변수 show", "[3] [ 1 2 3 ]\n"],
  ["0X1", "!1:1 `0X1` is not a valid number"],
  [String.raw`"\x4"`, "!1:1 `\\x` starts no valid escape"],
  ["a'b'", "!1:2 `'` cannot stand inside a word"],
  ["{ }x", "!1:4 a space must follow"],
  ["1 }", "!1:3 this `}` closes nothing"],
  ['{ "{" }', "!1:1 this `{` is never closed"],
  ["$", "!1:1 `$` needs a name"],
  ["$@a", "!1:1 `@a` cannot be a name"],
  ["$1.5", "!1:1 `1.5` cannot be a name"],
]);

programs("built-in words", [
  ["-9223372036854775808 dup -1 / puti -1 % puti", "-9223372036854775808 0 "],
  ["1 65 << puti -1 -1 >> puti", "2 1 "],
  [
    "-7.5 2.0 f% putf 1.0e300 7.0 f% putf 5.0 1.0e999 f% putf -4.0 2.0 f% putf",
    `-1.500000 ${1e300 % 7}.000000 5.000000 -0.000000 `,
  ],
  [`1.0e999 2.0 f% putf 2.0 ${NAN} f% putf 1.5e-323 1.0e-323 f% puti`, "nan nan 1 "],
  ["1.0 -0.0 f%", "!1:10 division by zero"],
  [
    `1.0e30 ftoi puti 1.0e19 ftou putu -2.5 ftou puti ${NAN} ftou puti`,
    "9223372036854775807 10000000000000000000 -2 0 ",
  ],
  ["0 putc 0x7ff putc 0x800 putc 0x10ffff putc", "\0\u07ff\u0800\u{10ffff}"],
  ["0xd800 putc", "!1:8 55296 is not the code point"],
  [String.raw`"a\ud800" puts`, "a!1:11 55296 is not the code point"],
  [
    "geti puti getu putu getc putc",
    "9223372036854775807 18446744073709551615 x",
    ` ${"9".repeat(30)}\n${"9".repeat(2000)}x`,
  ],
  ["getf putf getf putf getf putf getf putf", "7.000000 0.125000 400.000000 -0.010000 ", "7 .125 +4e2 -1E-2"],
  ["geti", "!1:1 a number was expected, but the input has `x`", "x"],
  ["getc getc getc getc getc show", "[5] [ 97 233 12354 128512 -1 ]\n", "aéあ😀"],
  ["$f func exit defer 1 puti end f 2 puti", ""],
  ["0 3 call_bif", "!1:5 there is no library word 3 in module 0"],
]);

programs("names", [
  ["5 exec", "!1:3 `exec` needs an id, but 5 is none"],
  ["1 5 set", "!1:5 `set` needs an id"],
  ["5 addr puti $S struct 7 member end", "0 !1:25 `member` needs an id"],
  ["$f func 1 $x set x puti $x addr 0 != puti end f 5 $x set f x puti", "1 -1 1 -1 1 "],
  ["$f func 1 $x +set end $r for 2 to r if f end 5 $x set r if f end end x puti", "6 "],
  ["$f func 3 $g set $g func 9 end g puti end f g puti", "9 9 "],
  ["$f func $g func 4 end end f g puti f", "4 !1:12 `g` is already bound"],
  ["1 if $f func 1 end else $f func 2 end end f puti", "1 "],
  ["$i for 2 to $S struct end end", "!1:16 `S` is already bound"],
  ["$f drop $f dup drop exec $f func end", "!1:21 `f` is not bound"],
  ["$inc func $t ref 1 $t +set end $f func 4 $v set $v addr inc v puti end f f", "5 5 "],
  ["$f func 1 $v set 0 $v ref end f", "!1:23 `v` is already bound"],
  ["$put func set $q addr fetch puti end 7 $q put $q addr puti", "7 0 "],
  ["$m macro dup if 1 $n +set -- m end end $f func 0 $n set 3 m drop n puti end f 10 $n set 2 m n puti", "3 12 "],
  ['$m macro "kept" end $f func $m exec end $m exec f drop "other" drop puts', "kept"],
  ["$m macro if return end 1 $v set defer v puti end $f func m end 0 f 1 f", "1 !1:39 `v` is not bound"],
  ["$f func 5 end $f ++set", "!1:18 `f` is a definition"],
  ["$S struct $a member $a member end", "!1:24 this member has been declared already"],
  ["$S struct $a member 0 if $b else $c end member S puti end 8 S.c puti 0 S.b", "16 16 !1:72 `S` has no member `b`"],
  ["1 $v set 0 v.v", "!1:12 `v` is not a struct or an enum"],
]);

programs("control", [
  ["$i for i 3 = if break end end i puti", "3 "],
  ["$i for 3 to 0 step 1 puti end i puti", "0 "],
  ["$i ufor 3 from 9 to -1 step i puti end", "3 2 1 0 "],
  ["$s func $d set $x ffor 0.0 to 1.0 from d step x putf end x putf end -0.5 s", "1.000000 0.500000 0.500000 "],
  ["$i for 1 if continue end 5 to 2 step 1 puti end i puti", "0 "],
  ["$m macro $j for 9 to j switch 2 case return pass end end end $i for 2 to m j puti end", "2 2 "],
  ["7 switch 1 2 > case 1 puti pass 2 1 > case 2 puti pass end", "2 "],
  ["7 dup drop switch 2 1 > case 1 puti pass 2 puti end", "2 "],
  ["1 if else else end", "!1:11 this block already has its `else`"],
  ["loop 1 if 1 while end end", "!1:13 `while` must stand directly in a `loop`"],
  ["loop [ break 1 ] end", "!1:8 `break` is outside a loop"],
  ["loop $f func continue end end", "!1:14 `continue` is outside a loop"],
  ["$f func [ return ] end", "!1:11 `return` is outside"],
  ["$f func defer 1 if return end end", "!1:20 `return` cannot come after `defer`"],
  ["$i for 1 to 2 to end", "!1:15 this block already has its `to`"],
  ["1 switch end", "!1:10 this `switch` has no `case`"],
  ["1 switch 1 case end", "!1:17 the last `case`"],
  ["1 switch pass end", "!1:10 this `pass` follows no `case`"],
  ["[ $f func 1 , end ]", "!1:13 `,` is outside"],
  ["[ 1 end", "!1:5 this `end` cannot close the `[` on line 1"],
  ["8 alloc~? 1", "!1:3 this `alloc~?` is never closed"],
]);

programs("memory", [
  ['$f func "abc" dup ++store end f puts f puts', "bbcbbc"],
  ["$f func [ 1 , 2 ] dup ++store fetch puti end f f", "2 2 "],
  ["$f func 8000000 allot 7999992 + dup fetch puti 1 swap store end $i for 20 to f end", "0 ".repeat(20)],
  ["$f func allot drop end $i for 200 to i 40000 * f end 1 puti", "1 "],
  ['$f func $n set "ab" dup ++store n if n -- f end fetch 98 != if "lost" puts end end 50000 f', ""],
  ["[ $i for 100000 to i , end [ 5 ] ] 99999 over at fetch puti 100000 swap at fetch fetch puti", "99999 5 "],
  ['loop "abc" nullstore end', "!1:6 out of memory"],
  ["-1 allot", "!1:4 out of memory"],
  ["-1 alloc puti 16 0 resize 5 over store -1 over resize puti 32 swap resize fetch puti", "0 0 5 "],
  ["100000 allot free", "!1:14 `free` needs an allocated block"],
  ["8 alloc dup free free", "!1:18 `free` needs an allocated block"],
  ["4095 fetch", "!1:6 address 4095 is outside memory"],
]);

programs("the preprocessor", [
  ["$#twice { #dup } #macro 4 #twice show", "[2] [ 4 4 ]\n"],
  ["$#if 1 #macro", "!1:1 `#if` cannot be redefined"],
  ["x 1 #macro", "!1:5 `#macro` needs a $name"],
  ["$a 1 #lmacro $f { $a #lisdef } #func $m { $a #lisdef } #macro f m show", "[2] [ 0 1 ]\n"],
  ["2 { 3 { 1 #break } #while 2 #continue 3 } #while show", "[4] [ 1 2 1 2 ]\n"],
  ["{ #break } {} #while", "!1:3 `#break` is outside"],
  ['"abc" 2 2 #substr', "!1:11 `#substr` needs 0 <= i < j <= 3"],
  ["1x 1 #+", "!1:1 `1x` is not a valid number"],
  ["1.0 -0.0 #f/", "!1:10 division by zero"],
  ["1.0e30 #ftoi puti 😀 \uffff #compare puti 1 65 #<< puti", "9223372036854775807 1 2 "],
  ["$cr { 1 puti } #macro $cells 0 #macro cr 1 0 at puti", "1 8 "],
  ["$cr #getdef #eval", "\n"],
  ["$m {\n1 0 / } #macro\nm", "!2:5 division by zero"],
  ["{ 1 0 } { / } #concat #eval", "!1:15 division by zero"],
]);

programs("libraries", [
  ["math #import PI putf PI cos putf 0.5 tan putf", "3.141593 -1.000000 0.546302 "],
  ['io #import 0 0 0 -5 "%+05d|%.0d|%#x|%#.0o" printf', "-0005||0|0"],
  ['io #import "é" "éa" 233 "%3c|%.2s|%-4s|" printf', " é|é|é  |"],
  ['io #import 0.0 99.99 1.0e-5 100.0 9.5 "%.0e %#g %G %.3g %g" printf', "1e+01 100.000 1E-05 100 0"],
  ['io #import 1.0e23 1.0 -1.0e999 "%06F|%#.0f|%.17g" printf', "  -INF|1.|9.9999999999999992e+22"],
  ['io #import 1 "a%n" printf', "a!1:20 `%n` is not a valid conversion"],
  ['io #import 1 "%99999999d" printf', "!1:27 `%99999999d` is not a valid conversion"],
  ['io #import 1 "%d %5d" printf', "1 !1:23 stack underflow: `printf` needs 1 item"],
  ['io #import "x" 1 File.puts', "!1:18 1 is not an open file"],
  ['io #import "r" "any" open puti', "0 "],
  ["vector #import\n0 Vector.size", "!2:3 address 8 is outside memory"],
  [
    "vector #import Vector allot $v set 1 62 << v Vector.reserve puti 1 30 << v Vector.resize puti v Vector.size puti",
    "0 0 0 ",
  ],
]);
