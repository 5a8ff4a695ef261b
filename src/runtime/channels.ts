// A channel is a place that text can go: nowhere, a standard stream, or one of a few buffers that the host lends to files.
import { add, and, type Expr, eq, geU, gtU, leU, minU, mul, ne, type Operand, sub } from "../wasm/expression.ts";
import { rare } from "../wasm/rare.ts";
import { IMPORTS } from "./imports.ts";
import { FILE_BUFFER, FILE_BUFFER_BYTES, FILE_BUFFER_COUNT } from "./layout.ts";
import type { GeneratedHelper, Operations } from "./operations.ts";
import { STDERR, writeToStream } from "./output.ts";

export const NOWHERE = 0;

/** The channel of the first file buffer. Flushing it, or any later one, flushes all that the program has open. */
export const FIRST_BUFFER_CHANNEL = 3;

export function bufferOf(channel: Operand): Expr {
  return and(sub(channel, FIRST_BUFFER_CHANNEL), FILE_BUFFER_COUNT - 1);
}

/** The address and offset of a field in a buffer's header. */
export function headerField(m: Operations, buffer: Expr, field: keyof typeof FILE_BUFFER): [Expr, number] {
  return [mul(buffer, FILE_BUFFER.bytes), m.layout.fileHeaders + FILE_BUFFER[field]];
}

export function cursorOf(m: Operations, buffer: Expr): Expr {
  return m.load("i32", ...headerField(m, buffer, "cursor"));
}

export function setCursor(m: Operations, buffer: Expr, cursor: Operand): void {
  const [address, offset] = headerField(m, buffer, "cursor");
  m.store("i32", address, cursor, offset);
}

/** In the whole memory. */
export function placeIn(m: Operations, buffer: Expr, cursor: Expr): Expr {
  return add(add(mul(buffer, FILE_BUFFER_BYTES), cursor), m.layout.fileBuffers);
}

/** (channel) */
const drain: GeneratedHelper = {
  params: ["i32"],
  results: [],
  body(code, channel) {
    code.call(IMPORTS.flush, channel);
    setCursor(code, bufferOf(channel), 0);
  },
};

/** Up to this length a loop beats `memory.copy`, which leaves WebAssembly. */
const SHORT_BYTES = 16;

/** (address in the whole memory, length, channel) */
export const sendBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, from, length, channel) {
    code.if(eq(channel, NOWHERE), () => code.return());
    code.if(leU(channel, STDERR), () => {
      writeToStream(code, from, length, channel);
      code.return();
    });
    const buffer = code.let(bufferOf(channel));
    code.while(ne(length, 0), () => {
      code.if(geU(cursorOf(code, buffer), FILE_BUFFER_BYTES), () => code.call(drain, channel));
      const cursor = cursorOf(code, buffer);
      const count = code.let(minU(length, sub(FILE_BUFFER_BYTES, cursor)));
      const to = code.let(placeIn(code, buffer, cursor));
      const byByte = (): void => {
        const at = code.variable(0);
        code.while(ne(at, count), () => {
          code.store("u8", add(to, at), code.load("u8", add(from, at)));
          code.assign(at, add(at, 1));
        });
      };
      code.if(gtU(count, SHORT_BYTES), () => code.copyMemory(to, from, count), byByte);
      setCursor(code, buffer, add(cursor, count));
      code.assignAll([from, length], [add(from, count), sub(length, count)]);
    });
  },
};

/** Adds the byte in place if `isByte` holds and the channel is a file buffer with room. If not, runs `otherwise`. */
export function sendByteOr(m: Operations, byte: Expr, isByte: Expr, channel: Expr, otherwise: () => void): void {
  const buffer = m.let(bufferOf(channel));
  const cursor = cursorOf(m, buffer);
  const fits = and(and(isByte, geU(channel, FIRST_BUFFER_CHANNEL)), gtU(FILE_BUFFER_BYTES, cursor));
  const slowly = (): Expr[] => {
    otherwise();
    return [];
  };
  m.choose(rare(eq(fits, 0)), slowly, () => {
    m.store("u8", placeIn(m, buffer, cursor), byte, 0);
    setCursor(m, buffer, add(cursor, 1));
    return [];
  });
}
