import { PAGE_BYTES } from "../wasm/module-builder.ts";
import { constant, type Expr } from "../wasm/node.ts";
import { BYTES_OF, type IntType } from "../wasm/operators.ts";
import { CALL_DEPTH, EXCHANGE_CELLS, STACK_CELLS } from "./limits.ts";

/** These hold a program's needs of the same names, for code that serves many programs. In other code they are constants. */
export const FIXED_REGISTERS = ["referenceCount", "frameLimit", "reservedAddress", "reservedBytes"] as const;

type FixedRegister = (typeof FIXED_REGISTERS)[number];

/** The machine's state between engines, helpers and the host. Each register is an i32 at a fixed address. */
export const REGISTERS = [
  // Bytes on the data stack, and the offset of the current frame. Engines hold these in locals while they run.
  "sp",
  "fp",
  /** The position of the instruction that called a helper, for its faults. */
  "position",
  /** The closure that was called last. */
  "closure",
  /** Cells on the auxiliary stack. */
  "aux",
  /** While compiled code is leaving to the interpreter, where that is to go on. Otherwise 0. */
  "exit",
  /** How much of compiled code's share of the host's stack is taken when the interpreter enters it. */
  "nativeBytes",
  /** Bytes of code that have been interpreted since the last sample. */
  "interpreted",
  ...FIXED_REGISTERS,
  "fuel",
  // These are the program's own addresses.
  "memoryEnd",
  "memoryLimit",
  "heapStart",
  "heapTop",
  "arguments",
  "argumentCount",
  /** One bit for each list of large free blocks that is not empty. */
  "largeLists",
  /** Bytes freed since neighbouring free blocks were last joined. */
  "freedBytes",
  // Offsets in the two buffers. The slow path begins when output passes its stop, or input reaches its own.
  "outputCursor",
  "outputStop",
  /** How much the buffer may hold. The stop is less where output goes out line by line. */
  "outputRoom",
  /** Not 0 while the buffer is filled for standard error, in case Ctrl-C stops the program just then. */
  "holdsErrors",
  /** Not 0 once a buffer of input has been used up. */
  "inputPassed",
  "inputCursor",
  "inputStop",
  "inputEnd",
  /** Cells that were put back on the input. */
  "pushback",
  // `inputCursor` and `pushback` as they were at the start of the last instruction that may wait.
  "inputMark",
  "pushbackMark",
] as const;

export type Register = (typeof REGISTERS)[number];

/** The host names these as properties where a call from JavaScript would otherwise spend most of its time looking them up. */
export const REGISTER_AT = Object.fromEntries(REGISTERS.map((register, index) => [register, 4 * index])) as Record<
  Register,
  number
>;

export function addressOfRegister(register: Register): number {
  return REGISTER_AT[register];
}

export function fixedValueOf(register: Register, layout: Layout): Expr | undefined {
  return FIXED_REGISTERS.includes(register as FixedRegister)
    ? constant("i32", layout[register as FixedRegister])
    : undefined;
}

export const BUFFER_BYTES = 1 << 16;
export const SCRATCH_BYTES = 512;
export const FREE_LIST_COUNT = 72;

/** The buffers that the host lends to files. The count is a power of two. */
export const FILE_BUFFER_COUNT = 8;
export const FILE_BUFFER_BYTES = 1 << 14;

/** The offsets in a file buffer's header: the file that writes to it or reads from it, and two places in the buffer. */
export const FILE_BUFFER = { writer: 0, reader: 8, cursor: 16, end: 20, bytes: 32 } as const;

/** The offsets in the area for formatting: padding, a field's text, and digits that grow both ways from there. */
export const FORMATTING = { filler: 0, fillerBytes: 32, text: 64, digits: 2560, bytes: 3584 } as const;

/** Spare bytes after `memoryEnd` and each buffer, so that one check covers a wide access or a small heap block. */
export const SLACK_BYTES = 512;

/** Spare cells under the data stack. Optimised code may read them before it knows that it must fault. */
export const STACK_MARGIN_CELLS = 4096;

/** A user's bounds on the stacks. They are no greater than the fixed capacities, which are the defaults. */
export interface StackBounds {
  /** For each of the data stack, the auxiliary stack and what is put back on the input. */
  readonly stackCells?: number;
  readonly callDepth?: number;
}

