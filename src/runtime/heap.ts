import {
  add,
  and,
  ctz,
  type Expr,
  eq,
  geU,
  gt,
  gtU,
  leU,
  lt,
  ltU,
  max,
  minU,
  ne,
  not,
  or,
  shl,
  shrU,
  sub,
  typed,
  xor,
} from "../wasm/expression.ts";
import { PAGE_BYTES } from "../wasm/module-builder.ts";
import { isConstant } from "../wasm/node.ts";
import { rare } from "../wasm/rare.ts";
import {
  addFreeBlock,
  addSmallBlock,
  type BlockKind,
  capacityFor,
  capacityOf,
  fitsHeap,
  HEADER_BYTES,
  hasSeal,
  headOf,
  LARGEST_SMALL,
  largeList,
  log2,
  sizeOfBlock,
  smallList,
  unlink,
  writeHeader,
} from "./heap-blocks.ts";
import type { HelperCode } from "./helper-code.ts";
import { FREE_LIST_COUNT, SLACK_BYTES } from "./layout.ts";
import { absolute, chargeBytes, storeUser } from "./memory.ts";
import type { Cause, GeneratedHelper, Operations } from "./operations.ts";
import { copyPaced, fillPaced } from "./pacing.ts";

const DAMAGED: Cause = {
  message: "the heap is damaged",
  hint: "something was stored outside the block it was meant for",
};
export const OUT_OF_MEMORY: Cause = { message: "out of memory: there is no room for {0 byte} more" };

/** (end) -> whether the program's memory now reaches that far. It grows by a quarter at least, since growing is slow. */
export const reach: GeneratedHelper = {
  params: ["i32"],
  results: ["i32"],
  body(code, end) {
    const oldEnd = code.get("memoryEnd");
    const limit = code.get("memoryLimit");
    code.if(leU(end, oldEnd), () => code.return(1));
    code.if(gtU(end, limit), () => code.return(0));
    const pagesFor = (bytes: Expr): Expr => shrU(add(bytes, SLACK_BYTES + PAGE_BYTES - 1), Math.log2(PAGE_BYTES));
    const wanted = code.let(minU(add(end, shrU(oldEnd, 2)), limit));
    // A memory that is used again may have the pages already.
    const lacking = code.let(sub(add(pagesFor(wanted), code.layout.user / PAGE_BYTES), code.memoryPages()));
    code.if(gt(lacking, 0), () => code.if(lt(code.growMemory(lacking), 0), () => code.return(0)));
    code.set("memoryEnd", wanted);
    code.return(1);
  },
};

/** Walks the whole heap, joins free neighbours, and makes the free lists anew. */
const joinFreeBlocks: GeneratedHelper = {
  params: [],
  results: [],
  body(code) {
    code.fillMemory(code.layout.freeLists, 0, 4 * FREE_LIST_COUNT);
    code.set("largeLists", 0);
    const top = code.get("heapTop");
    const block = code.variable(add(code.get("heapStart"), HEADER_BYTES));
    const run = code.variable(0);
    code.while(leU(block, top), () => {
      code.charge(1);
      const size = sizeOfBlock(code, block);
      code.faultIf(gtU(size, sub(top, block)), DAMAGED);
      const isFree = code.let(hasSeal(code, block, "free"));
      code.if(and(isFree, not(run)), () => code.assign(run, block));
      code.if(and(not(isFree), ne(run, 0)), () => {
        addFreeBlock(code, run, code.let(sub(sub(block, HEADER_BYTES), run)));
        code.assign(run, 0);
      });
      code.if(
        isFree,
        () => code.assign(block, add(block, capacityOf(size))),
        () => code.assign(block, add(block, capacityFor(size))),
      );
      code.assign(block, add(block, HEADER_BYTES));
    });
    code.if(ne(run, 0), () => code.set("heapTop", sub(run, HEADER_BYTES)));
    // This comes last, so that a walk which a limit has cut short is made again in a later call.
    code.set("freedBytes", 0);
  },
};

/** Returns from the helper with the front of a list's first block, if that is large enough. */
function takeFromLargeList(code: HelperCode, power: Expr, capacity: Expr): void {
  const list = code.let(largeList(power));
  const block = headOf(code, list);
  code.if(ne(block, 0), () => {
    const size = sizeOfBlock(code, block);
    code.faultIf(not(and(hasSeal(code, block, "free"), fitsHeap(code, block, size))), DAMAGED);
    code.if(geU(size, capacity), () => {
      code.if(not(unlink(code, list, block)), () => code.set("largeLists", xor(code.get("largeLists"), shl(1, power))));
      const spare = code.let(and(sub(size, capacity), -8));
      code.if(ne(spare, 0), () => {
        addFreeBlock(code, code.let(add(add(block, capacity), HEADER_BYTES)), code.let(sub(spare, HEADER_BYTES)));
      });
      code.return(block);
    });
  });
}

/** (capacity) -> a block with no header yet, or 0. */
const findRoom: GeneratedHelper = {
  params: ["i32"],
  results: ["i32"],
  body(code, capacity) {
    code.loop((_, again) => {
      code.if(leU(capacity, LARGEST_SMALL), () => {
        const block = headOf(code, smallList(capacity));
        code.if(ne(block, 0), () => {
          unlink(code, smallList(capacity), block);
          code.return(block);
        });
      });
      code.if(ne(code.get("largeLists"), 0), () => {
        const power = code.let(log2(capacity));
        takeFromLargeList(code, power, capacity);
        const larger = code.let(and(code.get("largeLists"), shl(-2, power)));
        code.if(ne(larger, 0), () => takeFromLargeList(code, code.let(ctz(larger)), capacity));
      });
      const block = code.let(add(code.get("heapTop"), HEADER_BYTES));
      const end = code.let(add(block, capacity));
      code.if(gtU(end, code.get("memoryEnd")), () => {
        // Coalescing walks the whole heap, so it waits until enough has been freed, unless the memory cannot grow.
        const freed = code.get("freedBytes");
        const isWorthWalking = or(gtU(freed, shrU(block, 2)), and(gtU(end, code.get("memoryLimit")), ne(freed, 0)));
        code.if(isWorthWalking, () => {
          code.call(joinFreeBlocks);
          code.branch(again);
        });
        code.if(not(code.call(reach, end)[0]), () => code.return(0));
      });
      code.set("heapTop", end);
      code.return(block);
    });
  },
};

