// Frames lie in memory in every engine, so that all agree on how deep calls can nest and on who called whom.
// A frame is its locals, from `fp` on. The four bytes before it hold the position of the call that made it.
import { type Layout, planLayout, type StackBounds } from "../runtime/layout.ts";
import { CALL_DEPTH, MOST_FRAME_BYTES, PUSHBACK_CELLS, STACK_CELLS } from "../runtime/limits.ts";
import { BYTES_OF } from "../wasm/operators.ts";
import type { Program, Routine } from "./program.ts";

export const FRAME_HEADER_BYTES = 4;

/** The size of an instruction in the interpreters' image of the code. A position that is not negative is an offset there. */
export const INSTRUCTION_BYTES = 16;

/** The position of a call that the host made. */
export const OUTSIDE = -1;

/** An instruction in optimised code, and the calls that were inlined to bring it there. */
export interface Site {
  readonly pc: number;
  readonly caller?: Site;
}

export function positionOf(pc: number): number {
  return pc * INSTRUCTION_BYTES;
}

/** Also turns such a position back into the site's index. */
export function positionOfSite(index: number): number {
  return OUTSIDE - 1 - index;
}

export function siteAt(position: number, sites: readonly Site[]): Site | undefined {
  if (position === OUTSIDE) return undefined;
  return position < 0 ? sites[positionOfSite(position)] : { pc: position / INSTRUCTION_BYTES };
}

/** How far the frame of a callee lies after this routine's. */
export function frameBytes(program: Program, routine: Routine): number {
  return routine.locals.length * BYTES_OF[program.cell] + FRAME_HEADER_BYTES;
}

/** With all frames of one size, a bound on their bytes is an exact bound on the depth of calls. The locals lose their names. */
export function withEqualFrames(program: Program): Program {
  const { routines } = program;
  const locals = new Array<string>(routines.reduce((most, each) => Math.max(most, each.locals.length), 0)).fill("");
  return { ...program, routines: routines.map((routine) => ({ ...routine, locals })) };
}

export function layoutOf(program: Program, { stackCells = STACK_CELLS, callDepth }: StackBounds = {}): Layout {
  const top = frameBytes(program, program.routines[0]);
  let largest = FRAME_HEADER_BYTES;
  for (const routine of program.routines.slice(1)) largest = Math.max(largest, frameBytes(program, routine));
  const fills = (area: string): boolean => program.code.some(({ op }) => op.fills === area);
  const framesBeforeLast = callDepth === undefined ? CALL_DEPTH : callDepth - 1;
  return planLayout({
    cell: program.cell,
    variableCount: program.variables.length,
    referenceCount: program.references.length,
    codeBytes: positionOf(program.code.length),
    stackCells,
    callDepth,
    auxCells: fills("aux") ? stackCells : 0,
    pushbackCells: fills("pushback") ? Math.min(stackCells, PUSHBACK_CELLS) : 0,
    frameLimit: Math.max(top + Math.min(largest * framesBeforeLast, MOST_FRAME_BYTES), 0),
    largestFrame: Math.max(top, largest),
    lowestAddress: program.lowestAddress,
    reservedAddress: program.lowestAddress + program.data.length,
    reservedBytes: program.reservedBytes,
  });
}
