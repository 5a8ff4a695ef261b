// The work of C's `printf` and `scanf`, and the buffers that the host lends to files.
import {
  bufferOf,
  cursorOf,
  FIRST_BUFFER_CHANNEL,
  headerField,
  NOWHERE,
  placeIn,
  sendByteOr,
  setCursor,
} from "../../runtime/channels.ts";
import { ascii, styleFrom } from "../../runtime/formatting/conversion.ts";
import { FORMATTERS, formatItems } from "../../runtime/formatting/formats.ts";
import { scanFloat, scanInteger } from "../../runtime/formatting/scanning.ts";
import { FILE_BUFFER_BYTES, FILE_BUFFER_COUNT } from "../../runtime/layout.ts";
import { isOutside, storeUser } from "../../runtime/memory.ts";
import type { GeneratedHelper, Operations } from "../../runtime/operations.ts";
import { STDOUT } from "../../runtime/output.ts";
import {
  add,
  and,
  convert,
  convertU,
  type Expr,
  eq,
  geU,
  gtU,
  ltU,
  mask,
  mul,
  ne,
  or,
  select,
  sub,
} from "../../wasm/expression.ts";
import type { Definition, Definitions } from "../definition.ts";

/** Its operands are the conversion's field and its style. */
function conversion(formatter: GeneratedHelper): Definition {
  return {
    effect: "x channel --",
    operands: ["number", "number"],
    body(m, x, channel) {
      m.call(formatter, x, m.a, m.b, convert("i32", channel));
    },
  };
}

/** The channel of the buffer that the file has for this use, or `NOWHERE`. */
function channelOf(m: Operations, file: Expr, use: "writer" | "reader"): Expr {
  const buffer = m.let(and(convert("i32", file), FILE_BUFFER_COUNT - 1));
  const isHolder = and(eq(m.load(m.cell, ...headerField(m, buffer, use)), file), ne(file, 0));
  return select(isHolder, add(buffer, FIRST_BUFFER_CHANNEL), NOWHERE);
}

/** (count, address, file, whether only ASCII other than 0 will do) -> whether it has read them */
const readBuffered: GeneratedHelper = {
  params: ["cell", "cell", "cell", "i32"],
  results: ["i32"],
  body(code, wanted, address, file, isText) {
    const { cellBytes } = code.layout;
    const channel = code.let(channelOf(code, file, "reader"));
    const buffer = code.let(bufferOf(channel));
    const refuseIf = (condition: Expr): void => code.if(condition, () => code.return(0));
    refuseIf(or(eq(channel, NOWHERE), geU(sub(wanted, 1), FILE_BUFFER_BYTES)));
    const [count, cursor] = [code.let(convert("i32", wanted)), cursorOf(code, buffer)];
    refuseIf(gtU(add(cursor, count), code.load("i32", ...headerField(code, buffer, "end"))));
    refuseIf(or(isOutside(code, address), isOutside(code, add(address, mul(sub(wanted, 1), cellBytes)))));
    code.charge(count);
    const eachByte = (visit: (byte: Expr, index: Expr) => void): void => {
      const index = code.variable(0);
      code.while(ltU(index, count), () => {
        visit(code.load("u8", placeIn(code, buffer, add(cursor, index))), index);
        code.assign(index, add(index, 1));
      });
    };
    code.if(isText, () => eachByte((byte) => refuseIf(geU(sub(byte, 1), 0x7f))));
    eachByte((byte, index) => {
      storeUser(code, code.cell, add(convert("i32", address), mul(index, cellBytes)), convertU(code.cell, byte));
    });
    setCursor(code, buffer, add(cursor, count));
    code.return(1);
  },
};

export const FORMATTED = {
  "format.integer": conversion(FORMATTERS.integer),
  "format.float": conversion(FORMATTERS.float),
  "format.string": conversion(FORMATTERS.string),
  "format.character": conversion(FORMATTERS.character),
  /** As `%f` does. */
  "print.float": {
    effect: "f --",
    body(m, f) {
      m.call(FORMATTERS.float, f, 0, styleFrom(-1, ascii("f")), STDOUT);
    },
  },
  /** Takes an item for each conversion in the format. */
  "format.items": {
    effect: "format channel --",
    stack: "reshapes",
    body(m, format, channel) {
      m.setDepth(m.call(formatItems, format, convert("i32", channel), m.depth())[0]);
    },
  },
  "scan.signed": { effect: "-- n", waits: true, body: (m) => m.call(scanInteger, 1) },
  "scan.unsigned": { effect: "-- n", waits: true, body: (m) => m.call(scanInteger, 0) },
  "scan.float": { effect: "-- f", waits: true, body: (m) => m.call(scanFloat) },
  /** Gives 0 unless the file has a buffer to write to. */
  "buffer.channel": { effect: "file -- channel", body: (m, file) => [convertU(m.cell, channelOf(m, file, "writer"))] },
  "channel.emit": {
    effect: "point channel --",
    body(m, point, cell) {
      const channel = m.let(convert("i32", cell));
      const slowly = (): Expr[] => m.call(FORMATTERS.character, point, 0, 0, channel);
      sendByteOr(m, convert("i32", point), ltU(point, 0x80), channel, slowly);
    },
  },
  /** Stores that many bytes of the file's buffer, one in each cell, or else none. The operand is 1 to read only ASCII. */
  "buffer.read": {
    effect: "count address file -- flag",
    operands: ["number"],
    body: (m, count, address, file) => [mask(m.cell, m.call(readBuffered, count, address, file, m.a)[0])],
  },
} satisfies Definitions;
