import { pace } from "../../../source/deadline.ts";
import { Fault, type FaultExtras, type Note, quote } from "../../../source/diagnostic.ts";
import { lineAround, type Source, type Span } from "../../../source/source.ts";
import type { Word } from "../words/word.ts";

/** A word of a library that we have added. */
export interface Offer {
  readonly library: string;
  readonly word: Word;
}

/** Its span is where a user should look for it, which holds other text if the preprocessor made it. */
export interface Token extends Span {
  readonly text: string;
  /** The use of a preprocessor definition that brought it here. */
  readonly via?: Token;
  /** Whether it comes from a bundled library's code. */
  readonly isLibrary?: boolean;
  /** What it means unless the program has a name that is spelt so. */
  readonly offer?: Offer;
}

export function makeToken(text: string, { source, start, end }: Span, via?: Token, isLibrary = false): Token {
  pace();
  return { source, start, end, text, via, isLibrary };
}

const MOST_EXPANSION_NOTES = 6;

/** A compile fault, with the uses of definitions that led to the token. */
export function faultAt(token: Token, message: string, hint?: string, extras?: FaultExtras): Fault {
  const notes: Note[] = [];
  for (let use = token.via; use && notes.length < MOST_EXPANSION_NOTES; use = use.via) {
    if (notes.at(-1)?.span?.start === use.start) break;
    notes.push({ message: `in the expansion of ${quote(use.text)}`, span: use });
  }
  return new Fault(message, token, { hint, notes, ...extras });
}

export function isBlock({ text }: Token): boolean {
  return text[0] === "{";
}

export function isDelimited({ text }: Token): boolean {
  return text[0] === "{" || text[0] === '"' || text[0] === "'";
}

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

const BARE = /[^ \t\r\n"'{}]*/y;

/** Each of these gives the offset after the closer, or -1 if there is none before `end`. */
function closeQuote(text: string, start: number, end: number): number {
  for (let at = start + 1; at < end; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] === "\\") at++;
  }
  return -1;
}

function closeBrace(text: string, start: number, end: number): number {
  let depth = 0;
  for (let at = start; at < end; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at + 1;
  }
  return -1;
}

function find(text: string, character: string, start: number, end: number): number {
  let at = start;
  while (at < end && text[at] !== character) at++;
  return at;
}

/**
 * Splits a stretch of source into tokens. Comments, and each stray `)`, go to `comments` if it is given. If it is
 * lenient, a token may touch the next, an unclosed string ends with its line, and a brace without a match stands alone.
 */
export function tokenize({ source, start, end }: Span, comments?: Span[], isLenient = false): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  const fault = (at: number, message: string, hint?: string, isUnfinished = false): Fault =>
    new Fault(message, { source, start: at, end: at + 1 }, { hint, isUnfinished });

  const endOfDelimited = (at: number): number => {
    const opener = text[at];
    const after = opener === "{" ? closeBrace(text, at, end) : closeQuote(text, at, end);
    if (isLenient) return after >= 0 ? after : opener === "{" ? at + 1 : find(text, "\n", at, end);
    if (after < 0) {
      const hint = opener === "{" ? "braces count inside a block's strings and comments too" : undefined;
      throw fault(at, `this ${quote(opener)} is never closed`, hint, true);
    }
    if (after < end && !isSpace(text.charCodeAt(after))) {
      throw fault(after, `a space must follow the closing ${quote(text[after - 1])}`);
    }
    return after;
  };
  const endOfBare = (at: number): number => {
    BARE.lastIndex = at;
    BARE.test(text);
    const after = Math.min(BARE.lastIndex, end);
    if (after === end || isSpace(text.charCodeAt(after))) return after;
    if (isLenient) return Math.max(after, at + 1);
    if (after === at) throw fault(at, "this `}` closes nothing");
    throw fault(after, `${quote(text[after])} cannot stand inside a word`, "put a space before it");
  };

  for (let at = start; at < end; ) {
    const first = text[at];
    let after = at + 1;
    if (first === "\\" || first === "(" || first === ")") {
      if (first === "\\") after = find(text, "\n", at, end);
      else after = Math.min(find(text, ")", at, end) + 1, end);
      comments?.push({ source, start: at, end: after });
    } else if (!isSpace(text.charCodeAt(at))) {
      after = first === "{" || first === '"' || first === "'" ? endOfDelimited(at) : endOfBare(at);
      tokens.push(makeToken(text.slice(at, after), { source, start: at, end: after }));
    }
    at = after;
  }
  return tokens;
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

/** The tokens inside a block. Those of a block that stands in no source all take the block's own place. */
export function tokenizeBlock(block: Token, isLenient = false): Token[] {
  const { source, start, end, text } = block;
  if (end - start === text.length && source.text.startsWith(text, start)) {
    return tokenize({ source, start: start + 1, end: end - 1 }, undefined, isLenient);
  }
  try {
    const inside = { source: { name: source.name, text }, start: 1, end: text.length - 1 };
    return tokenize(inside).map((token) => makeToken(token.text, block));
  } catch (error) {
    throw error instanceof Fault ? faultAt(block, `in the block ${quote(text)}: ${error.message}`) : error;
  }
}

/** Tokens as program text, with a new line wherever they come from a new line. */
export function joinTokens(tokens: readonly Token[]): string {
  const lineOf = (token: Token): Span => lineAround(token.source, token.start);
  const texts = tokens.map((token, at) => {
    const [line, next] = [lineOf(token), tokens[at + 1] && lineOf(tokens[at + 1])];
    return token.text + (next?.source === line.source && next.start === line.start ? " " : "\n");
  });
  const imports = new Set(tokens.flatMap(({ offer }) => (offer ? `${offer.library} #import\n` : [])));
  return [...imports, ...texts].join("");
}
