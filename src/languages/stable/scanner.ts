import { pace } from "../../source/deadline.ts";
import { Fault, type FaultExtras } from "../../source/diagnostic.ts";
import type { Source, Span } from "../../source/source.ts";
import { FUNCTION_NAMES, INSTRUCTIONS, REGISTER_NAMES } from "./glossary.ts";
import type { Backtick } from "./options.ts";

/** A `stray` is a character outside ASCII. */
export type Kind = keyof typeof INSTRUCTIONS | "stray" | "end";

export interface Token extends Span {
  readonly kind: Kind;
  /** A literal's value, a letter's place in the alphabet, or the size of a step. */
  readonly value: number;
  /** For a bracket, the token that its jump leads to. */
  target: number;
  /** The innermost loop around it, in the same definition. */
  loop?: Loop;
}

export interface Loop {
  /** The index of its `[`. */
  readonly open: number;
  readonly outer?: Loop;
  /** How deeply it is nested: 1 for an outermost loop. */
  readonly depth: number;
}

export type ShuffleKind = "\\" | "#" | "$" | "@";

export function isShuffle(kind: Kind): kind is ShuffleKind {
  return kind === "\\" || kind === "#" || kind === "$" || kind === "@";
}

const SPACE = 32;
const ZERO = 48;
const DELETE = 127;

/** A zero byte ends the program. */
export function programText({ text }: Source): string {
  return text.split("\0", 1)[0];
}

function isDigit(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= ZERO && code <= ZERO + 9;
}

/**
 * Reads as in integer mode, where `1.5` is three instructions. The last token is the `end`. If it is lenient, what
 * would be a fault is a `stray`.
 */
export function* scan(source: Source, backtick: Backtick | undefined, isLenient = false): Generator<Token> {
  const text = programText(source);
  let start = 0;
  const token = (kind: Kind, value = 0, end = start + 1): Token => ({
    source,
    start,
    end,
    kind,
    value,
    target: 0,
    loop: undefined,
  });
  const refuse = (message: string, extras?: FaultExtras): Token => {
    if (isLenient) return token("stray");
    throw new Fault(message, token("stray"), extras);
  };

  const next = (previous?: Token): Token => {
    const character = text[start];
    if (isDigit(text, start)) {
      let value = 0;
      let end = start;
      while (isDigit(text, end)) value = (10 * value + text.charCodeAt(end++) - ZERO) | 0;
      return token("number", value, end);
    }
    if (character >= "a" && character <= "z") return token("select", REGISTER_NAMES.indexOf(character));
    if (character >= "A" && character <= "Z") return token("call", FUNCTION_NAMES.indexOf(character));
    switch (character) {
      case "+":
      case "-":
        return previous?.kind === "select" ? token("step", character === "+" ? 1 : -1) : token(character);
      case '"': {
        const close = text.indexOf('"', start + 1);
        return close < 0
          ? refuse("this string is never closed", { isUnfinished: true })
          : token("string", 0, close + 1);
      }
      case "`": {
        if (backtick !== "char") return token("'");
        const code = text.charCodeAt(start + 1);
        return code <= DELETE
          ? token("character", code, start + 2)
          : refuse("a character literal needs an ASCII character after its backtick");
      }
      case "{": {
        const letter = FUNCTION_NAMES.indexOf(text[start + 1] ?? "{");
        return letter >= 0
          ? token("{", letter, start + 2)
          : refuse("`{` needs the function's name directly after it", {
              hint: "a name is one capital letter, as in `{S#*}`",
            });
      }
    }
    if (character in INSTRUCTIONS) return token(character as Kind);
    return token("stray", 0, start + String.fromCodePoint(text.codePointAt(start) as number).length);
  };

  let last: Token | undefined;
  while (start < text.length) {
    const code = text.charCodeAt(start);
    if (code <= SPACE || code === DELETE) start++;
    else {
      pace();
      last = next(last);
      yield last;
      start = last.end;
    }
  }
  start = last?.end ?? 0;
  yield token("end", 0, start);
}

function touches(left: Token, right: Token, kind: Kind): boolean {
  return right.kind === kind && right.start === left.end;
}

/** How float mode reads the number at that token, if a dot follows it: its bits, and the token after its last digit. */
export function floatAt(tokens: readonly Token[], at: number): { bits: number; next: number } | undefined {
  if (!touches(tokens[at], tokens[at + 1], ".")) return undefined;
  const last = touches(tokens[at + 1], tokens[at + 2], "number") ? at + 2 : at + 1;
  const value = Number(tokens[at].source.text.slice(tokens[at].start, tokens[last].end));
  return { bits: new Int32Array(Float32Array.of(value).buffer)[0], next: last + 1 };
}

/** The number that is on top at that token in every state, if the text alone shows it. */
export function literalBefore(tokens: readonly Token[], at: number): number | undefined {
  if (tokens[at - 1]?.kind !== "number") return undefined;
  const mayBeFraction = tokens[at - 3]?.kind === "number" && floatAt(tokens, at - 3)?.next === at;
  return mayBeFraction ? undefined : tokens[at - 1].value;
}
