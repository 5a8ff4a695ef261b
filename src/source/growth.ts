// Bounds the memory that compiling takes. Macros and captures let a short text grow to millions of tokens and
// instructions, so under a memory limit these are counted. As with the deadline, the count can be the module's own.
import { LimitPassed, pace, withinTime } from "./deadline.ts";
import type { Source } from "./source.ts";

/** A memory limit is chosen for a program's runs, so it only adds to what any program may make. */
const LEAST_ITEMS = 1 << 19;
const BYTES_PER_ITEM = 100;

/** The host has chosen to hold the text, and what is in proportion to that is no runaway. */
const ITEMS_PER_CHARACTER = 16;

let itemsLeft = Number.POSITIVE_INFINITY;
let limit: number | undefined;

/** Counts a token or an instruction that compiling will hold, and the time for it. */
export function grow(): void {
  pace();
  if (--itemsLeft >= 0) return;
  throw new LimitPassed(`out of memory: the program grows too large to compile under a limit of ${limit} bytes`);
}

export function allowGrowthFor({ text }: Source): void {
  itemsLeft += ITEMS_PER_CHARACTER * text.length;
}

/** Runs a front end, or the checker. If that takes too much time or memory, it ends with a fault at the start of the source. */
export function withinLimits<T>(
  { timeoutMs, memoryBytes }: { readonly timeoutMs?: number; readonly memoryBytes?: number },
  source: Source,
  stage: () => T,
): T {
  const outer = [itemsLeft, limit] as const;
  itemsLeft = LEAST_ITEMS + (memoryBytes ?? Number.POSITIVE_INFINITY) / BYTES_PER_ITEM;
  allowGrowthFor(source);
  limit = memoryBytes;
  try {
    return withinTime(timeoutMs, source, stage);
  } finally {
    [itemsLeft, limit] = outer;
  }
}
