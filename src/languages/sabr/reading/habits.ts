// What people write who know Forth or C.

import { quote } from "../../../source/diagnostic.ts";
import { type Advice, fixOf, replacement } from "../../../source/fix.ts";
import { adviseOnComment } from "../../../source/foreign-comments.ts";
import { lineAround, textOf } from "../../../source/source.ts";
import { LIBRARIES } from "../words/libraries.ts";
import type { Token } from "./tokens.ts";

/** Each does just what the other word does, so it can take its place. */
// biome-ignore format: several habits a line
export const SYNONYMS: ReadonlyMap<string, string> = new Map(Object.entries({
  ".": "puti", "f.": "putf", ".s": "show", emit: "putc", putchar: "putc", key: "getc", getchar: "getc",
  "@": "fetch", "!": "store", "+!": "+store", malloc: "alloc",
  "==": "=", "<>": "!=", "0=": "not", "&&": "and", "||": "or", xor: "^", invert: "~",
  add: "+", sub: "-", mul: "*", div: "/", mod: "%", negate: "neg", "1+": "++", "1-": "--",
  "s>f": "itof", "f>s": "ftoi", "-rot": "rot rot",
  // biome-ignore lint/suspicious/noThenProperty: the keys are words of Forth
  then: "end", endif: "end", leave: "break", bye: "exit",
}));

const IMPORTERS = /^(?:use|import|#?include)$/;

const OTHER_WAYS: readonly (readonly [words: RegExp, hint: string])[] = [
  [/^(?::|;|def|fn|function|void)$/, "a definition is written `$name func … end`"],
  [/^(?:\??do|times|i)$/, "`$i for 10 to … end` counts in `i`, from 0 to 9"],
  [/^(?:begin|until|again|repeat)$/, "an open-ended loop is `loop condition while … end`"],
  [/^(?:elif|elseif|elsif)$/, "write `else condition if … end end`, with an `end` for each `if`"],
  [/^(?:variable|constant|var|let|const|int|float)$/, "`5 $x set` makes a variable, and `x` gives its value"],
  [/^(?:print|type)$/, "`puti` prints an integer, `putf` a float and `puts` a string"],
  [/^println$/, "`putsln` prints a string and a line end, and `puti cr` an integer"],
  [/^rand$/, "`6 random`, from `random #import`, gives a number from 0 to 5"],
  [IMPORTERS, "a library is loaded with `io #import`"],
];

const DEFINERS = /^(?:func|macro|struct|enum)$/;

/** For `func name` and `x = 5`, where other languages put a new name. */
export function adviseOnNewName(token: Token, tokens: readonly Token[], at: number): Advice | undefined {
  const [second, before, after, value] = [-2, -1, 1, 2].map((offset) => tokens[at + offset] as Token | undefined);
  const id = `$${token.text}`;
  const isWritten = (other: Token): boolean => other.source === token.source && !other.via;
  if (!/^\p{L}/u.test(token.text) || tokens.some(({ text }) => text === id)) return undefined;
  if (before && DEFINERS.test(before.text) && second?.text[0] !== "$" && isWritten(before)) {
    const header = `${id} ${before.text}`;
    return { hint: `the name comes first: ${quote(header)}`, fix: replacement({ ...before, end: token.end }, header) };
  }
  const line = lineAround(token.source, token.start);
  if (after?.text !== "=" || !value || !textOf(line).trimStart().startsWith(`${token.text} =`)) return undefined;
  const isWhole = isWritten(value) && value.end === line.start + textOf(line).trimEnd().length;
  return {
    hint: `the value comes first: ${quote(`5 ${id} set`)} stores into a variable`,
    fix: isWhole ? replacement({ ...token, end: value.end }, `${value.text} ${id} set`) : undefined,
  };
}

function adviseColon(colon: Token, tokens: readonly Token[], at: number): Advice["fix"] {
  const name = tokens[at + 1];
  const closer = tokens.find(({ text }, place) => place > at && (text === ";" || text === ":"));
  if (closer?.text !== ";" || closer.source !== colon.source || closer === name) return undefined;
  const header = { span: { ...colon, end: name.end }, text: `$${name.text} func` };
  return fixOf("Write `func … end`", header, { span: closer, text: "end" });
}

/** For an `#import` that lacks its name. Other preprocessors take that from after the word. */
export function adviseOnImport(word: Token): Advice | undefined {
  const { source, end } = word;
  const [written, name] = /^[ \t]+(:?[\w./-]+)/.exec(source.text.slice(end, lineAround(source, end).end)) ?? [];
  if (textOf(word) !== "#import" || !written) return undefined;
  const line = `${name} #import`;
  return {
    hint: `the name comes first: ${quote(line)}`,
    fix: replacement({ ...word, end: end + written.length }, line),
  };
}

export function adviseOnHabit(token: Token, tokens: readonly Token[], at: number): Advice | undefined {
  const { text } = token;
  if (/^(?:\/\/|\/\*|#$)/.test(text)) return adviseOnComment(token, "\\");
  const synonym = SYNONYMS.get(text.toLowerCase());
  if (synonym) return { hint: `Sabr writes this as \`${synonym}\``, fix: replacement(token, synonym) };
  const hint = OTHER_WAYS.find(([words]) => words.test(text))?.[1];
  if (!hint) return undefined;
  const next = tokens[at + 1];
  if (IMPORTERS.test(text) && next?.source === token.source && Object.hasOwn(LIBRARIES, next.text)) {
    return { hint, fix: replacement({ ...token, end: next.end }, `${next.text} #import`) };
  }
  const followsString = tokens[at - 1]?.text[0] === '"' && /^(?:print|type)/.test(text);
  if (followsString) return { hint, fix: replacement(token, text === "println" ? "putsln" : "puts") };
  return { hint, fix: text === ":" ? adviseColon(token, tokens, at) : undefined };
}
