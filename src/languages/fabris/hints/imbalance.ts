// Guesses why a file's openers and closers do not match. A guess counts only if the file parses after it.
import { type Advice, type Edit, type Fix, fixOf, insertAfter } from "../../../source/fix.ts";
import { lineAround, type Span, textOf } from "../../../source/source.ts";
import type { Token } from "../tokenizer.ts";
import { CLOSERS } from "../words/syntax-words.ts";
import { adviseComment, isForeignComment } from "./c.ts";
import { conditionalEdits } from "./forth.ts";
import { areOnOneLine, isOneOf, placeOf } from "./written.ts";

/** Each guess costs a parse. */
const MOST_GUESSES = 4;

const OTHER_CLOSERS = "end ; } endif fi next done repeat again return";

function indentOf({ span: { source, start } }: Token): string {
  return /^[ \t]*/.exec(textOf(lineAround(source, start)))?.[0] ?? "";
}

function closerOf({ text }: Token): string | undefined {
  return Object.hasOwn(CLOSERS, text) && text !== "else" && text !== "elif"
    ? CLOSERS[text as keyof typeof CLOSERS]
    : undefined;
}

/** Where the layout shows that the construct ends, if its closer is not there. */
function closing(tokens: readonly Token[], at: number, closer: string): Edit | undefined {
  const opener = tokens[at];
  const indent = indentOf(opener);
  const goesOn = (token: Token): boolean =>
    areOnOneLine(opener, token) ||
    indentOf(token).length > indent.length ||
    (closer === "end" && indentOf(token) === indent && isOneOf(tokens[firstOnLine(tokens, token)], "else elif"));
  let next = at + 1;
  while (next < tokens.length && goesOn(tokens[next])) next++;
  const [last, after] = [tokens[next - 1], tokens[next]];
  const isLevel = after !== undefined && indentOf(after) === indent;
  if (last === opener || (isLevel && after.text === closer)) return undefined;
  const isOneLine = areOnOneLine(opener, last);
  if (!isOneLine && isLevel && isOneOf(after, OTHER_CLOSERS)) return { span: after.span, text: closer };
  const inside = tokens.slice(at + 1, next);
  const opened = inside.filter((token) => closerOf(token) === closer).length;
  if (isOneLine && inside.filter(({ text }) => text === closer).length > opened) return undefined;
  const isOwn = last.text === "end" && inside.some(({ text }) => text === "then") && closer !== "end";
  if (isOneLine && isOneOf(last, OTHER_CLOSERS) && !isOwn && last.text !== closer)
    return { span: last.span, text: closer };
  if (isOneLine) return insertAfter(last.span, ` ${closer}`);
  return insertAfter(lineAround(last.span.source, last.span.end), `\n${indent}${closer}`);
}

function firstOnLine(tokens: readonly Token[], token: Token): number {
  let [, at] = placeOf(token.span);
  while (areOnOneLine(token, tokens[at - 1])) at--;
  return at;
}

function adviseCloser(
  tokens: readonly Token[],
  from: number,
  to: number,
  parses: (fix: Fix) => boolean,
): Advice | undefined {
  let guesses = 0;
  for (let at = to; at >= from && guesses < MOST_GUESSES; at--) {
    const opener = tokens[at];
    const closer = closerOf(opener);
    const isLink = opener.text === "then" && isOneOf(tokens[firstOnLine(tokens, opener)], "else elif");
    const edit = closer && !isLink && closing(tokens, at, closer);
    if (!edit) continue;
    guesses++;
    const fix = fixOf(`Close the \`${opener.text}\` with \`${closer}\``, edit);
    if (!parses(fix)) continue;
    const [opened, closed] = [opener.span, edit.span].map(({ source, start }) => lineAround(source, start).line);
    const isReplaced = edit.span.end > edit.span.start;
    const where = isReplaced
      ? `in the place of the \`${textOf(edit.span)}\` on`
      : edit.text[0] === "\n"
        ? "after"
        : "at the end of";
    return { hint: `the \`${opener.text}\` on line ${opened} needs \`${closer}\`, ${where} line ${closed}`, fix };
  }
  return undefined;
}

/** The parser passes over a syntax word in capitals, or in another language's spelling, as it does over any name. */
function respellingOf(tokens: readonly Token[]): Fix | undefined {
  const edits = tokens.flatMap(({ text, span }) => {
    const word = /^else?if$/i.test(text) ? "elif" : text.toLowerCase();
    return word !== text && /^(?:def|ret|if|then|else|elif|end|do|times|for|loop)$/.test(word)
      ? { span, text: word }
      : [];
  });
  return edits.length > 0 ? fixOf("Respell the syntax words", ...edits) : undefined;
}

/** `parses` tells whether the fix mends the file, at least as far as the offset. */
export function adviseOnImbalance(span: Span, parses: (fix: Fix, offset: number) => boolean): Advice | undefined {
  const [tokens, at] = placeOf(span);
  const isDef = ({ text }: Token): boolean => text === "def";
  const from = Math.max(
    tokens.findLastIndex((token, place) => place < at && isDef(token)),
    0,
  );
  const until = tokens.find((token, place) => place > at && isDef(token))?.span.start ?? span.source.text.length;
  const mends = (fix: Fix | undefined): boolean => fix !== undefined && parses(fix, until);
  const comment = tokens.slice(firstOnLine(tokens, tokens[at]), at).find(isForeignComment);
  if (comment) return adviseComment(comment);
  const respelling = respellingOf(tokens);
  if (mends(respelling)) {
    const [{ span: written, text }] = respelling?.edits ?? [];
    return { hint: `Fabris writes \`${textOf(written)}\` as \`${text}\``, fix: respelling };
  }
  const edits = conditionalEdits(tokens);
  const conditional = edits.length > 0 ? fixOf("Write `then … end`", ...edits) : undefined;
  if (mends(conditional)) {
    return {
      hint: "`then` follows the condition and opens the branch, and `end` closes it: `x 0 less nip then … else … end`; `if` does nothing",
      fix: conditional,
    };
  }
  const last = tokens[at].text === "def" ? at - 1 : tokens.findLastIndex((token) => token.span.start < until);
  return adviseCloser(tokens, from, last, mends);
}
