// Loops over the bytes of a checked stretch of the program's memory. Its slack lets them read eight bytes at a time.
// Each takes fuel for what it reads, so that taking a long text apart piece by piece costs no more than its length.
import {
  add,
  and,
  convert,
  convertU,
  ctz,
  type Expr,
  eq,
  geU,
  gtU,
  lt,
  ltU,
  minU,
  mul,
  ne,
  or,
  select,
  shl,
  shrU,
  sub,
  typed,
  xor,
} from "../wasm/expression.ts";
import { constant } from "../wasm/node.ts";
import type { HelperCode } from "./helper-code.ts";
import { chargeBytes, loadUser, storeUser } from "./memory.ts";
import type { GeneratedHelper } from "./operations.ts";
import { paceLoop } from "./pacing.ts";

/** White space is this byte and all below it. */
const SPACE = 32;
const HASH_FACTOR = 65599;
const WORD = 8;

function everyByte(byte: number): Expr {
  return constant("i64", BigInt.asIntN(64, 0x0101_0101_0101_0101n * BigInt(byte)));
}

/** Sets the top bit of the first byte that is below the limit, which is at most 128, and of none before it. */
function bytesBelow(word: Expr, limit: number): Expr {
  return and(and(sub(word, everyByte(limit)), xor(word, -1)), everyByte(0x80));
}

/** Sets the top bit of each byte that is above the limit, which is below 128. */
function bytesAbove(word: Expr, limit: number): Expr {
  return and(or(add(and(word, everyByte(0x7f)), everyByte(0x7f - limit)), word), everyByte(0x80));
}

/** Returns from the helper with the index of the first byte that `marks` finds, or with the length. */
function returnFirst(code: HelperCode, address: Expr, length: Expr, marks: (word: Expr) => Expr): void {
  const at = code.variable(0);
  code.while(ltU(at, length), (found) => {
    const marked = code.let(marks(loadUser(code, "i64", add(address, at))));
    code.if(ne(marked, 0), () => {
      code.assign(at, add(at, shrU(convert("i32", ctz(marked)), 3)));
      code.branch(found);
    });
    paceLoop(code, at, WORD);
    code.assign(at, add(at, WORD));
  });
  chargeBytes(code, minU(at, length));
  code.return(minU(at, length));
}

/** (address, length, byte) -> its first index, or the length. */
export const findByte: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: ["i32"],
  body(code, address, length, byte) {
    const pattern = code.let(mul(convertU("i64", byte), everyByte(1)));
    returnFirst(code, address, length, (word) => bytesBelow(code.let(xor(word, pattern)), 1));
  },
};

/** (address, length) -> the first index of white space, or the length. */
export const findSpace: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body: (code, address, length) => returnFirst(code, address, length, (word) => bytesBelow(word, SPACE + 1)),
};

/** (address, length) -> how much white space it starts with. */
export const leadingSpace: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body: (code, address, length) => returnFirst(code, address, length, (word) => bytesAbove(word, SPACE)),
};

/** (address, length) -> how much white space it ends with. */
export const trailingSpace: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body(code, address, length) {
    const count = code.variable(0);
    code.while(ltU(count, length), (done) => {
      code.branchIf(gtU(loadUser(code, "u8", add(address, sub(sub(length, count), 1))), SPACE), done);
      paceLoop(code, count, 1);
      code.assign(count, add(count, 1));
    });
    chargeBytes(code, count);
    code.return(count);
  },
};

/** (one address, another, length) -> whether their bytes are the same. */
export const sameBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: ["i32"],
  body(code, one, other, length) {
    const at = code.variable(0);
    code.while(ltU(at, length), () => {
      const difference = code.let(xor(loadUser(code, "i64", add(one, at)), loadUser(code, "i64", add(other, at))));
      code.if(ne(difference, 0), () => code.return(geU(add(at, shrU(convert("i32", ctz(difference)), 3)), length)));
      code.charge(1);
      code.assign(at, add(at, WORD));
    });
    code.return(1);
  },
};

