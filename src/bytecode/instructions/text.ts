// A text is an address and a length in bytes. A negative length counts as 0.
import { checkBounds, checkRange, loadChecked } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper, Operations } from "../../runtime/operations.ts";
import {
  findByte,
  findBytes,
  findSpace,
  hashBytes,
  leadingSpace,
  sameBytes,
  sharesByte,
  toLowerCase,
  toUpperCase,
  trailingSpace,
} from "../../runtime/text.ts";
import {
  add,
  convert,
  convertU,
  type Expr,
  eq,
  geU,
  gtU,
  leU,
  lt,
  ltU,
  mask,
  max,
  min,
  ne,
  select,
  sub,
  typed,
} from "../../wasm/expression.ts";
import type { Definition, Definitions } from "../definition.ts";
import { NEGATIVE_COUNT } from "./deep-stack.ts";

export const INDEX_OUTSIDE: Cause = { message: "index {0} is outside a string of {1 byte}" };

function inPlace(change: GeneratedHelper): Definition {
  return {
    effect: "address length -- address length",
    body(m, address, length) {
      m.call(change, ...checkRange(m, address, length));
      return [address, length];
    },
  };
}

/** Tests whether the second text occurs in the first at one offset, computed from the difference of their lengths. */
function affixTest(placeOf: (spare: Expr) => Expr | number): Definition {
  return {
    effect: "address length affix size -- address length flag",
    body(m, address, length, affix, size) {
      const [text, count] = checkBounds(m, address, length);
      const [wanted, wantedCount] = checkBounds(m, affix, size);
      const compare = (): Expr[] => m.call(sameBytes, add(text, placeOf(sub(count, wantedCount))), wanted, wantedCount);
      const [isThere] = m.choose(leU(wantedCount, count), compare, () => [typed(0)]);
      return [address, length, mask(m.cell, ne(isThere, 0))];
    },
  };
}

/** Searches a checked text for a cell, which need not be a byte. Gives the count if it is not there. */
export function indexOfByte(m: Operations, text: Expr, count: Expr, byte: Expr): Expr {
  const search = (): Expr[] => m.call(findByte, text, count, convert("i32", byte));
  return m.choose(ltU(byte, 256), search, () => [count])[0];
}

export const TEXT = {
  /** A negative index counts from the end. */
  "text.at": {
    effect: "address length index -- address length byte",
    body(m, address, length, index) {
      const size = m.let(max(length, 0));
      const offset = m.let(select(lt(index, 0), add(index, size), index));
      m.faultIf(geU(offset, size), INDEX_OUTSIDE, index, size);
      return [address, length, convertU(m.cell, loadChecked(m, "u8", add(address, offset)))];
    },
  },
  "text.slice": {
    effect: "address length start count -- address length part size",
    body(m, address, length, start, count) {
      const size = m.let(max(length, 0));
      m.faultIf(gtU(start, size), INDEX_OUTSIDE, start, size);
      m.faultIf(lt(count, 0), NEGATIVE_COUNT, count);
      return [address, length, add(address, start), min(count, sub(size, start))];
    },
  },
  /** Both lengths are -1 if there is only white space. */
  "text.split": {
    effect: "address length -- rest left word size",
    body(m, address, length) {
      const [text, count] = checkBounds(m, address, length);
      const [skipped] = m.call(leadingSpace, text, count);
      const [size] = m.call(findSpace, add(text, skipped), sub(count, skipped));
      const word = m.let(add(address, convertU(m.cell, skipped)));
      const lengthOf = (bytes: Expr): Expr => convert(m.cell, select(eq(size, 0), -1, bytes));
      return [add(word, convertU(m.cell, size)), lengthOf(sub(sub(count, skipped), size)), word, lengthOf(size)];
    },
  },
  "text.trim-start": {
    effect: "address length -- rest left",
    body(m, address, length) {
      const [text, count] = checkBounds(m, address, length);
      const [skipped] = m.call(leadingSpace, text, count);
      return [add(address, convertU(m.cell, skipped)), convertU(m.cell, sub(count, skipped))];
    },
  },
  "text.trim-end": {
    effect: "address length -- address left",
    body(m, address, length) {
      const [text, count] = checkBounds(m, address, length);
      return [address, convertU(m.cell, sub(count, m.call(trailingSpace, text, count)[0]))];
    },
  },
  "text.upper": inPlace(toUpperCase),
  "text.lower": inPlace(toLowerCase),
  /** Gives -1 if the needle is not there. */
  "text.find": {
    effect: "address length needle size -- address length index",
    body(m, address, length, needle, size) {
      const [index] = m.call(findBytes, ...checkBounds(m, address, length), ...checkBounds(m, needle, size));
      return [address, length, convert(m.cell, index)];
    },
  },
  "text.starts": affixTest(() => 0),
  "text.ends": affixTest((spare) => spare),
  "text.has": {
    effect: "address length byte -- address length flag",
    body(m, address, length, byte) {
      const [text, count] = checkBounds(m, address, length);
      return [address, length, mask(m.cell, ne(indexOfByte(m, text, count, byte), count))];
    },
  },
  "text.has-any": {
    effect: "address length set size -- address length flag",
    body(m, address, length, set, size) {
      const [shares] = m.call(sharesByte, ...checkRange(m, address, length), ...checkRange(m, set, size));
      return [address, length, mask(m.cell, ne(shares, 0))];
    },
  },
  "text.hash": {
    effect: "address length -- hash",
    body: (m, address, length) => [convert(m.cell, m.call(hashBytes, ...checkRange(m, address, length))[0])],
  },
} satisfies Definitions;
