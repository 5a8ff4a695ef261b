// Says why a token means nothing, and what was probably meant.

import { type Fault, quote } from "../../../source/diagnostic.ts";
import { type Advice, atStartOf, fixOf, replacement } from "../../../source/fix.ts";
import { pastedCharacterHint } from "../../../source/pasted.ts";
import { locate, textOf } from "../../../source/source.ts";
import { adviseSpelling, didYouMean } from "../../../source/suggest.ts";
import { coreWords } from "../words/core.ts";
import { LIBRARIES } from "../words/libraries.ts";
import { directives } from "./directives.ts";
import { adviseOnHabit, adviseOnNewName } from "./habits.ts";
import { numberHint } from "./literals.ts";
import { faultAt, isBlock, type Token } from "./tokens.ts";

function adviseOnName(token: Token, tokens: readonly Token[], names: readonly string[]): Advice | undefined {
  const { text, source } = token;
  const at = tokens.indexOf(token);
  const id = `$${text}`;
  if (/^(?:set|[uf]?for|func|macro|struct|enum|member)$/.test(tokens[at + 1]?.text) && /^\p{L}/u.test(text)) {
    return { hint: `a new name is written ${quote(id)}`, fix: replacement(token, id) };
  }
  const misplaced = adviseOnNewName(token, tokens, at);
  if (misplaced) return misplaced;
  const later = tokens.findIndex((other) => other.text === id);
  if (later >= 0) {
    const where = `${quote(id)} comes only on line ${locate(tokens[later]).line}`;
    return {
      hint: `${where}; move that above this place, or, if this is in a func that runs later, put ${quote(`${id} drop`)} before the func`,
    };
  }
  const library = Object.keys(LIBRARIES).find((name) => LIBRARIES[name]().words.some((word) => word.name === text));
  if (library && library !== "std") {
    const line = `${library} #import`;
    return { hint: `it comes with \`${line}\``, fix: fixOf(`Add \`${line}\``, atStartOf(source, line)) };
  }
  const habit = adviseOnHabit(token, tokens, at);
  if (habit) return habit;
  if (/^\[.|.[\],]$|\d,\d/.test(text)) {
    const spaced = text
      .replace(/[[\],]/g, " $& ")
      .replace(/ +/g, " ")
      .trim();
    return { hint: "`[`, `,` and `]` need spaces around them", fix: replacement(token, spaced) };
  }
  if (text[0] === "#") return adviseSpelling(text, token, directives().keys());
  const standard = LIBRARIES.std().words.map(({ name }) => name);
  return adviseSpelling(text, token, [...names, ...coreWords().keys(), ...standard]);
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
  const plain = pastedCharacterHint(text) ?? numberHint(text);
  const { hint, fix: written } = (plain ? { hint: plain } : adviseOnName(token, tokens, names)) ?? {};
  const fix = textOf(token) === text ? written : undefined;
  if (/^[+-]?\.?\d/.test(text)) return faultAt(token, `${quote(text)} is not a valid number`, hint, { fix });
  const dot = text.indexOf(".");
  const [owner, member] = [text.slice(0, dot), text.slice(dot + 1)];
  if (dot > 0 && names.includes(owner)) {
    return faultAt(token, `${quote(owner)} has no member ${quote(member)}`, hint ?? didYouMean(member, names), {
      reason: "undefined",
    });
  }
  return faultAt(token, `${quote(text)} is not defined`, hint, { fix, reason: "undefined" });
}
