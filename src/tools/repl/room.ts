// A session keeps one memory for all of its entries. Its areas cannot move, so each has room to grow. Room that is never
// touched costs nothing.
import { layoutOf, positionOf } from "../../bytecode/frames.ts";
import type { Program } from "../../bytecode/program.ts";
import { type Layout, planLayout } from "../../runtime/layout.ts";
import { MOST_FRAME_BYTES, PUSHBACK_CELLS, STACK_CELLS } from "../../runtime/limits.ts";
import { BYTES_OF } from "../../wasm/operators.ts";

/** Far more than anyone types, and enough to load a program of 100,000 lines. */
const MOST_INSTRUCTIONS = 1 << 21;
const MOST_DATA_BYTES = 16 << 20;

/** Each variable, reference and local comes with an instruction, so they need no limits of their own. */
export function lackOfRoom({ code, data }: Program): string | undefined {
  if (code.length > MOST_INSTRUCTIONS) return `${MOST_INSTRUCTIONS} instructions`;
  return data.length > MOST_DATA_BYTES ? `${MOST_DATA_BYTES >> 20} MiB of data` : undefined;
}

/** It has the same areas for all programs of one language. */
export function roomyLayout(program: Program): Layout {
  const exact = layoutOf(program);
  const largestFrame = BYTES_OF[program.cell] * (MOST_INSTRUCTIONS + 1);
  // Each field is spelt out, so that a new one that depends on the program cannot be copied by accident.
  const roomy = planLayout({
    cell: exact.cell,
    lowestAddress: exact.lowestAddress,
    reservedBytes: exact.reservedBytes,
    auxCells: STACK_CELLS,
    pushbackCells: PUSHBACK_CELLS,
    variableCount: MOST_INSTRUCTIONS,
    referenceCount: MOST_INSTRUCTIONS,
    codeBytes: positionOf(MOST_INSTRUCTIONS),
    frameLimit: largestFrame + MOST_FRAME_BYTES,
    largestFrame,
    reservedAddress: program.lowestAddress + MOST_DATA_BYTES,
  });
  return { ...roomy, referenceCount: exact.referenceCount, frameLimit: exact.frameLimit };
}

/** Makes the session's first program reserve room for later entries' data, so that the heap starts above it. */
export function withRoomForData(program: Program): Program {
  return { ...program, reservedBytes: MOST_DATA_BYTES - program.data.length + program.reservedBytes };
}
