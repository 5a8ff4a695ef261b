// Runs a small program, so that V8 compiles the functions that every run needs, and saves its code cache.

import { rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { loadBundle, stemOf } from "../src/cli/cached-bundle.ts";
import { encodeCodeCache } from "../src/cli/code-cache.ts";
import { LANGUAGES } from "../src/languages/languages.ts";

const PROGRAMS = {
  fabris: `def fib 2 less then ret end dec dup dec fib swap fib add ret
    def scaled of n factor as n [ factor mul ] call ret -- a comment
    0 var total 3 times r dup tor fib 2 scaled total add into total loop
    [ 1 2 ] list [ add ] fold do dec zero then break else 'a' emit end loop "total\\n" print total dot`,
  sabr: `io #import $N 3 #macro $Pair struct $a member $b member end ( a comment )
    $fib func $n set n 2 < if n return end n -- fib n 2 - fib + end
    $bump macro 2 $total +set end 0 $total set [ 1 , N ] $p set Pair allot drop
    $i for N to bump i fib p Pair.b +store loop true while break end end
    total switch 6 case "six" putsln pass end 1.5 2.0 f* putf 'x' putc total "%d %%" printf total puti cr`,
  stable: '0( squares ){S#*}{F#1>(#1-F$2-F+)}30p:3[#S#!.p+32,1-#]\\?9F+."done"10,',
};

/** These have no call or loop, and so go to the interpreter. */
const STRAIGHT_PROGRAMS = {
  fabris: '"total" print 6 7 mul dot',
  sabr: '"total" putsln 6 7 * puti',
  stable: '"total"6 7*.10,',
};

async function warmUp(name) {
  // The cache would mark what this run makes hot, and every start would then compile that to machine code.
  setFlagsFromString("--no-sparkplug");
  const { main, script } = loadBundle("dist", name);
  for (const language of name === "any" ? Object.keys(PROGRAMS) : [name]) {
    const path = `dist/warm-up${LANGUAGES[language].extensions[0]}`;
    for (const programs of [PROGRAMS, STRAIGHT_PROGRAMS]) {
      writeFileSync(path, programs[language]);
      process.exitCode ||= await main("fabris", [path]);
    }
    rmSync(path);
  }
  // A cache is tied to V8's flags, so they must end as they are at the start of a process.
  setFlagsFromString("--sparkplug");
  writeFileSync(`${stemOf("dist", name)}.cache`, encodeCodeCache(script.createCachedData()));
}

warmUp(process.argv[2]);
