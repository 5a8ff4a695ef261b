// What people write who know Forth or C.
import { type Advice, fixOf, replacement } from "../../../source/fix.ts";
import { adviseOnComment } from "../../../source/foreign-comments.ts";
import type { Token } from "./tokens.ts";

/** Each does just what the other word does, so it can take its place. */
// biome-ignore format: several habits a line
export const SYNONYMS: ReadonlyMap<string, string> = new Map(Object.entries({
  ".": "puti", "f.": "putf", ".s": "show", emit: "putc", putchar: "putc", key: "getc", getchar: "getc",
  "@": "fetch", "!": "store", "+!": "+store", malloc: "alloc",
  "==": "=", "<>": "!=", "0=": "not", "&&": "and", "||": "or", xor: "^", invert: "~",
  mod: "%", negate: "neg", "1+": "++", "1-": "--", "s>f": "itof", "f>s": "ftoi", "-rot": "rot rot",
  // biome-ignore lint/suspicious/noThenProperty: the keys are words of Forth
  then: "end", endif: "end", leave: "break", bye: "exit",
}));

const OTHER_WAYS: readonly (readonly [words: RegExp, hint: string])[] = [
  [/^(?::|;|def|fn|function|void)$/, "a definition is written `$name func … end`"],
  [/^(?:\??do|times|i)$/, "`$i for 10 to … end` counts in `i`, from 0 to 9"],
  [/^(?:begin|until|again|repeat)$/, "an open-ended loop is `loop condition while … end`"],
  [/^(?:elif|elseif|elsif)$/, "write `else condition if … end end`, with an `end` for each `if`"],
  [/^(?:variable|constant|var|let|const|int|float)$/, "`5 $x set` makes a variable, and `x` gives its value"],
  [/^(?:print|type)$/, "`puti` prints an integer, `putf` a float and `puts` a string"],
  [/^println$/, "`putsln` prints a string and a line end, and `puti cr` an integer"],
  [/^rand$/, "`6 random`, from `random #import`, gives a number from 0 to 5"],
  [/^(?:use|import|include)$/, "a library is loaded with `io #import`"],
];

function adviseColon(colon: Token, tokens: readonly Token[], at: number): Advice["fix"] {
  const name = tokens[at + 1];
  const closer = tokens.find(({ text }, place) => place > at && (text === ";" || text === ":"));
  if (closer?.text !== ";" || closer.source !== colon.source || closer === name) return undefined;
  const header = { span: { ...colon, end: name.end }, text: `$${name.text} func` };
  return fixOf("Write `func … end`", header, { span: closer, text: "end" });
}

export function adviseOnHabit(token: Token, tokens: readonly Token[], at: number): Advice | undefined {
  const { text } = token;
  if (/^(?:\/\/|\/\*|#$)/.test(text)) return adviseOnComment(token, "\\");
  const synonym = SYNONYMS.get(text.toLowerCase());
  if (synonym) return { hint: `Sabr writes this as \`${synonym}\``, fix: replacement(token, synonym) };
  const hint = OTHER_WAYS.find(([words]) => words.test(text))?.[1];
  if (!hint) return undefined;
  const followsString = tokens[at - 1]?.text[0] === '"' && /^(?:print|type)/.test(text);
  if (followsString) return { hint, fix: replacement(token, text === "println" ? "putsln" : "puts") };
  return { hint, fix: text === ":" ? adviseColon(token, tokens, at) : undefined };
}
