// Strings that the host puts in a program's heap need no freeing. The languages have no types, so this is conservative
// mark and sweep: a block lives while any four bytes that the program can reach hold an address in it.
import { frameBytes } from "../bytecode/frames.ts";
import { HEADER_BYTES, sealAt } from "../runtime/heap-blocks.ts";
import { roundUp } from "../runtime/layout.ts";
import { lastAtMost } from "../source/source.ts";
import type { Machine } from "./machine.ts";

/** A collection is due once this much has been lent since the last, and a quarter of what that one had to scan. */
const LEAST_BYTES_BETWEEN = 4096;

interface Block {
  readonly address: number;
  readonly size: number;
  /** Counts the blocks lent before it. */
  readonly serial: number;
}

/** A stretch of the whole memory. */
type Range = readonly [start: number, end: number];

export class LentBlocks {
  /** How many have been lent. */
  count = 0;
  /** Blocks before this are kept, since runs that have been set aside may hold them where no scan can see. */
  firstCollectable = 0;
  private readonly blocks = new Map<number, Block>();
  private bytesUntilDue = LEAST_BYTES_BETWEEN;

  constructor(private readonly machine: Machine) {}

  get isDue(): boolean {
    return this.bytesUntilDue <= 0;
  }

  /** Does nothing unless a block of the heap starts at the address. */
  add(address: number): void {
    const size = this.sizeAt(address);
    if (size === undefined) return;
    this.blocks.set(address, { address, size, serial: this.count++ });
    this.bytesUntilDue -= size + HEADER_BYTES;
  }

  forget(address: number): void {
    this.blocks.delete(address);
  }

  /** The machine is idle, or in a service whose callers have all their state in memory. Gives the bytes scanned. */
  collect(): number {
    // The program may have freed or resized a block itself.
    for (const { address, size } of this.blocks.values()) if (this.sizeAt(address) !== size) this.forget(address);
    const candidates = [...this.blocks.values()].filter(({ serial }) => serial >= this.firstCollectable);
    const unmarked = new Set(candidates.map(({ address }) => address));
    candidates.sort((a, b) => a.address - b.address);
    const scanned = candidates.length > 0 ? this.mark(candidates, unmarked) : 0;
    for (const address of unmarked) {
      this.forget(address);
      this.machine.useHeap("free", address);
    }
    this.bytesUntilDue = Math.max(LEAST_BYTES_BETWEEN, (scanned + HEADER_BYTES * this.blocks.size) / 4);
    return scanned;
  }

  private mark(sorted: readonly Block[], unmarked: Set<number>): number {
    const { view, layout } = this.machine.memory;
    const last = sorted[sorted.length - 1];
    // An address a little before a block counts too, as for an array whose first index is 1.
    const [lowest, highest] = [sorted[0].address - HEADER_BYTES, last.address + last.size];
    const reached: Range[] = [];
    let scanned = this.machine.program.data.length;
    const markAt = (block: Block | undefined, value: number): void => {
      if (!block || value > block.address + block.size || !unmarked.delete(block.address)) return;
      reached.push([layout.user + block.address, layout.user + block.address + block.size]);
    };
    const scan = (start: number, end: number, step: number): void => {
      scanned += end - start + HEADER_BYTES;
      for (let at = start; at + 4 <= end; at += step) {
        const value = view.getInt32(at, true);
        if (value < lowest || value > highest) continue;
        const index = lastAtMost(sorted, value, ({ address }) => address - HEADER_BYTES);
        markAt(sorted[index], value);
        markAt(sorted[index - 1], value);
      }
    };
    for (const [start, end] of this.cellAreas()) scan(start, end, 4);
    // A program may store a cell at any address.
    for (const [start, end] of this.ownMemory(new Set(unmarked))) scan(start, end, 1);
    for (const [start, end] of reached) scan(start, end, 1);
    return scanned;
  }

  private cellAreas(): Range[] {
    const { memory, program, isRunning } = this.machine;
    const { variables, stack, aux, pushback, frames, cellBytes } = memory.layout;
    const areas: Range[] = [
      [variables, variables + cellBytes * program.variables.length],
      [pushback, pushback + cellBytes * memory.get("pushback")],
    ];
    if (!isRunning) return areas;
    const [{ routine, fp }] = this.machine.calls();
    return [
      ...areas,
      [stack, stack + memory.get("sp")],
      [aux, aux + cellBytes * memory.get("aux")],
      [frames, frames + fp + frameBytes(program, routine)],
    ];
  }

  /** The program's data, and the blocks of its heap but for those that are free or skipped. */
  private *ownMemory(skipped: ReadonlySet<number>): Generator<Range> {
    const { memory } = this.machine;
    const { view, layout } = memory;
    const { user } = layout;
    const top = memory.get("heapTop");
    let block = memory.get("heapStart") + HEADER_BYTES;
    yield* this.changedData();
    while (block <= top) {
      const size = view.getUint32(user + block - HEADER_BYTES, true);
      // Past a damaged header, nothing tells one block from the next.
      if (size > top - block) return yield [user + block, user + top];
      const isFree = view.getInt32(user + block - 4, true) === sealAt(block, "free");
      if (!isFree && !skipped.has(block)) yield [user + block, user + block + size];
      block += roundUp(isFree ? size : Math.max(size, 1), 8) + HEADER_BYTES;
    }
  }

  /** What lies before the heap. The literals hold no address in it until they are overwritten, but would seem to. */
  private *changedData(): Generator<Range> {
    const { memory, program } = this.machine;
    const { bytes, layout } = memory;
    const start = layout.user + layout.lowestAddress;
    for (let at = 0; at < program.data.length; at++) {
      if (bytes[start + at] !== program.data[at]) yield [start + at - 3, start + at + 4];
    }
    yield [start + program.data.length, layout.user + memory.get("arguments")];
  }

  private sizeAt(address: number): number | undefined {
    const { memory } = this.machine;
    if (address <= memory.get("heapStart") || address >= memory.get("heapTop")) return undefined;
    const header = memory.layout.user + address - HEADER_BYTES;
    const size = memory.view.getUint32(header, true);
    const isBlock = memory.view.getInt32(header + 4, true) === sealAt(address, "bytes");
    return isBlock && size <= memory.get("heapTop") - address ? size : undefined;
  }
}
