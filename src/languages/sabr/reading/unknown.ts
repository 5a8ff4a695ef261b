// Says why a token means nothing, and what was probably meant.

import { type Fault, quote } from "../../../source/diagnostic.ts";
import { pastedCharacterHint } from "../../../source/pasted.ts";
import { locate } from "../../../source/source.ts";
import { didYouMean } from "../../../source/suggest.ts";
import { coreWords } from "../words/core.ts";
import { LIBRARIES } from "../words/libraries.ts";
import { directives } from "./directives.ts";
import { numberHint } from "./literals.ts";
import { faultAt, isBlock, type Token } from "./tokens.ts";

/** What people write who know Forth or C. */
const HABITS: readonly (readonly [word: string, hint: string])[] = [
  [".", "`puti` prints a number"],
  ["@", "`fetch` reads a cell"],
  ["!", "`store` writes a cell"],
  [":", "a definition is written `$name func … end`"],
  [";", "a definition is closed by `end`"],
  ["==", "`=` compares"],
  ["<>", "`!=` is the test for difference"],
  ["//", "a comment starts with `\\`, or stands in `( )`"],
  ["#", "a comment starts with `\\`, or stands in `( )`"],
  ["then", "an `if` is closed by `end`"],
  ["mod", "`%` gives the remainder"],
  ["emit", "`putc` prints a character"],
  ["print", "`puti` prints a number, and `puts` a string"],
];

function hintFor(token: Token, tokens: readonly Token[], names: readonly string[]): string | undefined {
  const { text } = token;
  const later = tokens.find((other) => other.text === `$${text}`);
  if (later) {
    return `${quote(later.text)} comes only on line ${locate(later).line}; to declare it sooner, write ${quote(`$${text} drop`)}`;
  }
  const library = Object.keys(LIBRARIES).find((name) => LIBRARIES[name]().words.some((word) => word.name === text));
  if (library && library !== "std") return `it comes with \`${library} #import\``;
  const habit = HABITS.find(([word]) => word === text);
  if (habit) return habit[1];
  if (/^\[.|.[\],]$/.test(text)) return "`[`, `,` and `]` need spaces around them";
  if (text[0] === "#") return didYouMean(text, directives().keys());
  const next = tokens[tokens.indexOf(token) + 1]?.text;
  if (/^(set|[uf]?for|func|macro|struct|enum|member)$/.test(next)) return `a new name is written ${quote(`$${text}`)}`;
  const standard = LIBRARIES.std().words.map(({ name }) => name);
  return didYouMean(text, [...names, ...coreWords().keys(), ...standard]);
}

export function unknownWord(token: Token, tokens: readonly Token[], names: readonly string[]): Fault {
  const { text } = token;
  if (isBlock(token)) {
    return faultAt(
      token,
      "no `#` word uses this block",
      "braces are for the preprocessor; other blocks close with `end`",
      { isUnfinished: token === tokens.at(-1) },
    );
  }
  const hint = pastedCharacterHint(text) ?? numberHint(text) ?? hintFor(token, tokens, names);
  if (/^[+-]?\.?\d/.test(text)) return faultAt(token, `${quote(text)} is not a valid number`, hint);
  const dot = text.indexOf(".");
  const [owner, member] = [text.slice(0, dot), text.slice(dot + 1)];
  if (dot > 0 && names.includes(owner)) {
    return faultAt(token, `${quote(owner)} has no member ${quote(member)}`, hint ?? didYouMean(member, names), {
      reason: "undefined",
    });
  }
  return faultAt(token, `${quote(text)} is not defined`, hint, { reason: "undefined" });
}
