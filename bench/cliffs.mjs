// Pairs of programs that print the same and should take about as long, and programs of shapes that are costly to compile.
import { readFileSync } from "node:fs";
import { sourceOf } from "./suite.mjs";

const repeat = (count, make, separator = " ") => Array.from({ length: count }, (_, i) => make(i)).join(separator);

/** `make` gives the program without the change, and with it. */
const pair = (name, language, change, make, more) => {
  return { name, language, change, plain: make(false), changed: make(true), ...more };
};

const flood = (side, rounds) => `${side} var side
side side mul alloc var field
def open? of x y as
    x 0 side dec within nip  y 0 side dec within nip and
    if then y side mul x add field add peek not else 0 end
ret
def visit of x y as x y open? then x y fill else 0 end ret
def fill of x y as
    1 y side mul x add field add poke
    1 4 times r dup tor dup 1 and 2 mul dec swap 2 and then x add y else x swap y add end visit add loop
ret
def clear side side mul times 0 r dup tor field add poke loop ret
0 ${rounds} times clear 0 0 fill add loop dot`;

const mutual = (depth, rounds) => `def weigh of n as n 7 mul 3 xor n 5 shr add 1023 and ret
def down-even of n as n not then 0 ret end  0 3 times n weigh add loop  n dec down-odd add ret
def down-odd of n as n not then 0 ret end  0 2 times n weigh add loop  n dec down-even add ret
${rounds} times ${depth} down-even drop loop 100 down-even dot`;

const chain = (caseAt) => `4096 alloc var code
0 4096 times dup 4 mod over code add poke inc loop drop
def run of acc as
    4096 times r dup tor code add peek
        if ${repeat(100, (i) => `${caseAt(i)} equal then acc ${2 * caseAt(i) + 3} mul ${caseAt(i)} xor into acc`, "\nelif ")}
        end drop
    loop acc
ret
1 15000 times run loop dot`;

const FABRIS_FIB = "def fib of n as n 2 less nip then n ret end n 1 sub fib n 2 sub fib add ret";

const generators = (others) => `def sum of n as n times unrot xor swap call loop free xor ret
${repeat(others, (i) => `def g${i} of n as do n yield n ${i} add into n loop ret  0 0 g${i} 2 sum drop`, "\n")}
def from of n as do n yield n inc into n loop ret
0 0 from 50000000 sum dot`;

const sabrFib = ({ n = "n", call = "fib" } = {}) =>
  `$fib func $n set ${n} 2 < if n return end n 1 - ${call} n 2 - ${call} + end`;

const sabrSum = ({ macros = "", bump = "bump", after = "" }) => `$total drop $i drop
$bump macro total + 0xffffff & $total set end
${macros}
$work func $n set 0 $total set $i for n to i i * 7 >> ${bump} end ${after} total end
50000000 work puti`;

const sabrPoints = (make) => `$Point struct $x member $y member end
$increase macro ( x id -- ) tuck exec + swap set end
${make} $p set
$k for 30000000 to k p Point.x +store p Point.x fetch p Point.y ^store end
0 $calls set 1 $calls increase
p Point.y fetch puti`;

const ALPHABET = '"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+/"';
const SINK = 'io #import "w" "/dev/null" open $sink set';

const rays = readFileSync(sourceOf({ folder: "workloads", name: "sabr-rays" }, "sabrc"), "utf8").replace("geti", "700");
const unusedFunc = (i) => `$unused${i} func $ub set $ua set ua ${i} + ub * ua ^ 7 % ub ${i} - + ua ub & | ${i} * end\n`;

const STABLE_SUM = "{G s;i;+ 7* 16777215& s:} 100000000n: 1[ G i+ i;n;< ]\\ s;.";

