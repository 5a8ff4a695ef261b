// What people who know Forth, C or another language write for a single word.

/** By how Fabris writes it. Each does just what the other word does, so it can take its place. */
// biome-ignore format: several habits a line
export const SYNONYMS: Readonly<Record<string, string>> = {
  add: "+", sub: "-", mul: "*", div: "/", mod: "% rem", "divmod swap": "/mod", muldiv: "*/",
  inc: "1+ ++", dec: "1-", neg: "negate", "2 mul": "2*", "1 shr": "2/",
  "equal nip": "= == eq", "equal nip not": "<> != ne", "less nip": "<", "more nip": "> gt greater",
  "or-less nip": "<= le", "or-more nip": ">= ge", not: "0=", "not not": "0<>", "negative nip": "0<", "positive nip": "0>",
  and: "& &&", or: "| ||", inv: "~ invert", shl: "<< lshift", shr: ">>", ushr: "rshift",
  "dot drop": ".", "udot drop": "u.", sprint: ".s", print: "type",
  "10 emit": "newline nl endl", "32 emit": "space", "times 32 emit loop": "spaces", "32": "bl", emit: "putchar putc",
  take: "key getchar getc",
  dup2: "2dup", drop2: "2drop", swap2: "2swap", "3 pick 3 pick": "2over", unrot: "-rot", "dup then dup end": "?dup",
  tor: ">r", r: "r>", "r dup tor": "r@",
  fetch: "@", store: "!", "tuck fetch add swap store": "+!", peek: "c@", poke: "c!", "4 add": "cell+",
  alloc: "malloc", resize: "realloc", nip: "strlen", number: "atoi",
  call: "execute", halt: "bye", break: "leave",
  "-1": "true", "0": "false null nil",
  elif: "elsif elseif", into: "to", var: "constant value", use: "import include require",
};

/** The same, for words that are in a module of the library. */
export const LIBRARY_SYNONYMS: Readonly<Record<string, string>> = {
  compare: "strcmp",
  concat: "strcat",
  power: "pow **",
  seed: "srand",
  "read-line": "readline gets getline",
  copy: "cmove move",
};

/** By their hint. Code that has these must be arranged in another way. */
export const OTHER_WAYS: Readonly<Record<string, string>> = {
  "a word is defined with `def name … ret`, or with inputs as `def name of a b as … ret`":
    "fn func function proc void define",
  "`ret` leaves a word, with its results on the stack, as in `x ret`": "return",
  "`end` closes a conditional, as in `x 0 more nip then … else … end`": "endif fi",
  "a loop is `do … loop`, which `condition then break end` leaves, or `10 for i … loop`": "foreach next +loop",
  "`10 for i … loop` counts in `i`, from 0 to 9": "i j",
  "put the rest of the round in a branch, as in `condition then … end`": "continue",
  "the value comes first: `5 var x` makes a variable, and `6 into x` stores into it": "let const int := += -= set",
  "`10 cells alloc var table` reserves memory and names its address": "allot create here",
  "a choice is a chain, as in `if 1 equal then … elif 2 equal then … else … end drop`": "switch case endcase endof",
  "`xor` works on bits, and `power`, from `use math`, raises to a power": "^",
  "`take-num` reads a number, and `read-line`, from `use io`, a line": "input scanf read accept",
  "there are no braces: `then … end` is a branch, `do … loop` a loop, `def name … ret` a word and `[ … ]` a block":
    "{ }",
};

/** The key under which a table lists the word. */
export function lookUp(table: Readonly<Record<string, string>>, word: string): string | undefined {
  return Object.keys(table).find((key) => table[key].split(" ").includes(word));
}
