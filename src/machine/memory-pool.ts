// A new WebAssembly memory reserves gigabytes of address space, and makes the host collect all of its garbage every few
// times. So memories are cleared and used again.
import { FRAME_HEADER_BYTES } from "../bytecode/frames.ts";
import { addressOfRegister, type Layout, SLACK_BYTES } from "../runtime/layout.ts";
import { PAGE_BYTES } from "../wasm/module-builder.ts";
import type { Pages } from "./host.ts";

/** Enough for runs that nest or overlap, and few beside the hundred that a browser has room for. */
const MOST_SPARES = 16;

/** A memory cannot shrink, so one that a program has used more of than this is left to the garbage collector. */
const MOST_KEPT = { heapBytes: 4 << 20, stackBytes: 256 << 10 };

/**
 * These areas are too large to clear whole. Compiled source reads nothing there that it has not written, so it sees no
 * earlier run whatever they hold. Even so each is cleared, up to its first block of zeros.
 */
const STACKS = ["stack", "aux", "pushback", "frames"] as const;
const BLOCK_WORDS = 256;

interface Spare {
  readonly memory: WebAssembly.Memory;
  readonly key: string;
}

/** The most recently used is the last. */
const spares: Spare[] = [];

function keyOf({ maximum }: Pages, layout: Layout): string {
  return `${maximum} ${layout.key}`;
}

/** Gives where the first block of zeros starts, if that is soon enough. Offsets are in words. */
function usedEnd(words: Int32Array, start: number, end: number): number | undefined {
  const last = Math.min(end, start + MOST_KEPT.stackBytes / 4);
  let used = start;
  for (let at = start; at < last; at++) {
    if (words[at] !== 0) used = at + 1;
    else if (at - used >= BLOCK_WORDS) return used;
  }
  return last === end ? used : undefined;
}

/** Says whether the memory is worth keeping, and then it is as good as new. */
function clear(memory: WebAssembly.Memory, layout: Layout): boolean {
  const words = new Int32Array(memory.buffer);
  if (words.byteLength - layout.user > MOST_KEPT.heapBytes) return false;
  const end = layout.user + words[addressOfRegister("memoryEnd") / 4] + SLACK_BYTES;
  const stacks = STACKS.map((area) => (layout[area] - (area === "frames" ? FRAME_HEADER_BYTES : 0)) / 4);
  const afterStacks = layout.tally / 4;
  for (const [index, start] of stacks.entries()) {
    const next = stacks[index + 1] ?? afterStacks;
    const used = usedEnd(words, start, next);
    if (used === undefined) return false;
    words.fill(0, start, used);
  }
  words.fill(0, 0, stacks[0]).fill(0, afterStacks, Math.ceil(end / 4));
  return true;
}

/** One machine's use of the pool. Its `allocate` is a host's. */
export class MemoryLease {
  private last?: Spare & { readonly layout: Layout };

  /** Only bytecode that this package has compiled may have a used memory. */
  constructor(private readonly takesUsed: boolean) {}

  readonly allocate = (pages: Pages, layout: Layout): WebAssembly.Memory => {
    const key = keyOf(pages, layout);
    const index = this.takesUsed ? spares.findLastIndex((spare) => spare.key === key) : -1;
    const memory = index < 0 ? newMemory(pages) : withPages(spares.splice(index, 1)[0].memory, pages.initial);
    this.last = { memory, key, layout };
    return memory;
  };

  /** Nothing may touch the machine's memory after this. */
  release(): void {
    const { last } = this;
    this.last = undefined;
    if (!last || !clear(last.memory, last.layout)) return;
    if (spares.push(last) > MOST_SPARES) spares.shift();
  }
}

function withPages(memory: WebAssembly.Memory, pages: number): WebAssembly.Memory {
  const lacking = pages - memory.buffer.byteLength / PAGE_BYTES;
  if (lacking > 0) memory.grow(lacking);
  return memory;
}

function newMemory(pages: Pages): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory(pages);
  } catch (error) {
    // The spares may hold the last of the address space.
    if (spares.splice(0).length === 0) throw error;
    return new WebAssembly.Memory(pages);
  }
}