export const PAIRS = [
  pair("deep-flood", "fabris", "A flood fill recurses 62,500 deep, not 400", (is) =>
    is ? flood(250, 160) : flood(20, 25_000),
  ),
  pair("deep-mutual", "fabris", "Two words recurse 50,000 deep, not 500", (is) =>
    is ? mutual(50_000, 400) : mutual(500, 40_000),
  ),
  pair("dyn-rebound", "fabris", "A word is dynamic, with an `as` that never runs", (is) =>
    is ? `dyn fib ${FABRIS_FIB} argc 5 more nip then [ drop 0 ] as fib end 39 fib dot` : `${FABRIS_FIB} 39 fib dot`,
  ),
  pair("elif-order", "fabris", "The hot cases of 100 come last", (is) => chain((i) => (is ? 99 - i : i))),
  pair("many-generators", "fabris", "Eight other generators ran first", (is) => generators(is ? 8 : 0)),
  pair("sabr-unused", "sabr", "200 funcs are never called", (is) => repeat(is ? 200 : 0, unusedFunc, "") + rays, {
    isUnusedCode: true,
  }),
  pair("sabr-addr", "sabr", "A local is read through `addr`", (is) => {
    return `${sabrFib(is ? { n: "$n addr fetch" } : {})} 38 fib puti`;
  }),
  pair("sabr-exec", "sabr", "Calls go through a func that does `exec`", (is) => {
    return `$apply func exec end ${sabrFib(is ? { call: "$fib apply" } : {})} 38 fib puti`;
  }),
  pair("sabr-late-global", "sabr", "A local's name becomes global later", (is) => {
    return `${sabrFib()} 38 fib puti ${is ? "5 $n set 1 fib drop" : ""}`;
  }),
  pair("sabr-two-definitions", "sabr", "A func has a second definition", (is) =>
    is ? `8 alloc if ${sabrFib()} else $fib func drop 0 end end 38 fib puti` : `${sabrFib()} 38 fib puti`,
  ),
  pair("sabr-recursive-macro", "sabr", "A recursive macro could use the hot locals", (is) => {
    const macros = "$digits macro dup 9 > if dup 10 / digits end 10 % '0' + putc total i + drop end";
    return sabrSum(is ? { macros, after: "n 0 < if total digits end" } : {});
  }),
  pair("sabr-set-by-id", "sabr", "A macro is given the variable's id", (is) =>
    sabrSum(is ? { macros: "$add macro tuck exec + 0xffffff & swap set end", bump: "$total add" } : {}),
  ),
  pair("sabr-struct-by-id", "sabr", "A struct's id is passed to a func", (is) =>
    sabrPoints(is ? "$new func exec alloc end $Point new" : "Point alloc"),
  ),
  pair("sabr-string-literal", "sabr", "A table of digits is a literal in the func", (is) => {
    const digit = `$digit func 63 & ${is ? ALPHABET : "digits"} at fetch end`;
    return `${ALPHABET} $digits set ${digit} 0 $k for 100000000 to k digit + end puti`;
  }),
  pair("sabr-file-putc", "sabr", "A file is written by characters, not strings", (is) => {
    const loop = is ? "32000000 to k 26 % 'a' + sink File.putc" : `500000 to ${ALPHABET} sink File.puts`;
    return `${SINK} $k for ${loop} end 1 puti`;
  }),
  pair("sabr-cold-words", "sabr", "A branch that never runs has `exec`, `show` and a computed `printf`", (is) => {
    const cold = "total 0 < if $total 0 + exec show total printf end";
    return `io #import ${sabrSum({ bump: `bump ${is ? cold : ""}` })}`;
  }),
  pair("sabr-out-parameters", "sabr", "A func gives its results through addresses", (is) => {
    const split = is
      ? "$split func $rest set $whole set dup 7 / whole store 7 % rest store end $use func 0 $q set 0 $r set $q addr $r addr split"
      : "$split func dup 7 / swap 7 % end $use func split $r set $q set";
    return `${split} q r * end 0 $k for 50000000 to k use + end puti`;
  }),
  pair("sabr-callback", "sabr", "A step is passed by its id", (is) => {
    const fold = `$fold func $action set 0 $i for 50000000 to i ${is ? "action exec" : "mix"} end end`;
    return `$mix func + 31 * 0xffffff & end $other func - end ${fold} $mix fold puti`;
  }),
  pair("sabr-name-table", "sabr", "An array of names is a literal in the func", (is) => {
    const days = '[ "Monday" , "Tuesday" , "Wednesday" , "Thursday" ]';
    const initial = `$initial func 3 & ${is ? days : "days"} at fetch fetch end`;
    return `${days} $days set ${initial} 0 $k for 100000000 to k initial + end puti`;
  }),
  pair("sabr-passed-format", "sabr", "A format is passed to a func that prints", (is) => {
    const line = `k itof k "%6d: %9.2f\\n" ${is ? "log" : "sink File.printf"}`;
    return `${SINK} $log func sink File.printf end $k for 1000000 to ${line} end 1 puti`;
  }),
  pair("sabr-file-read", "sabr", "A file is read by bytes, not blocks", (is) => {
    const size = is ? 1 : 4000;
    const add = `${size} block source File.read_bytes + $i for ${size} to i block at fetch + end`;
    const setUp = 'io #import "r" "/dev/zero" open $source set 4000 cells alloc $block set';
    return `${setUp} 0 $k for ${20_000_000 / size} to ${add} end puti`;
  }),
  pair("stable-register-pointer", "stable", "An array lies in the registers", (is) => {
    return `50000000n: 1[ i;3& ${is ? 20 : 120}+p: ?i;+ 65535&# p! s;+s: i+ i;n;< ]\\ s;.`;
  }),
  pair("stable-cold-extension", "stable", "A branch that never runs calls a computed extension", (is) =>
    is ? STABLE_SUM.replace("{G", "{G s;0<(a;')") : STABLE_SUM,
  ),
  pair("stable-two-definitions", "stable", "A condition chooses between two definitions", (is) =>
    is ? STABLE_SUM.replace("}", "} a;({G})") : STABLE_SUM,
  ),
  pair("stable-chosen-register", "stable", "A condition chooses the register", (is) =>
    is ? STABLE_SUM.replace("& s:", "& a;0= t(s) :") : STABLE_SUM,
  ),
  pair("stable-leftover", "stable", "A branch that never runs takes a cell too many", (is) => {
    return `{F #0<(${is ? "" : "#"}.) #1>(1-#F$1-F+)} 38F.`;
  }),
  pair("stable-mode", "stable", "Float mode might be on", (is) => `${is ? "a;(0')" : ""} ${STABLE_SUM}`),
  pair("stable-trace", "stable", "The trace might be on", (is) => `${is ? "a;(3')" : ""} ${STABLE_SUM}`),
];

