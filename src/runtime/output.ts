import {
  add,
  convert,
  divU,
  type Expr,
  eq,
  gtU,
  lt,
  ltU,
  minU,
  mul,
  ne,
  neg,
  type Operand,
  or,
  select,
  sub,
  typed,
} from "../wasm/expression.ts";
import { rare } from "../wasm/rare.ts";
import { IMPORTS } from "./imports.ts";
import { BUFFER_BYTES, SCRATCH_BYTES } from "./layout.ts";
import type { GeneratedHelper, HelperType, Operations } from "./operations.ts";

export const STDOUT = 1;
export const STDERR = 2;

export const LINE_END = 10;

/** (descriptor). Output has passed its stop: there is no more room, or it goes out by lines and one may have ended. */
const spill: GeneratedHelper = {
  params: ["i32"],
  results: [],
  body(code, descriptor) {
    const [cursor, at] = [code.get("outputCursor"), code.get("outputStop")];
    code.while(ltU(at, cursor), (found) => {
      code.branchIf(eq(code.load("u8", at, code.layout.output), LINE_END), found);
      code.assign(at, add(at, 1));
    });
    code.if(
      or(ltU(at, cursor), gtU(cursor, code.get("outputRoom"))),
      () => code.call(IMPORTS.flush, descriptor),
      () => code.set("outputStop", cursor),
    );
  },
};

function advance(m: Operations, cursor: Expr, descriptor: Operand): void {
  m.set("outputCursor", cursor);
  m.when(rare(gtU(cursor, m.get("outputStop"))), () => m.call(spill, descriptor));
}

export function writeByte(m: Operations, byte: Operand): void {
  const cursor = m.get("outputCursor");
  m.store("u8", cursor, byte, m.layout.output);
  advance(m, m.let(add(cursor, 1)), STDOUT);
}

/** Up to this length two wide moves beat `memory.copy`, which leaves WebAssembly. The slack takes what they add. */
const SHORT_BYTES = 16;

/** (address in the whole memory, length, descriptor). The buffer holds nothing for another descriptor. */
export const writeBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, from, length, descriptor) {
    const { output } = code.layout;
    code.while(ne(length, 0), () => {
      const cursor = code.get("outputCursor");
      const count = code.let(minU(length, sub(BUFFER_BYTES + 1, cursor)));
      const moveWide = (): void => {
        for (let at = 0; at < SHORT_BYTES; at += 8) code.store("i64", cursor, code.load("i64", from, at), output + at);
      };
      code.if(gtU(count, SHORT_BYTES), () => code.copyMemory(add(cursor, output), from, count), moveWide);
      advance(code, code.let(add(cursor, count)), descriptor);
      code.assignAll([from, length], [add(from, count), sub(length, count)]);
    });
  },
};

/** Standard error has no buffer of its own, so what is written to it goes out at once. */
export function writeToStream(m: Operations, from: Expr, length: Expr, descriptor: Expr): void {
  m.when(eq(descriptor, STDERR), () => {
    m.call(IMPORTS.flush, STDOUT);
    m.set("holdsErrors", 1);
  });
  m.call(writeBytes, from, length, descriptor);
  m.when(eq(descriptor, STDERR), () => m.call(IMPORTS.flush, STDERR));
}

/** Makes the helper (number, least digits) that writes an unsigned number in that radix, with zeros in front. */
export function digitWriter(radix: number, type: HelperType = "cell"): GeneratedHelper {
  return {
    params: [type, "i32"],
    results: [],
    body(code, number, leastDigits) {
      const end = code.layout.scratch + SCRATCH_BYTES / 2;
      const at = code.variable(end);
      const first = code.let(sub(end, minU(leastDigits, SCRATCH_BYTES / 2)));
      code.loop((done) => {
        const rest = code.let(divU(number, radix));
        const digit = code.let(convert("i32", sub(number, mul(rest, radix))));
        code.assign(at, sub(at, 1));
        code.store("u8", at, add(digit, radix > 10 ? select(ltU(digit, 10), 48, 87) : 48));
        code.assign(number, rest);
        code.branchIf(eq(or(ne(number, 0), gtU(at, first)), 0), done);
      });
      code.call(writeBytes, at, sub(end, at), STDOUT);
    },
  };
}

export const writeDecimal = digitWriter(10);
export const writeHex = digitWriter(16);

export function writeSigned(m: Operations, number: Expr, writeDigits = writeDecimal): void {
  const isNegative = lt(number, 0);
  m.when(isNegative, () => writeByte(m, "-".charCodeAt(0)));
  m.call(writeDigits, select(isNegative, neg(number), number), 1);
}

/** For a few characters of ASCII. */
export function writeText(m: Operations, text: string): void {
  for (const character of text) writeByte(m, typed(character.charCodeAt(0)));
}
