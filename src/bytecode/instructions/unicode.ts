// Text as one code point in each cell, which is UTF-8 on the streams.
import { encodeSequence, followingBytes, isNoCharacter, NOT_A_CHARACTER } from "../../runtime/characters.ts";
import { takeByte } from "../../runtime/input.ts";
import { loadChecked } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper, Operations } from "../../runtime/operations.ts";
import { writeByte } from "../../runtime/output.ts";
import {
  add,
  and,
  convert,
  type Expr,
  eq,
  geU,
  lt,
  ltU,
  ne,
  or,
  select,
  shl,
  shrU,
  sub,
} from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

export const INVALID_INPUT: Cause = { message: "the input is not valid UTF-8" };

/** (code point beyond ASCII) */
const writeSequence: GeneratedHelper = {
  params: ["cell"],
  results: [],
  body(code, cell) {
    code.faultIf(isNoCharacter(cell), NOT_A_CHARACTER, cell);
    encodeSequence(code, code.let(convert("i32", cell)), (byte) => writeByte(code, byte));
  },
};

function writeCharacter(m: Operations, point: Expr): void {
  m.when(ltU(point, 0x80), () => writeByte(m, convert("i32", point)));
  m.when(geU(point, 0x80), () => m.call(writeSequence, point));
}

/** (address) */
const writeString: GeneratedHelper = {
  params: ["cell"],
  results: [],
  body(code, address) {
    code.loop((done) => {
      const point = loadChecked(code, code.cell, address);
      code.branchIf(eq(point, 0), done);
      code.charge(1);
      writeCharacter(code, point);
      code.assign(address, add(address, code.layout.cellBytes));
    });
  },
};

/** (leading byte beyond ASCII) -> code point */
const takeSequence: GeneratedHelper = {
  params: ["cell"],
  results: ["cell"],
  body(code, lead) {
    code.faultIf(geU(sub(lead, 0xc0), 0x38), INVALID_INPUT);
    const count = code.let(select(ltU(lead, 0xe0), 1, select(ltU(lead, 0xf0), 2, 3)));
    const point = code.variable(and(lead, convert(code.cell, shrU(0x3f, count))));
    const left = code.variable(count);
    code.while(ne(left, 0), () => {
      const byte = takeByte(code);
      code.faultIf(ne(and(byte, -0x40), 0x80), INVALID_INPUT);
      code.assignAll([point, left], [or(shl(point, 6), and(byte, 0x3f)), sub(left, 1)]);
    });
    code.faultIf(or(isNoCharacter(point), ne(followingBytes(point), count)), INVALID_INPUT);
    code.return(point);
  },
};

export const UNICODE = {
  "emit.character": {
    effect: "point --",
    body(m, point) {
      writeCharacter(m, point);
    },
  },
  /** Writes cells up to one that is 0. */
  "print.characters": {
    effect: "address --",
    body(m, address) {
      m.call(writeString, address);
    },
  },
  /** Gives -1 at the end of the input. */
  "take.character": {
    effect: "-- point",
    waits: true,
    body(m) {
      const byte = takeByte(m);
      return m.choose(
        lt(byte, 0x80),
        () => [byte],
        () => m.call(takeSequence, byte),
      );
    },
  },
} satisfies Definitions;
