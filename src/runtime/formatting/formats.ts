// `printf` with a format that is known only as the program runs.
import {
  abs,
  add,
  and,
  convert,
  convertU,
  type Expr,
  eq,
  gtU,
  lt,
  ltU,
  minU,
  mul,
  ne,
  not,
  or,
  select,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import { NOWHERE } from "../channels.ts";
import { STACK_UNDERFLOW } from "../faulting.ts";
import type { HelperCode } from "../helper-code.ts";
import { FORMATTING } from "../layout.ts";
import { loadUser } from "../memory.ts";
import type { GeneratedHelper } from "../operations.ts";
import {
  ascii,
  FLAGS,
  fieldFrom,
  flagBit,
  INVALID_CONVERSION,
  isAnyOf,
  LETTERS,
  MOST_FIELD_BYTES,
  styleFrom,
} from "./conversion.ts";
import { formatFloat } from "./floats.ts";
import { formatInteger } from "./integers.ts";
import { formatCharacter, formatString, measureString, putCharacter, sendString, UNLIMITED } from "./strings.ts";

export const FORMATTERS = {
  integer: formatInteger,
  float: formatFloat,
  character: formatCharacter,
  string: formatString,
} as const satisfies Record<keyof typeof LETTERS, GeneratedHelper>;

/** Up to two of these may stand before the letter, and mean nothing. */
const LENGTH_LETTERS = "hlLzjt";

/** The bytes that a fault's two details hold. A longer text ends in an ellipsis. */
const QUOTED_BYTES = 16;
const ELLIPSIS = { point: 0x2026, bytes: 3 };

/** (address, end) of the cells of a conversion, which have been checked. It faults. */
const refuseConversion: GeneratedHelper = {
  params: ["i32", "i32"],
  results: [],
  body(code, from, end) {
    const text = code.layout.formatting + FORMATTING.text;
    const at = code.variable(text);
    for (const half of [0, 8]) code.store("i64", 0, typed(0, "i64"), text + half);
    code.while(ltU(from, end), (done) => {
      putCharacter(code, loadUser(code, code.cell, from), at);
      code.assign(from, add(from, code.layout.cellBytes));
      code.if(gtU(at, text + QUOTED_BYTES), () => {
        code.assign(at, text + QUOTED_BYTES - ELLIPSIS.bytes);
        putCharacter(code, typed(ELLIPSIS.point), at);
        code.branch(done);
      });
    });
    code.faultIf(typed(1), INVALID_CONVERSION, code.load("i64", 0, text), code.load("i64", 0, text + 8));
  },
};

/** Reads a format that has been checked up to its 0, and takes the items for it. */
class FormatReader {
  readonly at: Expr;
  /** The character at `at`. */
  readonly next: Expr;

  constructor(
    private readonly code: HelperCode,
    address: Expr,
    private readonly depth: Expr,
  ) {
    this.at = code.variable(convert("i32", address));
    this.next = loadUser(code, "i32", this.at);
  }

  advance(): void {
    const { code, at } = this;
    code.assign(at, add(at, code.layout.cellBytes));
    code.assign(this.next, loadUser(code, "i32", at));
  }

  isAt(character: string): Expr {
    return eq(this.next, ascii(character));
  }

  pop(): Expr {
    const { code, depth } = this;
    code.faultIf(eq(depth, 0), STACK_UNDERFLOW, 1, 0);
    code.assign(depth, sub(depth, 1));
    return code.load(code.cell, mul(depth, code.layout.cellBytes), code.layout.stack);
  }

  flags(): Expr {
    const { code } = this;
    const flags = code.variable(0);
    code.while(isAnyOf(this.next, FLAGS), () => {
      code.assign(flags, Array.from(FLAGS, (flag) => mul(this.isAt(flag), flagBit(flag))).reduce(or, flags));
      this.advance();
    });
    return flags;
  }

  /** Reads a `*` or digits into two variables. A size that is too great stays so. */
  size(size: Expr, isStar: Expr): void {
    const { code, next } = this;
    code.assignAll([size, isStar], [typed(0), this.isAt("*")]);
    const digit = sub(next, ascii("0"));
    const readDigits = (): void =>
      code.while(ltU(digit, 10), () => {
        code.assign(size, minU(add(mul(size, 10), digit), MOST_FIELD_BYTES + 1));
        this.advance();
      });
    code.if(isStar, () => this.advance(), readDigits);
  }
}

/** The reader stands after a `%`, at `start`. */
function convertNext(code: HelperCode, reader: FormatReader, start: Expr, channel: Expr): void {
  const flags = reader.flags();
  const [width, takesWidth, precision, takesPrecision] = [0, 0, -1, 0].map((value) => code.variable(value));
  reader.size(width, takesWidth);
  code.if(reader.isAt("."), () => {
    reader.advance();
    reader.size(precision, takesPrecision);
  });
  for (let count = 0; count < 2; count++) code.if(isAnyOf(reader.next, LENGTH_LETTERS), () => reader.advance());
  const letter = code.variable(reader.next);
  code.if(ne(letter, 0), () => reader.advance());
  const isTooWide = or(gtU(width, MOST_FIELD_BYTES), gtU(add(precision, 1), MOST_FIELD_BYTES + 1));
  const refuseIf = (condition: Expr): void => code.if(condition, () => code.call(refuseConversion, start, reader.at));
  refuseIf(or(isTooWide, not(isAnyOf(letter, Object.values(LETTERS).join("")))));

  const sizeOf = (cell: Expr): Expr => convert("i32", minU(abs(cell), MOST_FIELD_BYTES + 1));
  code.if(takesWidth, () => {
    const cell = reader.pop();
    code.assignAll([width, flags], [sizeOf(cell), or(flags, mul(lt(cell, 0), flagBit("-")))]);
  });
  code.if(takesPrecision, () => {
    const cell = reader.pop();
    code.assign(precision, select(lt(cell, 0), -1, sizeOf(cell)));
  });
  refuseIf(isTooWide);
  const operands = [reader.pop(), fieldFrom(width, flags), styleFrom(precision, letter), channel];
  for (const [kind, formatter] of Object.entries(FORMATTERS)) {
    code.if(isAnyOf(letter, LETTERS[kind as keyof typeof LETTERS]), () => code.call(formatter, ...operands));
  }
}

/** (format, channel, depth of the stack) -> the depth that is left */
export const formatItems: GeneratedHelper = {
  params: ["cell", "i32", "i32"],
  results: ["i32"],
  body(code, format, channel, depth) {
    const [bytes] = code.call(measureString, format, UNLIMITED);
    // Sending it nowhere raises its fault before any of it is printed.
    code.if(eq(bytes, UNLIMITED), () => code.call(sendString, format, UNLIMITED, UNLIMITED, NOWHERE));
    const reader = new FormatReader(code, format, depth);
    const sendFrom = (start: Expr): void => {
      const count = shrU(sub(reader.at, start), Math.log2(code.layout.cellBytes));
      code.call(sendString, convertU(code.cell, start), count, UNLIMITED, channel);
    };
    code.while(ne(reader.next, 0), () => {
      const start = code.variable(reader.at);
      const startsConversion = code.let(reader.isAt("%"));
      reader.advance();
      const plainText = (): void => {
        code.if(startsConversion, () => {
          code.assign(start, reader.at);
          reader.advance();
        });
        code.while(and(ne(reader.next, 0), not(reader.isAt("%"))), () => reader.advance());
        sendFrom(start);
      };
      code.if(and(startsConversion, not(reader.isAt("%"))), () => convertNext(code, reader, start, channel), plainText);
    });
    code.return(depth);
  },
};