const shape = (name, language, about, source) => ({ name, language, about, source });
const parameters = (count) => repeat(count, (i) => `a${i}`);

export const SHAPES = [
  shape(
    "many-parameters",
    "fabris",
    "791 parameters, live across as many `ndrop`s",
    `def f of ${parameters(791)} as 20000 times ${repeat(791, (i) => `a${i} ndrop`)} loop ret 791 times 0 loop f 7 dot`,
  ),
  shape(
    "many-branches",
    "fabris",
    "500 parameters, live across 250 branches that may push an item",
    `def f of ${parameters(500)} as ${repeat(250, () => "argc 3 more nip then 1 end")}
    ${parameters(500)} ret 500 times 1 loop 40000 times f loop depth dot`,
  ),
  shape(
    "many-items",
    "fabris",
    "1,300 items on the stack in a loop",
    `0 30000 times ${repeat(1300, String)} ${repeat(1300, () => "xor")} loop dot`,
  ),
  shape(
    "many-results",
    "fabris",
    "A word with 2,000 results",
    `def g in a out 2000 ${repeat(2000, (i) => `a ${i} add`)} ret 1 20000 times g ${repeat(1999, () => "add")} loop dot`,
  ),
  shape(
    "deep-loops",
    "fabris",
    "500 nested loops",
    `0 60000 times ${"argc times ".repeat(500)} inc ${"loop ".repeat(501)} dot`,
  ),
  shape(
    "long-printf",
    "sabr",
    "A format with 1,900 conversions",
    `io #import $q for 3000 to ${repeat(1900, String)} "${"%d".repeat(1900)}" printf end`,
  ),
];
