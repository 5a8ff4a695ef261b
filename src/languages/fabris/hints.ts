import { quote } from "../../source/diagnostic.ts";
import { pastedCharacterHint } from "../../source/pasted.ts";
import { didYouMean } from "../../source/suggest.ts";
import { SYNTAX_WORDS } from "./words/syntax-words.ts";

/** What people who know Forth or another language write, by how Fabris writes it. */
const HABITS: Readonly<Record<string, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  mod: "% rem",
  divmod: "/mod",
  muldiv: "*/",
  inc: "1+ ++",
  dec: "1-",
  neg: "negate",
  equal: "= == eq",
  "equal not": "<> != ne",
  less: "<",
  more: "> gt greater",
  "or-less": "<= le",
  "or-more": ">= ge",
  zero: "0=",
  negative: "0<",
  positive: "0>",
  and: "& &&",
  or: "| ||",
  xor: "^",
  inv: "~ invert",
  shl: "<< lshift",
  shr: ">> rshift",
  "dot drop": ".",
  sprint: ".s",
  print: "type puts echo println",
  '"text" print': '."',
  "10 emit": "cr newline nl",
  "32 emit": "space",
  take: "key getchar",
  dup2: "2dup",
  drop2: "2drop",
  swap2: "2swap",
  unrot: "-rot",
  tor: ">r",
  r: "r>",
  "r dup tor": "r@",
  "10 for i … loop": "i",
  fetch: "@",
  store: "!",
  peek: "c@",
  poke: "c!",
  call: "execute",
  halt: "bye",
  "-1": "true",
  "0": "false",
  "def name … ret": ": ; fn func function",
  ret: "return",
  end: "endif fi",
  elif: "elsif elseif",
  "do … then break end … loop": "begin while until again repeat",
  "0 var name": "variable constant let const",
  into: "to",
  use: "import include require",
  "[ … ]": "{ }",
  "-- a comment": "\\ // # /*",
};

function habitHint(name: string): string | undefined {
  const habit = Object.entries(HABITS).find(([, others]) => others.split(" ").includes(name.toLowerCase()));
  return habit && `Fabris writes this as \`${habit[0]}\``;
}

function shapeHint(name: string, known: readonly string[]): string | undefined {
  if (/^each-(word|line|char)$/.test(name)) return "put `use string` above it";
  if (name.endsWith(")") && !name.includes("(")) return "a comment ends at its first `)`, so comments do not nest";
  if (/^(\/\/|#|\/\*)/.test(name)) return "a comment starts with `--`, or stands between `(` and `)`";
  const glued = /^(-?\d+)(\D.*)$/s.exec(name) ?? /^([^"'(]+?)((?:["'(]|--).*)$/s.exec(name);
  if (glued && (known.includes(glued[1]) || known.includes(glued[2]))) return `put a space after ${quote(glued[1])}`;
  if (/^[-+]?\.?\d/.test(name)) return "a number is written like 1000, -7, 0xff or 2.5, with white space around it";
  return undefined;
}

/** The likeliest reason why a name means nothing. */
export function hintForUnknown(name: string, known: readonly string[]): string | undefined {
  return (
    pastedCharacterHint(name) ??
    habitHint(name) ??
    shapeHint(name, known) ??
    didYouMean(name, [...known, ...SYNTAX_WORDS.keys()])
  );
}
