import { Fault, quote } from "../../source/diagnostic.ts";
import { fixOf } from "../../source/fix.ts";
import type { Source, Span } from "../../source/source.ts";

/** A fixed-point literal is `whole + billionths / 10^9`, and both parts have its sign. */
export type Literal =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "fixed"; readonly whole: number; readonly billionths: number }
  | { readonly kind: "string"; readonly bytes: Uint8Array };

export interface Token {
  readonly kind: "word" | "literal" | "comment";
  readonly text: string;
  readonly span: Span;
  readonly literal?: Literal;
}

const SPACE = 32;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const FRACTION_DIGITS = 9;
const ESCAPES: Readonly<Record<string, number>> = { n: 10, t: 9, r: 13, e: 27, 0: 0, "\\": 92, '"': 34, "'": 39 };

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are white space
const FAULTY = /[\x00- ]*(""".*|"[^"\n]*"?|'[^'\n]*'|\(.*|[^\x00- [\]]+)/y;

const encoder = new TextEncoder();

function isBracket(code: number): boolean {
  return code === OPEN_BRACKET || code === CLOSE_BRACKET;
}

/** Most literals are small, and a long program saves much memory by sharing them. */
const SHORTEST_UNSHARED = 4;
const sharedNumbers = new Map<string, Literal>();

function literalIn(text: string, span: Span): Literal | undefined {
  if (text.length >= SHORTEST_UNSHARED) return numberIn(text, span);
  const literal = sharedNumbers.get(text) ?? numberIn(text, span);
  if (literal) sharedNumbers.set(text, literal);
  return literal;
}

function numberIn(text: string, span: Span): Literal | undefined {
  const match = /^([-+]?)(?:(\d+|0x[\da-fA-F]+)|(?=\.?\d)(\d*)\.(\d*))$/.exec(text);
  if (!match) return undefined;
  const [, sign, integer, whole, fraction] = match;
  const signed = (magnitude: number): number => (sign === "-" ? -magnitude : magnitude);
  if (integer === undefined) {
    // 10^32 is a multiple of 2^32, so earlier digits cannot change the wrapped value.
    const wrapped = Number(BigInt.asIntN(32, BigInt(whole.slice(-32))));
    const billionths = Number(fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, "0"));
    return { kind: "fixed", whole: signed(wrapped) | 0, billionths: signed(billionths) | 0 };
  }
  const value = signed(Number(integer));
  if (value >= -(2 ** 31) && value < 2 ** 32) return { kind: "number", value: value | 0 };
  throw new Fault(`${quote(text)} does not fit in a cell`, span, {
    hint: "a number goes from -2147483648 to 4294967295",
  });
}

/** Cuts a source into tokens, comments among them, one at a time. */
export class Tokenizer {
  /** No token starts at `end` or after it. */
  constructor(
    private readonly source: Source,
    private at = 0,
    private readonly end = source.text.length,
  ) {}

  next(): Token | undefined {
    const { text } = this.source;
    let start = this.at;
    while (start < text.length && text.charCodeAt(start) <= SPACE) start++;
    if (start >= this.end) return undefined;
    const first = text[start];
    if (first === '"') return text.startsWith('"""', start) ? this.rawString(start) : this.string(start);
    if (first === "'") return this.character(start);
    if (first === "(") return this.token("comment", start, this.after(")", start, 1, "comment"));
    if ((first === "-" && text[start + 1] === "-") || (start === 0 && text.startsWith("#!"))) {
      const lineEnd = text.indexOf("\n", start);
      return this.token("comment", start, lineEnd < 0 ? text.length : lineEnd);
    }
    let end = start + 1;
    if (!isBracket(text.charCodeAt(start))) {
      while (end < text.length && text.charCodeAt(end) > SPACE && !isBracket(text.charCodeAt(end))) end++;
    }
    const word = this.token("word", start, end);
    const literal = first <= "9" ? literalIn(word.text, word.span) : undefined;
    return literal ? { kind: "literal", text: word.text, span: word.span, literal } : word;
  }

  /** As `next`, but a faulty literal is given as a 0. A string or comment that is not closed ends with its line. */
  nextLeniently(report?: (fault: Fault) => void): Token | undefined {
    const { at } = this;
    try {
      return this.next();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      report?.(error);
      FAULTY.lastIndex = at;
      const [skipped, written] = FAULTY.exec(this.source.text) as RegExpExecArray;
      const end = at + skipped.length;
      if (written[0] === "(") return this.token("comment", end - written.length, end);
      return this.token("literal", end - written.length, end, { kind: "number", value: 0 });
    }
  }

  private span(start: number, end: number): Span {
    return { source: this.source, start, end };
  }

  private token(kind: Token["kind"], start: number, end: number, literal?: Literal): Token {
    this.at = end;
    return { kind, text: this.source.text.slice(start, end), span: this.span(start, end), literal };
  }

  private unclosed(what: string, closer: string, start: number): Fault {
    return new Fault(`this ${what} is never closed`, this.span(start, start + closer.length), {
      hint: `end it with ${closer}`,
      isUnfinished: true,
    });
  }

  private after(closer: string, start: number, skipped: number, what: string): number {
    const at = this.source.text.indexOf(closer, start + skipped);
    if (at < 0) throw this.unclosed(what, closer, start);
    return at + closer.length;
  }

  private rawString(start: number): Token {
    const end = this.after('"""', start, 3, "string");
    const bytes = encoder.encode(this.source.text.slice(start + 3, end - 3));
    return this.token("literal", start, end, { kind: "string", bytes });
  }

  private string(start: number): Token {
    const { text } = this.source;
    let close = start + 1;
    while (close < text.length && text[close] !== '"') close += text[close] === "\\" ? 2 : 1;
    if (close >= text.length) throw this.unclosed("string", '"', start);
    const inside = text.slice(start + 1, close);
    // An escape is longer than its byte, so it can be undone in place. `at` counts bytes, and `from` the source.
    const bytes = encoder.encode(inside);
    let length = 0;
    for (let at = 0, from = start; at < bytes.length; length++) {
      if (bytes[at] !== ESCAPES["\\"]) {
        bytes[length] = bytes[at++];
        continue;
      }
      from = text.indexOf("\\", from);
      const [byte, size] = this.escape(from);
      bytes[length] = byte;
      at += size;
      from += size;
    }
    return this.token("literal", start, close + 1, { kind: "string", bytes: bytes.subarray(0, length) });
  }

  private character(start: number): Token {
    const { text } = this.source;
    const isEscape = text[start + 1] === "\\";
    const [value, size] = isEscape ? this.escape(start + 1) : [text.charCodeAt(start + 1), 1];
    const close = start + 1 + size;
    if (text[close] === "'" && (isEscape || value < 128)) {
      return this.token("literal", start, close + 1, { kind: "number", value });
    }
    const [written, inside] = /^'(?:([^'\n]*)'|\S*)/.exec(text.slice(start)) as RegExpExecArray;
    const span = this.span(start, start + written.length);
    throw new Fault("single quotes hold exactly one byte", span, {
      fix: inside && !inside.includes('"') ? fixOf("Write double quotes", { span, text: `"${inside}"` }) : undefined,
      hint: `for text, write a string in double quotes${inside ? `: ${quote(`"${inside}"`)}` : ""}`,
    });
  }

  private escape(at: number): [byte: number, size: number] {
    const { text } = this.source;
    const letter = text[at + 1];
    if (Object.hasOwn(ESCAPES, letter)) return [ESCAPES[letter], 2];
    const digits = text.slice(at + 2, at + 4);
    if (letter === "x" && /^[\da-f]{2}$/i.test(digits)) return [Number.parseInt(digits, 16), 4];
    const written = [...text.slice(at, at + 3)].slice(0, 2).join("");
    const message = letter === "x" ? "`\\x` needs two hex digits" : `${quote(written)} is not an escape`;
    throw new Fault(message, this.span(at, at + written.length), {
      hint: String.raw`the escapes are \n \t \r \e \0 \\ \" \' and \xHH; a """string""" has none`,
    });
  }
}
