// Code points, and their form in UTF-8.
import { add, and, type Expr, geU, gtU, ltU, mul, ne, or, shrU, sub } from "../wasm/expression.ts";
import type { HelperCode } from "./helper-code.ts";
import type { Cause } from "./operations.ts";

export const NOT_A_CHARACTER: Cause = {
  message: "{0} is not the code point of a character",
  hint: "code points go up to 0x10FFFF, and leave out 0xD800 to 0xDFFF",
};

/** The first code points that need 1, 2 and 3 bytes after the leading one. */
export const LENGTH_STARTS = [0x80, 0x800, 0x10000];

export function isNoCharacter(point: Expr): Expr {
  return or(gtU(point, 0x10ffff), ltU(sub(point, 0xd800), 0x800));
}

export function followingBytes(point: Expr): Expr {
  return LENGTH_STARTS.map((start) => geU(point, start)).reduce(add);
}

/** For a character beyond ASCII, as an i32. */
export function encodeSequence(code: HelperCode, point: Expr, put: (byte: Expr) => void): void {
  const left = code.variable(followingBytes(point));
  put(or(shrU(0xff80, left), shrU(point, mul(left, 6))));
  code.while(ne(left, 0), () => {
    code.assign(left, sub(left, 1));
    put(or(0x80, and(shrU(point, mul(left, 6)), 0x3f)));
  });
}
