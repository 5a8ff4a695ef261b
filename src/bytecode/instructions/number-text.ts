// Numbers as text. Each `show` prints a space after a number, and leaves the stack as it is.
import type { HelperCode } from "../../runtime/helper-code.ts";
import { BYTE_ORDER_MARK, hasTakenFirstByte, putBack, takeByte } from "../../runtime/input.ts";
import { checkRange, loadUser } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper, Operations } from "../../runtime/operations.ts";
import { writeByte, writeDecimal, writeHex, writeSigned, writeText } from "../../runtime/output.ts";
import { paceLoop } from "../../runtime/pacing.ts";
import {
  abs,
  add,
  and,
  convert,
  convertU,
  divU,
  type Expr,
  eq,
  geU,
  gtU,
  leU,
  lt,
  ltU,
  mul,
  ne,
  neg,
  or,
  remU,
  select,
  sub,
  typed,
} from "../../wasm/expression.ts";
import type { Definition, Definitions } from "../definition.ts";
import { heightAbove } from "./aux-frames.ts";
import { checkDivisor } from "./integers.ts";

export const NO_NUMBER_IN_INPUT: Cause = { message: "{word} found no number in the input" };
export const NOT_A_NUMBER: Cause = {
  message: "{word} needs a string that is just a decimal number",
  hint: "only a sign may come before the digits, and nothing after them; a missing argument is an empty string",
};

const [SPACE, PLUS, MINUS, ZERO] = [..." +-0"].map((character) => character.charCodeAt(0));

function shown(write: (m: Operations, n: Expr) => void): Definition {
  return {
    effect: "n -- n",
    body(m, n) {
      write(m, n);
      writeByte(m, SPACE);
      return [n];
    },
  };
}

/** (address in the whole memory, count) */
const showCells: GeneratedHelper = {
  params: ["i32", "i32"],
  results: [],
  body(code, address, count) {
    code.while(gtU(count, 0), () => {
      code.charge(1);
      writeSigned(code, code.load(code.cell, address));
      writeByte(code, SPACE);
      code.assignAll([address, count], [add(address, code.layout.cellBytes), sub(count, 1)]);
    });
  },
};

/** (number, base): as many digits follow the point as it takes to tell all fractions apart. */
const showFixed: GeneratedHelper = {
  params: ["cell", "cell"],
  results: [],
  body(code, number, base) {
    code.if(lt(number, 0), () => writeByte(code, MINUS));
    code.call(writeDecimal, divU(abs(number), checkDivisor(code, base)), 1);
    writeText(code, ".");
    const unit = code.let(convertU("i64", base));
    const rest = code.variable(convertU("i64", remU(abs(number), base)));
    const unresolved = code.variable(sub(unit, 1));
    code.loop((done) => {
      writeByte(code, add(convert("i32", divU(mul(rest, 10), unit)), ZERO));
      code.assignAll([rest, unresolved], [remU(mul(rest, 10), unit), divU(unresolved, 10)]);
      code.branchIf(eq(unresolved, 0), done);
    });
    writeByte(code, SPACE);
  },
};

/** Reads a sign and digits, from the variable `byte` on, and leaves there the byte after them. */
function readDecimal(code: HelperCode, byte: Expr, advance: () => void, cause: Cause): Expr {
  const isNegative = code.let(eq(byte, MINUS));
  code.if(or(isNegative, eq(byte, PLUS)), advance);
  code.faultIf(geU(sub(byte, ZERO), 10), cause);
  const value = code.variable(typed(0, code.cell));
  code.while(ltU(sub(byte, ZERO), 10), () => {
    code.assign(value, add(mul(value, 10), sub(byte, ZERO)));
    advance();
  });
  return select(isNegative, neg(value), value);
}

const takeNumber: GeneratedHelper = {
  params: [],
  results: ["cell"],
  body(code) {
    const byte = code.variable(takeByte(code));
    const advance = (): void => {
      code.charge(1);
      code.assign(byte, takeByte(code));
    };
    code.if(and(eq(byte, BYTE_ORDER_MARK[0]), hasTakenFirstByte(code)), () => {
      for (const expected of BYTE_ORDER_MARK) {
        code.faultIf(ne(byte, expected), NO_NUMBER_IN_INPUT);
        advance();
      }
    });
    code.while(leU(byte, SPACE), advance);
    const value = readDecimal(code, byte, advance, NO_NUMBER_IN_INPUT);
    putBack(code, byte);
    code.return(value);
  },
};

/** (checked address, length) */
const parseNumber: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["cell"],
  body(code, address, length) {
    const end = code.let(add(address, length));
    const byte = code.local(code.cell);
    const advance = (): void => {
      code.assign(byte, typed(-1, code.cell));
      code.if(ltU(address, end), () => code.assign(byte, convertU(code.cell, loadUser(code, "u8", address))));
      paceLoop(code, address, 1);
      code.assign(address, add(address, 1));
    };
    advance();
    const value = readDecimal(code, byte, advance, NOT_A_NUMBER);
    code.faultIf(leU(address, end), NOT_A_NUMBER);
    code.return(value);
  },
};

export const NUMBER_TEXT = {
  show: shown(writeSigned),
  "show.unsigned": shown((m, n) => m.call(writeDecimal, n, 1)),
  "show.hex": shown((m, n) => m.call(writeHex, n, 1)),
  /** The variable holds the base. */
  "show.fixed": {
    effect: "n -- n",
    operands: ["variable"],
    body(m, n) {
      m.call(showFixed, n, m.getVariable(m.a));
      return [n];
    },
  },
  "show.stack": {
    effect: "--",
    stack: "reads",
    body(m) {
      m.call(showCells, m.layout.stack, m.depth());
    },
  },
  /** Shows the auxiliary stack above the floor in the local. */
  "show.aux": {
    effect: "--",
    operands: ["local"],
    body(m) {
      const count = heightAbove(m, m.getLocal(m.a));
      m.call(showCells, add(mul(sub(m.get("aux"), count), m.layout.cellBytes), m.layout.aux), count);
    },
  },
  /** Skips white space, and leaves the byte after the number unread. */
  "take.number": { effect: "-- n", fills: "pushback", waits: true, body: (m) => m.call(takeNumber) },
  "text.number": {
    effect: "address length -- n",
    body: (m, address, length) => m.call(parseNumber, ...checkRange(m, address, length)),
  },
} satisfies Definitions;
