// An arena hands out memory by moving a pointer through chunks of the heap. Its state is two variables, its top and the
// end of its chunk, so code releases all that it took by setting them back. The cell at a chunk's end leads to the next.
import { allocateBytes } from "../../runtime/heap.ts";
import { fitsHeap, isBlock, sizeOfBlock } from "../../runtime/heap-blocks.ts";
import type { HelperCode } from "../../runtime/helper-code.ts";
import { SLACK_BYTES } from "../../runtime/layout.ts";
import { MOST_MEMORY_BYTES } from "../../runtime/limits.ts";
import {
  absolute,
  chargeBytes,
  checkAddress,
  checkRange,
  loadChecked,
  loadUser,
  storeUser,
} from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper } from "../../runtime/operations.ts";
import { copyPaced, fillPaced } from "../../runtime/pacing.ts";
import {
  add,
  and,
  convert,
  convertU,
  type Expr,
  eq,
  geU,
  gtU,
  leU,
  ltU,
  max,
  minU,
  ne,
  not,
  select,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import { rare } from "../../wasm/rare.ts";
import type { Definitions, Step } from "../definition.ts";

const NO_ROOM: Cause = {
  message: "out of memory: there is no room for what {word} needs",
  hint: "memory taken this way is kept until the call that took it returns, or at the top level until the end",
};

const WORD_BYTES = 8;

/** The link at a chunk's end. A spare word at its start keeps `free` from accepting the first thing in it. */
export const LINK_BYTES = WORD_BYTES;
const OVERHEAD_BYTES = WORD_BYTES + LINK_BYTES;
const SMALLEST_CHUNK = 256 << 10;

/** Up to this size, single stores beat `memory.fill` and `memory.copy`, which leave WebAssembly. */
const LARGEST_BY_WORDS = 128;

/** The same for a constant size, whose stores need no loop. */
const LARGEST_UNROLLED = 512;

function eachWord(code: HelperCode, size: Expr, body: (offset: Expr) => void): void {
  const offset = code.variable(0);
  code.while(ltU(offset, size), () => {
    body(offset);
    code.assign(offset, add(offset, WORD_BYTES));
  });
}

/** (address, size) */
const clear: GeneratedHelper = {
  params: ["i32", "i32"],
  results: [],
  body(code, address, size) {
    chargeBytes(code, size);
    code.if(
      gtU(size, LARGEST_BY_WORDS),
      () => fillPaced(code, absolute(code, address), 0, size),
      () => eachWord(code, size, (offset) => storeUser(code, "i64", add(address, offset), typed(0, "i64"))),
    );
  },
};

/** (to, from, size) */
const copy: GeneratedHelper = {
  params: ["i32", "i32", "i32"],
  results: [],
  body(code, to, from, size) {
    const copyWord = (offset: Expr): void =>
      storeUser(code, "i64", add(to, offset), loadUser(code, "i64", add(from, offset)));
    code.if(
      gtU(size, LARGEST_BY_WORDS),
      () => copyPaced(code, absolute(code, to), absolute(code, from), size),
      () => eachWord(code, size, copyWord),
    );
  },
};

/** (end of this chunk, size) -> the start of that many zero bytes in the next chunk, and its end. */
const enterNextChunk: GeneratedHelper = {
  params: ["cell", "i32"],
  results: ["i32", "i32"],
  body(code, end, size) {
    const next = loadChecked(code, "i32", end);
    const needed = code.let(add(size, OVERHEAD_BYTES));
    const enter = (chunk: Expr, bytes: Expr): void =>
      code.return(add(chunk, WORD_BYTES), sub(add(chunk, bytes), LINK_BYTES));
    // The program can overwrite a link, so it counts only if it leads to a block.
    const hasNext = code.let(isBlock(code, next, "bytes"));
    code.if(hasNext, () => {
      const bytes = sizeOfBlock(code, next);
      code.if(and(fitsHeap(code, next, bytes), geU(bytes, needed)), () => {
        code.call(clear, add(next, WORD_BYTES), size);
        enter(next, bytes);
      });
    });
    // A chunk put in front of a too small one is oversized, or each of a series of growing requests would waste a chunk.
    const spare = select(hasNext, and(shrU(size, 1), -WORD_BYTES), 0);
    const bytes = code.let(max(minU(add(needed, spare), MOST_MEMORY_BYTES), SMALLEST_CHUNK));
    const [chunk] = code.call(allocateBytes, select(gtU(needed, bytes), needed, bytes));
    code.faultIf(eq(chunk, 0), NO_ROOM);
    storeUser(code, "i32", convert("i32", end), chunk);
    storeUser(code, "i32", sub(add(chunk, bytes), LINK_BYTES), next);
    enter(chunk, bytes);
  },
};

function fits(top: Expr, end: Expr, size: Expr): Expr {
  return leU(add(convertU("i64", convert("i32", top)), convertU("i64", size)), convertU("i64", convert("i32", end)));
}

function zero(m: Step, address: Expr, size: Expr): void {
  if (!isConstant(size) || size.value > LARGEST_UNROLLED) m.call(clear, address, size);
  else for (let at = 0; at < size.value; at += WORD_BYTES) storeUser(m, "i64", address, typed(0, "i64"), at);
}

/** Gives the address of `size` bytes, an i32 of whole words. `prepare` runs unless they are known to be zero. */
function take(m: Step, size: Expr, prepare: (address: Expr) => void): Expr {
  const top = m.let(convert("i32", m.getVariable(m.a)));
  const end = m.let(m.getVariable(m.b));
  const here = (): Expr[] => {
    prepare(top);
    return [top];
  };
  const further = (): Expr[] => {
    const [start, newEnd] = m.call(enterNextChunk, end, size);
    m.setVariable(m.b, convertU(m.cell, newEnd));
    return [start];
  };
  const [address] = m.choose(rare(not(fits(top, minU(convert("i32", end), m.get("memoryEnd")), size))), further, here);
  m.setVariable(m.a, convertU(m.cell, add(address, size)));
  return address;
}

function wholeWords(m: Step, size: Expr): Expr {
  return m.let(and(add(convert("i32", minU(size, MOST_MEMORY_BYTES + 1)), WORD_BYTES - 1), -WORD_BYTES));
}

export const ARENAS = {
  /** Gives zeroed bytes. The size is unsigned. */
  "arena.take": {
    effect: "size -- address",
    operands: ["variable", "variable"],
    body(m, wanted) {
      const size = wholeWords(m, wanted);
      return [
        convertU(
          m.cell,
          take(m, size, (address) => zero(m, address, size)),
        ),
      ];
    },
  },
  /** Jumps if the present chunk has room. With this branch, compiled code can leave out the change of chunks. */
  "jump-if-room": {
    effect: "size top end -- size",
    operands: ["target"],
    flow: "branch",
    body: (m, wanted, top, end) => [wanted, fits(top, end, wholeWords(m, wanted))],
  },
  /** Like `arena.take`, for a chunk that is known to have room. */
  "arena.take.near": {
    effect: "size -- address",
    operands: ["variable"],
    body(m, wanted) {
      const [size, top] = [wholeWords(m, wanted), m.let(m.getVariable(m.a))];
      const address = convert("i32", top);
      // The slack after memory covers a small block, so this check can serve the program's own accesses too.
      m.when(ne(size, 0), () => checkAddress(m, top));
      m.faultIf(and(gtU(size, SLACK_BYTES), not(fits(top, m.get("memoryEnd"), size))), NO_ROOM);
      zero(m, address, size);
      m.setVariable(m.a, add(top, convertU(m.cell, size)));
      return [top];
    },
  },
  "arena.copy": {
    effect: "original size -- copy",
    operands: ["variable", "variable"],
    body(m, original, size) {
      const [from, bytes] = checkRange(m, original, size);
      const address = take(m, wholeWords(m, bytes), () => {});
      m.call(copy, address, from, bytes);
      return [convertU(m.cell, address)];
    },
  },
} satisfies Definitions;
