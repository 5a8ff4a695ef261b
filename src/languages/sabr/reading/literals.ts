import { quote } from "../../../source/diagnostic.ts";
import { bitsOf, clamp, HIGHEST_UNSIGNED, LOWEST_CELL, signed } from "../cells.ts";
import { faultAt, type Token } from "./tokens.ts";

const INTEGER = /^([+-]?)(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)$/;
const SHORT_DECIMAL = /^\d{1,18}$/;
const FLOAT = /^[+-]?(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?$/;

/** In any radix, more digits than this are beyond a cell. */
const MOST_DIGITS = 64;

export function looksLikeNumber(text: string): boolean {
  return /^[\d+.-]/.test(text);
}

export function readInteger(text: string): bigint | undefined {
  if (SHORT_DECIMAL.test(text)) return BigInt(text);
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const isHuge = text.length > MOST_DIGITS && match[2].replace(/^(0[xob])?0*/, "").length > MOST_DIGITS;
  const magnitude = isHuge ? HIGHEST_UNSIGNED : BigInt(match[2]);
  return signed(clamp(match[1] === "-" ? -magnitude : magnitude, LOWEST_CELL, HIGHEST_UNSIGNED));
}

/** The cell that a number token stands for. */
export function readNumber(text: string): bigint | undefined {
  return readInteger(text) ?? (FLOAT.test(text) ? bitsOf(Number(text)) : undefined);
}

export function numberHint(text: string): string | undefined {
  const [, digits, exponent] = /^([+-]?\d{1,20})([eE][+-]?\d{1,4})$/.exec(text) ?? [];
  if (digits) return `a float needs a point: ${digits}.0${exponent}`;
  return /^[+-]?0[XOB]/.test(text) ? "the prefixes 0x, 0o and 0b are in lower case" : undefined;
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([abefnrtv\\'"]))/y;
const LETTERS: Readonly<Record<string, number>> = { a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };

/** The cells between the quotes of a string or of characters. */
export function readQuoted(token: Token): number[] {
  const text = token.text.slice(1, -1);
  const cells: number[] = [];
  for (let at = 0; at < text.length; ) {
    if (text[at] !== "\\") {
      const point = text.codePointAt(at) as number;
      cells.push(point);
      at += point > 0xffff ? 2 : 1;
      continue;
    }
    ESCAPE.lastIndex = at;
    const match = ESCAPE.exec(text);
    if (!match) {
      const hint = String.raw`the escapes are \a \b \e \f \n \r \t \v \\ \' \" \nnn \xhh \uhhhh and \Uhhhhhhhh`;
      throw faultAt(token, `${quote(text.slice(at, at + 2))} starts no valid escape`, hint);
    }
    const [whole, octal, short, medium, long, letter] = match;
    if (letter) cells.push(LETTERS[letter] ?? letter.charCodeAt(0));
    else cells.push(octal ? Number.parseInt(octal, 8) : Number.parseInt(short ?? medium ?? long, 16));
    at += whole.length;
  }
  return cells;
}
