// The heap is a run of blocks in the program's memory. Before each lie its size and a seal that tells its kind.
// A program can overwrite those, so whatever is read from them is bounded again before it is used as an address.
import {
  add,
  and,
  clz,
  convert,
  type Expr,
  eq,
  leU,
  ltU,
  max,
  mul,
  type Operand,
  or,
  select,
  shl,
  shrU,
  sub,
  typed,
  xor,
} from "../wasm/expression.ts";
import { isOutside, loadUser, storeUser } from "./memory.ts";
import type { Operations } from "./operations.ts";

export const HEADER_BYTES = 8;

/** Each capacity up to this has a free list of its own. Larger blocks share one for each power of two. */
export const LARGEST_SMALL = 256;
const FIRST_LARGE_LIST = LARGEST_SMALL / 8 + 1;

export const SEALS = { free: 0x2f6b_91d3, bytes: 0x5ac3_7e19, closure: 0x71e8_4c57 } as const;
export type BlockKind = keyof typeof SEALS;

/** It depends on the address, so that a copy of a header is no header. */
function sealOf(block: Expr, kind: BlockKind): Expr {
  return xor(block, SEALS[kind]);
}

/** The same, for the host. */
export function sealAt(block: number, kind: BlockKind): number {
  return block ^ SEALS[kind];
}

export function capacityOf(size: Operand): Expr {
  return and(add(size, 7), -8);
}

/** Every block has room for the link that it needs once it is free. */
export function capacityFor(size: Operand): Expr {
  return capacityOf(max(size, 1));
}

export function sizeOfBlock(m: Operations, block: Expr): Expr {
  return loadUser(m, "i32", block, -8);
}

function reseal(m: Operations, block: Expr, kind: BlockKind): void {
  storeUser(m, "i32", block, sealOf(block, kind), -4);
}

export function writeHeader(m: Operations, block: Expr, size: Operand, kind: BlockKind): void {
  storeUser(m, "i32", block, size, -8);
  reseal(m, block, kind);
}

export function hasSeal(m: Operations, block: Expr, kind: BlockKind): Expr {
  return eq(loadUser(m, "i32", block, -4), sealOf(block, kind));
}

/** Whether any cell at all is the address of such a block. */
export function isBlock(m: Operations, cell: Expr, kind: BlockKind): Expr {
  return m.choose(
    isOutside(m, cell),
    () => [typed(0)],
    () => [hasSeal(m, convert("i32", cell), kind)],
  )[0];
}

/** Whether a block's size, as its header gives it, keeps it inside the heap. */
export function fitsHeap(m: Operations, block: Expr, size: Expr): Expr {
  const top = m.get("heapTop");
  return and(ltU(block, top), leU(size, sub(top, block)));
}

export function log2(value: Expr): Expr {
  return sub(31, clz(value));
}

export function smallList(capacity: Expr): Expr {
  return shrU(capacity, 1);
}

export function largeList(power: Expr): Expr {
  return mul(add(power, FIRST_LARGE_LIST), 4);
}

export function headOf(m: Operations, list: Expr): Expr {
  return m.load("i32", list, m.layout.freeLists);
}

/** Takes the first block off a list, and gives the new first. A damaged link ends the list. */
export function unlink(m: Operations, list: Expr, block: Expr): Expr {
  const link = loadUser(m, "i32", block);
  const next = m.let(select(ltU(link, m.get("heapTop")), link, 0));
  m.store("i32", list, next, m.layout.freeLists);
  return next;
}

function link(m: Operations, list: Expr, block: Expr): void {
  storeUser(m, "i32", block, headOf(m, list));
  m.store("i32", list, block, m.layout.freeLists);
}

export function addSmallBlock(m: Operations, block: Expr, capacity: Expr): void {
  writeHeader(m, block, capacity, "free");
  link(m, smallList(capacity), block);
}

/** A block of no capacity is only a filler, which waits to be joined with its neighbours. */
export function addFreeBlock(m: Operations, block: Expr, capacity: Expr): void {
  writeHeader(m, block, capacity, "free");
  const isLarge = ltU(LARGEST_SMALL, capacity);
  const power = m.let(log2(capacity));
  m.when(isLarge, () => m.set("largeLists", or(m.get("largeLists"), shl(1, power))));
  m.when(ltU(0, capacity), () => link(m, m.let(select(isLarge, largeList(power), smallList(capacity))), block));
}
