// The tokens of a file as they are written, for hints that depend on what stands around a mistake.
import { pace } from "../../../source/deadline.ts";
import { lastAtMost, lineAround, type Source, type Span } from "../../../source/source.ts";
import { type Token, Tokenizer } from "../tokenizer.ts";

const cache = new WeakMap<Source, Token[]>();

export function allTokensOf(source: Source): Token[] {
  const tokens: Token[] = [];
  const tokenizer = new Tokenizer(source);
  for (let token = tokenizer.nextLeniently(); token; token = tokenizer.nextLeniently()) tokens.push(token);
  return tokens;
}

/** Without the comments. */
export function tokensOf(source: Source): readonly Token[] {
  const tokens = cache.get(source) ?? allTokensOf(source).filter(({ kind }) => kind !== "comment");
  cache.set(source, tokens);
  return tokens;
}

/** The tokens of the span's file, and the index of the one that it starts in. */
export function placeOf({ source, start }: Span): [tokens: readonly Token[], at: number] {
  const tokens = tokensOf(source);
  return [tokens, lastAtMost(tokens, start, ({ span }) => span.start)];
}

/** Forth is often written in capitals. */
export function wordOf(token: Token | undefined): string {
  return token?.text.toLowerCase() ?? "";
}

const wordSets = new Map<string, ReadonlySet<string>>();

/** The words have spaces between them. */
export function isOneOf(token: Token | undefined, words: string): boolean {
  pace();
  if (!wordSets.has(words)) wordSets.set(words, new Set(words.split(" ")));
  return wordSets.get(words)?.has(wordOf(token)) === true;
}

export function isInteger(token: Token | undefined): boolean {
  return token?.literal?.kind === "number";
}

export function areOnOneLine(a: Token, b: Token | undefined): boolean {
  return (
    b !== undefined && lineAround(a.span.source, a.span.start).line === lineAround(b.span.source, b.span.start).line
  );
}

export function spanning(first: Token, last: Token): Span {
  return { ...first.span, end: last.span.end };
}

/** From that token on, the first of `closers` that no nested construct has taken. */
export function closerFrom(tokens: readonly Token[], from: number, openers: string, closers: string): number {
  for (let at = from, depth = 0; at < tokens.length && !isOneOf(tokens[at], "def :"); at++) {
    if (isOneOf(tokens[at], openers)) depth++;
    else if (isOneOf(tokens[at], closers) && depth-- === 0) return at;
  }
  return -1;
}

/** The same, looking upward. */
export function openerFrom(tokens: readonly Token[], from: number, openers: string, closers: string): number {
  for (let at = from, depth = 0; at >= 0 && !isOneOf(tokens[at], "def :"); at--) {
    if (isOneOf(tokens[at], closers)) depth++;
    else if (isOneOf(tokens[at], openers) && depth-- === 0) return at;
  }
  return -1;
}