/** Gives a block of that many bytes, not yet cleared, or 0. The size is not negative. */
export function allocate(m: Operations, size: Expr, kind: BlockKind): Expr {
  const capacity = m.let(capacityFor(size));
  const slowly = (): Expr[] => m.call(findRoom, capacity);
  const small = (): Expr[] => {
    const list = smallList(capacity);
    const first = headOf(m, list);
    return m.choose(rare(eq(first, 0)), slowly, () => {
      unlink(m, list, first);
      return [first];
    });
  };
  const [block] = m.choose(leU(capacity, LARGEST_SMALL), small, slowly);
  m.when(ne(block, 0), () => writeHeader(m, block, size, kind));
  return block;
}

/** (block) */
const releaseAny: GeneratedHelper = {
  params: ["i32"],
  results: [],
  body(code, block) {
    const size = sizeOfBlock(code, block);
    code.faultIf(not(fitsHeap(code, block, size)), DAMAGED);
    addFreeBlock(code, block, code.let(capacityFor(size)));
  },
};

/** The block's seal has been checked. */
export function release(m: Operations, block: Expr): void {
  const size = sizeOfBlock(m, block);
  const capacity = m.let(capacityOf(size));
  const small = (): Expr[] => {
    addSmallBlock(m, block, capacity);
    return [];
  };
  m.choose(ltU(sub(size, 1), LARGEST_SMALL), small, () => m.call(releaseAny, block));
  m.set("freedBytes", minU(add(add(m.get("freedBytes"), capacity), HEADER_BYTES), 0x7fff_ffff));
}

/** Pages past `dirtyEnd` are new, and clearing them would make the system supply them before they are used. */
function clear(code: HelperCode, from: Expr, to: Expr, dirtyEnd: Expr): void {
  const count = code.let(max(sub(minU(to, add(dirtyEnd, SLACK_BYTES)), from), 0));
  chargeBytes(code, count);
  fillPaced(code, absolute(code, from), 0, count);
}

/** Up to this size a loop clears a block faster than `memory.fill`, which leaves WebAssembly. */
const LARGEST_CLEARED_BY_LOOP = 128;

/** (size) -> a block of zeros, or 0. */
export const allocateBytes: GeneratedHelper = {
  params: ["i32"],
  results: ["i32"],
  body(code, size) {
    code.if(gtU(size, code.get("memoryLimit")), () => code.return(0));
    const dirtyEnd = code.get("memoryEnd");
    const block = allocate(code, size, "bytes");
    code.if(eq(block, 0), () => code.return(0));
    code.if(gtU(size, LARGEST_CLEARED_BY_LOOP), () => {
      clear(code, block, add(block, size), dirtyEnd);
      code.return(block);
    });
    const at = code.variable(0);
    code.while(ltU(at, size), () => {
      storeUser(code, "i64", add(block, at), typed(0, "i64"));
      code.assign(at, add(at, 8));
    });
    code.return(block);
  },
};

/** A record of a size that is known, and no more than this, is allocated without a call. */
const LARGEST_IN_LINE = 32;

/** Gives a block of zeros, or 0. */
export function allocateZeros(m: Operations, size: Expr): Expr {
  if (!isConstant(size) || size.value > LARGEST_IN_LINE) return m.call(allocateBytes, size)[0];
  const block = allocate(m, size, "bytes");
  m.when(ne(block, 0), () => {
    for (let at = 0; at < size.value; at += 8) storeUser(m, "i64", block, typed(0, "i64"), at);
  });
  return block;
}

/** (block, size) -> the block, perhaps moved, with zeros added; or 0, and the block is as it was. */
export const resizeBytes: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body(code, block, size) {
    code.if(gtU(size, code.get("memoryLimit")), () => code.return(0));
    const oldSize = sizeOfBlock(code, block);
    code.faultIf(not(fitsHeap(code, block, oldSize)), DAMAGED);
    const dirtyEnd = code.get("memoryEnd");
    const oldEnd = code.let(add(block, capacityFor(oldSize)));
    const end = code.let(add(block, capacityFor(size)));
    const keep = (): void => {
      writeHeader(code, block, size, "bytes");
      clear(code, add(block, oldSize), add(block, size), dirtyEnd);
      code.return(block);
    };
    code.if(eq(oldEnd, code.get("heapTop")), () => {
      code.if(ne(code.call(reach, end)[0], 0), () => {
        code.set("heapTop", end);
        keep();
      });
    });
    code.if(leU(end, oldEnd), () => {
      const spare = code.let(sub(oldEnd, end));
      code.if(ne(spare, 0), () =>
        addFreeBlock(code, code.let(add(end, HEADER_BYTES)), code.let(sub(spare, HEADER_BYTES))),
      );
      code.set("freedBytes", add(code.get("freedBytes"), spare));
      keep();
    });
    const [moved] = code.call(allocateBytes, size);
    code.if(ne(moved, 0), () => {
      chargeBytes(code, oldSize);
      copyPaced(code, absolute(code, moved), absolute(code, block), oldSize);
      release(code, block);
    });
    code.return(moved);
  },
};
