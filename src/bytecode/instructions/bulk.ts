// Work on many bytes at once.
import { absolute, chargeBytes, checkBounds, checkRange, loadUser } from "../../runtime/memory.ts";
import type { GeneratedHelper } from "../../runtime/operations.ts";
import { copyPaced, fillPaced, paceLoop } from "../../runtime/pacing.ts";
import {
  add,
  convert,
  convertU,
  ctz,
  type Expr,
  eq,
  gt,
  lt,
  ltU,
  max,
  minU,
  ne,
  select,
  shrU,
  sub,
  xor,
} from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";
import { NEGATIVE_COUNT } from "./deep-stack.ts";
import { indexOfByte } from "./text.ts";

/** (to, from, count), as places in the whole memory. */
const copyBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  // An empty stretch passes its check at any address.
  body: (code, to, from, count) => code.if(ne(count, 0), () => copyPaced(code, to, from, count)),
};

/** (to, byte, count), with a place in the whole memory. */
const fillBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body: (code, to, byte, count) => code.if(ne(count, 0), () => fillPaced(code, to, byte, count)),
};

function orderOf(a: Expr, b: Expr): Expr {
  return sub(gt(a, b), lt(a, b));
}

/** (address, length, another address, its length) -> -1, 0 or 1. It reads eight bytes at a time. */
const compareBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: ["i32"],
  body(code, one, length, other, otherLength) {
    const shared = code.let(minU(length, otherLength));
    const at = code.variable(0);
    code.while(ltU(at, shared), (found) => {
      const difference = code.let(xor(loadUser(code, "i64", add(one, at)), loadUser(code, "i64", add(other, at))));
      code.assign(at, add(at, shrU(convert("i32", ctz(difference)), 3)));
      code.branchIf(ne(difference, 0), found);
      paceLoop(code, at, 8);
    });
    chargeBytes(code, at);
    code.if(ltU(at, shared), () =>
      code.return(orderOf(loadUser(code, "u8", add(one, at)), loadUser(code, "u8", add(other, at)))),
    );
    code.return(orderOf(length, otherLength));
  },
};

export const BULK = {
  /** The two stretches may overlap. */
  "memory.copy": {
    effect: "from to count --",
    body(m, from, to, count) {
      m.faultIf(lt(count, 0), NEGATIVE_COUNT, count);
      const [source] = checkBounds(m, from, count);
      const [target, bytes] = checkRange(m, to, count);
      m.call(copyBytes, absolute(m, target), absolute(m, source), bytes);
    },
  },
  "memory.fill": {
    effect: "address count byte --",
    body(m, address, count, byte) {
      m.faultIf(lt(count, 0), NEGATIVE_COUNT, count);
      const [target, bytes] = checkRange(m, address, count);
      m.call(fillBytes, absolute(m, target), convert("i32", byte), bytes);
    },
  },
  "text.compare": {
    effect: "address length other size -- order",
    body: (m, address, length, other, size) => [
      convert(m.cell, m.call(compareBytes, ...checkBounds(m, address, length), ...checkBounds(m, other, size))[0]),
    ],
  },
  /** Gives -1 if the byte is not there. */
  "text.find-byte": {
    effect: "address length byte -- index",
    body(m, address, length, byte) {
      const [text, count] = checkBounds(m, address, length);
      const index = indexOfByte(m, text, count, byte);
      return [convert(m.cell, select(eq(index, count), -1, index))];
    },
  },
  /** Moves input that has arrived already, and so never waits. It moves none while some is put back. */
  "take.buffered": {
    effect: "address room -- count",
    body(m, address, room) {
      const [target, most] = checkBounds(m, address, room);
      const cursor = m.get("inputCursor");
      const count = m.let(minU(most, max(sub(m.get("inputStop"), cursor), 0)));
      chargeBytes(m, count);
      m.call(copyBytes, absolute(m, target), add(cursor, m.layout.input), count);
      m.set("inputCursor", add(cursor, count));
      return [convertU(m.cell, count)];
    },
  },
} satisfies Definitions;
