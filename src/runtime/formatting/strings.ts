// `%c` and `%s`, for text with one code point in each cell. Widths and precisions count bytes of UTF-8.
import { add, convert, type Expr, eq, geU, ltU, minU, ne, not, or, sub, typed } from "../../wasm/expression.ts";
import { sendBytes } from "../channels.ts";
import { encodeSequence, followingBytes, isNoCharacter, NOT_A_CHARACTER } from "../characters.ts";
import type { HelperCode } from "../helper-code.ts";
import { FORMATTING } from "../layout.ts";
import { isOutside, loadChecked, loadUser } from "../memory.ts";
import type { GeneratedHelper } from "../operations.ts";
import { openField, precisionOf, repeat, widthOf } from "./conversion.ts";

/** As an unsigned count of characters or bytes. */
export const UNLIMITED = -1;

/** A long string is encoded and sent in parts of about this size. */
const PART_BYTES = 1024;

/** Encodes a valid character at the variable `at`. */
export function putCharacter(code: HelperCode, cell: Expr, at: Expr): void {
  const point = code.let(convert("i32", cell));
  const put = (byte: Expr): void => {
    code.store("u8", at, byte);
    code.assign(at, add(at, 1));
  };
  code.if(
    ltU(point, 0x80),
    () => put(point),
    () => encodeSequence(code, point, put),
  );
}

/** Visits up to `most` cells from the variable `address` on, before any 0. A cell that is no character ends it too. */
function eachCharacter(
  code: HelperCode,
  address: Expr,
  most: Expr,
  visit: (cell: Expr) => void,
  bad: () => void,
): void {
  code.loop((done, again) => {
    code.branchIf(eq(most, 0), done);
    code.if(not(isOutside(code, address)), () => {
      const cell = loadUser(code, code.cell, convert("i32", address));
      code.branchIf(eq(cell, 0), done);
      code.if(not(isNoCharacter(cell)), () => {
        code.charge(1);
        visit(cell);
        code.assignAll([address, most], [add(address, code.layout.cellBytes), sub(most, 1)]);
        code.branch(again);
      });
    });
    bad();
    code.branch(done);
  });
}

/** (address, most characters) -> their bytes, or `UNLIMITED` if reading them would fault. */
export const measureString: GeneratedHelper = {
  params: ["cell", "i32"],
  results: ["i32"],
  body(code, address, most) {
    const bytes = code.variable(0);
    const count = (cell: Expr): void => code.assign(bytes, add(add(bytes, 1), followingBytes(cell)));
    eachCharacter(code, address, most, count, () => code.assign(bytes, UNLIMITED));
    code.return(bytes);
  },
};

/** (address, most characters, most bytes, channel). What comes before a fault is sent. */
export const sendString: GeneratedHelper = {
  params: ["cell", "i32", "i32", "i32"],
  results: [],
  body(code, address, most, bytesLeft, channel) {
    const text = code.layout.formatting + FORMATTING.text;
    const at = code.variable(text);
    const sendPart = (): void => {
      const length = code.let(minU(sub(at, text), bytesLeft));
      code.call(sendBytes, text, length, channel);
      code.assignAll([at, bytesLeft], [typed(text), sub(bytesLeft, length)]);
    };
    const encode = (cell: Expr): void => {
      putCharacter(code, cell, at);
      code.if(geU(at, text + PART_BYTES), sendPart);
    };
    eachCharacter(code, address, most, encode, () => {
      sendPart();
      code.faultIf(typed(1), NOT_A_CHARACTER, loadChecked(code, code.cell, address));
    });
    sendPart();
  },
};

/** (address, field, style, channel) */
export const formatString: GeneratedHelper = {
  params: ["cell", "i32", "i32", "i32"],
  results: [],
  body(code, address, field, style, channel) {
    const most = code.let(precisionOf(style));
    const [bytes, spaces] = [code.variable(UNLIMITED), code.variable(0)];
    code.if(or(ne(widthOf(field), 0), ne(most, UNLIMITED)), () => {
      code.assign(bytes, code.call(measureString, address, most)[0]);
      code.if(ne(bytes, UNLIMITED), () => {
        code.assign(bytes, minU(bytes, most));
        code.assign(spaces, code.call(openField, field, 0, 0, bytes, 0, channel)[0]);
      });
    });
    code.call(sendString, address, most, bytes, channel);
    repeat(code, " ", spaces, channel);
  },
};

/** (code point, field, style, channel) */
export const formatCharacter: GeneratedHelper = {
  params: ["cell", "i32", "i32", "i32"],
  results: [],
  body(code, cell, field, _, channel) {
    const text = code.layout.formatting + FORMATTING.text;
    const at = code.variable(text);
    code.faultIf(isNoCharacter(cell), NOT_A_CHARACTER, cell);
    putCharacter(code, cell, at);
    const [spaces] = code.call(openField, field, 0, 0, sub(at, text), 0, channel);
    code.call(sendBytes, text, sub(at, text), channel);
    repeat(code, " ", spaces, channel);
  },
};