/** (address, length, address of the needle, its length) -> its first index, or -1. */
export const findBytes: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: ["i32"],
  body(code, address, length, needle, size) {
    code.if(eq(size, 0), () => code.return(0));
    // Eight places are tried at once, and only those where both ends of the needle fit are compared in full.
    const last = code.let(sub(size, 1));
    const [head, tail] = [needle, add(needle, last)].map((at) =>
      code.let(mul(convertU("i64", loadUser(code, "u8", at)), everyByte(1))),
    );
    const places = code.let(sub(length, last));
    const at = code.variable(0);
    code.while(lt(at, places), () => {
      code.charge(1);
      const start = code.let(add(address, at));
      const differences = or(
        xor(loadUser(code, "i64", start), head),
        xor(loadUser(code, "i64", add(start, last)), tail),
      );
      const candidates = code.variable(bytesBelow(code.let(differences), 1));
      code.while(ne(candidates, 0), () => {
        const index = code.let(add(at, shrU(convert("i32", ctz(candidates)), 3)));
        code.if(geU(index, places), () => code.return(-1));
        code.if(code.call(sameBytes, add(address, index), needle, size)[0], () => code.return(index));
        code.assign(candidates, and(candidates, sub(candidates, 1)));
      });
      code.assign(at, add(at, WORD));
    });
    code.return(-1);
  },
};

function eachByte(code: HelperCode, address: Expr, length: Expr, visit: (byte: Expr) => void): void {
  const end = code.let(add(address, length));
  code.while(ne(address, end), () => {
    visit(loadUser(code, "u8", address));
    paceLoop(code, address, 1);
    code.assign(address, add(address, 1));
  });
}

/** (address, length, address of a set of bytes, its length) -> whether they have a byte in common. */
export const sharesByte: GeneratedHelper = {
  params: ["i32", "i32", "i32", "i32"],
  results: ["i32"],
  body(code, address, length, set, size) {
    const { scratch } = code.layout;
    for (let at = 0; at < 256 / 8; at += WORD) code.store("i64", at, typed(0, "i64"), scratch);
    const bitsAround = (byte: Expr): Expr => code.load("u8", shrU(byte, 3), scratch);
    const bitOf = (byte: Expr): Expr => shl(1, and(byte, 7));
    eachByte(code, set, size, (byte) => code.store("u8", shrU(byte, 3), or(bitsAround(byte), bitOf(byte)), scratch));
    eachByte(code, address, length, (byte) => code.if(ne(and(bitsAround(byte), bitOf(byte)), 0), () => code.return(1)));
    code.return(0);
  },
};

/** (address, length) -> the hash. Eight bytes a round share one multiplication of the hash so far. */
export const hashBytes: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body(code, address, length) {
    const power = (exponent: number): number => Number(BigInt.asIntN(32, BigInt(HASH_FACTOR) ** BigInt(exponent)));
    const sumOf = (byteAt: (at: number) => Expr): Expr =>
      Array.from({ length: WORD }, (_, at) => mul(byteAt(at), power(WORD - 1 - at))).reduce((a, b) => add(a, b));
    code.if(eq(length, 0), () => code.return(0));
    // Zeros in front do not change a hash, so the odd bytes are padded with them, and a short text needs no loop.
    const padding = code.let(and(sub(0, length), WORD - 1));
    const first = code.let(shl(loadUser(code, "i64", address), convertU("i64", mul(padding, 8))));
    const hash = code.variable(sumOf((at) => and(convert("i32", shrU(first, 8 * at)), 0xff)));
    const end = code.let(add(address, length));
    code.assign(address, add(address, sub(WORD, padding)));
    code.while(ne(address, end), () => {
      paceLoop(code, address, WORD);
      const sum = sumOf((at) => loadUser(code, "u8", address, at));
      code.assignAll([hash, address], [add(mul(hash, power(WORD)), sum), add(address, WORD)]);
    });
    code.return(hash);
  },
};

const LETTERS = 26;

/** Makes the helper (address, length) that changes the case of the letters from that one on. */
function caseChanger(letter: string): GeneratedHelper {
  const first = letter.charCodeAt(0);
  return {
    params: ["i32", "i32"],
    results: [],
    body(code, address, length) {
      code.while(geU(length, WORD), () => {
        paceLoop(code, address, WORD);
        const word = loadUser(code, "i64", address);
        const low = code.let(and(word, everyByte(0x7f)));
        const inRange = xor(add(low, everyByte(0x80 - first)), add(low, everyByte(0x80 - first - LETTERS)));
        storeUser(code, "i64", address, xor(word, shrU(and(and(inRange, xor(word, -1)), everyByte(0x80)), 2)));
        code.assignAll([address, length], [add(address, WORD), sub(length, WORD)]);
      });
      eachByte(code, address, length, (byte) =>
        storeUser(code, "u8", address, select(ltU(sub(byte, first), LETTERS), xor(byte, 0x20), byte)),
      );
    },
  };
}

export const toUpperCase = caseChanger("a");
export const toLowerCase = caseChanger("A");
