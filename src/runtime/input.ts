import { add, and, convertU, type Expr, eq, geU, mul, ne, or, select, sub } from "../wasm/expression.ts";
import { rare } from "../wasm/rare.ts";
import { IMPORTS } from "./imports.ts";
import type { Cause, GeneratedHelper, Operations } from "./operations.ts";

const TOO_MUCH_PUT_BACK: Cause = { message: "more than {0} items were put back on the input" };

/** Some editors and shells start UTF-8 text with these bytes. */
export const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf] as const;

function takeBuffered(m: Operations, cursor: Expr): Expr {
  m.set("inputCursor", add(cursor, 1));
  return convertU(m.cell, m.load("u8", cursor, m.layout.input));
}

/** () -> the number of bytes that have come: 0 at the end. */
const refill: GeneratedHelper = {
  params: [],
  results: ["i32"],
  body(code) {
    const [length] = code.call(IMPORTS.fill);
    code.set("inputPassed", or(code.get("inputPassed"), code.get("inputEnd")));
    code.set("inputCursor", 0);
    code.set("inputEnd", length);
    code.set("inputStop", select(eq(code.get("pushback"), 0), length, 0));
    code.return(length);
  },
};

const takeSlowly: GeneratedHelper = {
  params: [],
  results: ["cell"],
  body(code) {
    const count = code.get("pushback");
    code.if(ne(count, 0), () => {
      const left = code.let(sub(count, 1));
      code.set("pushback", left);
      code.if(eq(left, 0), () => code.set("inputStop", code.get("inputEnd")));
      code.return(code.load(code.cell, mul(left, code.layout.cellBytes), code.layout.pushback));
    });
    code.if(eq(code.call(refill)[0], 0), () => code.return(-1));
    code.return(takeBuffered(code, code.get("inputCursor")));
  },
};

/** The next byte as a cell, or -1 at the end of the input. */
export function takeByte(m: Operations): Expr {
  const cursor = m.get("inputCursor");
  return m.choose(
    rare(geU(cursor, m.get("inputStop"))),
    () => m.call(takeSlowly),
    () => [takeBuffered(m, cursor)],
  )[0];
}

/** The next byte as an i32, which stays unread, or -1 at the end. It does not see what was put back. */
export function peekByte(m: Operations): Expr {
  const cursor = m.get("inputCursor");
  const first = (): Expr[] => [select(eq(m.call(refill)[0], 0), -1, m.load("u8", 0, m.layout.input))];
  return m.choose(rare(geU(cursor, m.get("inputEnd"))), first, () => [m.load("u8", cursor, m.layout.input)])[0];
}

export function isAtStartOfInput(m: Operations): Expr {
  return eq(or(m.get("inputPassed"), m.get("inputCursor")), 0);
}

/** Whether just one byte of input has been taken. */
export function hasTakenFirstByte(m: Operations): Expr {
  return and(eq(m.get("inputPassed"), 0), eq(m.get("inputCursor"), 1));
}

/** Any cell can be put back. `inputStop` is then 0, which sends `takeByte` to its slow path at no extra cost. */
export function putBack(m: Operations, cell: Expr): void {
  const count = m.get("pushback");
  m.faultIf(geU(count, m.layout.pushbackCells), TOO_MUCH_PUT_BACK, m.layout.pushbackCells);
  m.store(m.cell, mul(count, m.layout.cellBytes), cell, m.layout.pushback);
  m.set("pushback", add(count, 1));
  m.set("inputStop", 0);
}
