import type { Source, Span } from "../../../source/source.ts";
import type { Lexeme } from "../../../tools/service/model.ts";
import { readNumber } from "../reading/literals.ts";
import { isBlock, isDelimited, tokenize, wholeOf } from "../reading/tokens.ts";

/** Each level of braces is read again, so blocks that lie deeper than anyone writes them are left whole. */
const MOST_BLOCK_DEPTH = 32;

function lexInto(lexemes: Lexeme[], stretch: Span, depth: number): void {
  const { source } = stretch;
  const add = (kind: Lexeme["kind"], start: number, end: number): void =>
    void lexemes.push({ source, start, end, kind });
  const comments: Span[] = [];
  for (const token of tokenize(stretch, comments, true)) {
    const { start, end, text } = token;
    if (isBlock(token) && text.endsWith("}") && depth < MOST_BLOCK_DEPTH) {
      add("punctuation", start, start + 1);
      lexInto(lexemes, { source, start: start + 1, end: end - 1 }, depth + 1);
      add("punctuation", end - 1, end);
    } else if (text === "{" || text === "}") add("name", start, end);
    else if (isDelimited(token)) add("string", start, end);
    else add(readNumber(text) === undefined ? "name" : "number", start, end);
  }
  for (const { start, end } of comments) add("comment", start, end);
}

/** The tokens and comments of a file, with those inside its blocks. */
export function lexSabr(source: Source): Lexeme[] {
  const lexemes: Lexeme[] = [];
  lexInto(lexemes, wholeOf(source), 0);
  return lexemes.sort((a, b) => a.start - b.start);
}