/** What the layout needs to know about a program. */
export interface Needs extends StackBounds {
  readonly cell: IntType;
  readonly variableCount: number;
  readonly referenceCount: number;
  readonly codeBytes: number;
  /** These are 0 for a program that never fills them: V8 collects garbage by the size of the memories that are made. */
  readonly auxCells: number;
  readonly pushbackCells: number;
  /** A call faults if its frame would start past this. */
  readonly frameLimit: number;
  readonly largestFrame: number;
  /** The program's addresses below this fault. */
  readonly lowestAddress: number;
  /** The zeroed bytes after the program's data. */
  readonly reservedAddress: number;
  readonly reservedBytes: number;
  /** Room for a profiler's counts. Another thread reads them, so the memory must then be a shared one. */
  readonly tallyBytes?: number;
}

/**
 * Where everything lies in the one WebAssembly memory. The program's own memory comes last and its addresses count from
 * `user`, so no address that a program can form reaches the areas before it.
 */
export interface Layout extends Needs, Readonly<Record<Area, number>> {
  readonly cellBytes: number;
  /** The greatest value of `sp`. */
  readonly stackLimit: number;
  /** Layouts with the same key have the same cells, areas and capacities, so they can share memories and interpreters. */
  readonly key: string;
  readonly user: number;
}

/** What is the same for all programs whose layouts have one key and one lowest address. */
export type SharedLayout = Omit<Layout, FixedRegister | "variableCount" | "codeBytes" | "largestFrame">;

export type Area = keyof ReturnType<typeof areaSizes>;

/** The smallest size class has room for this much, so that all small programs have their areas in the same places. */
const SMALL = { tableBytes: 4096, codeBytes: 1 << 16, frameBytes: 32 };

/** Programs that need more are too rare to share a class. */
const LARGEST_CLASS_BYTES = 32 << 20;

function sizeClass(bytes: number, smallest: number): number {
  let size = smallest;
  while (size < bytes) size *= 2;
  return size > LARGEST_CLASS_BYTES ? bytes : size;
}

function areaSizes(needs: Needs, cellBytes: number, stackCells: number) {
  const tableBytes = sizeClass(Math.max(4 * needs.referenceCount, cellBytes * needs.variableCount), SMALL.tableBytes);
  const codeBytes = sizeClass(needs.codeBytes, SMALL.codeBytes);
  const smallFramesBytes = SMALL.frameBytes * (needs.callDepth ?? CALL_DEPTH) + SMALL.tableBytes;
  return {
    registers: 4 * REGISTERS.length,
    freeLists: 4 * FREE_LIST_COUNT,
    exchange: 8 * EXCHANGE_CELLS,
    scratch: SCRATCH_BYTES,
    fileHeaders: FILE_BUFFER_COUNT * FILE_BUFFER.bytes,
    /** The state of `random.below`, and whether it has been seeded. */
    random: 16,
    /** The position at which each reference starts. */
    references: tableBytes,
    variables: tableBytes,
    output: BUFFER_BYTES + SLACK_BYTES,
    input: BUFFER_BYTES + SLACK_BYTES,
    formatting: FORMATTING.bytes as number,
    /** Where the next cell with each byte goes, in a pass of a radix sort. */
    piles: 4 * 256,
    fileBuffers: FILE_BUFFER_COUNT * FILE_BUFFER_BYTES,
    stackMargin: cellBytes * STACK_MARGIN_CELLS,
    stack: cellBytes * stackCells,
    aux: cellBytes * needs.auxCells,
    pushback: cellBytes * needs.pushbackCells,
    frames: sizeClass(needs.frameLimit + needs.largestFrame, smallFramesBytes),
    tally: needs.tallyBytes ?? 0,
    /** What the first tier has counted for each instruction. */
    profile: codeBytes,
    code: codeBytes + SLACK_BYTES,
  };
}

export function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

export function planLayout(needs: Needs): Layout {
  const cellBytes = BYTES_OF[needs.cell];
  const { stackCells = STACK_CELLS } = needs;
  const starts = areaSizes(needs, cellBytes, stackCells);
  let next = 0;
  for (const area of Object.keys(starts) as Area[]) {
    const size = starts[area];
    starts[area] = next;
    // The gap holds the first frame's header, and keeps areas on cache lines of their own.
    next = roundUp(next + size + 8, 64);
  }
  const user = roundUp(next, PAGE_BYTES);
  const key = `${needs.cell} ${stackCells} ${Object.values(starts)} ${user}`;
  // In Node 20, a literal that starts with a spread takes forty times as long.
  return { stackLimit: cellBytes * stackCells, ...needs, ...starts, cellBytes, user, key };
}
