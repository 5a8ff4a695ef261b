// Makes the blocks and inlined frames of a unit, as exploring comes to them.
import { frameBytes } from "../bytecode/frames.ts";
import type { Routine } from "../bytecode/program.ts";
import { Block, type Frame, type Inclusion } from "./graph.ts";
import type { Outline } from "./outline.ts";

export function blockAt(
  outline: Outline,
  frame: Frame,
  pc: number,
  kind: "code" | "piece" | "rest" | "leave" = "code",
): Block {
  const key = kind === "code" ? pc : ~pc;
  let block = frame.blocks.get(key);
  if (!block) {
    block = new Block(frame, { kind }, pc, kind === "code" ? outline.blockEnd(pc) : pc);
    frame.blocks.set(key, block);
  }
  return block;
}

/** The block that makes the call of another's last instruction. */
export function callBlock(block: Block, target?: number): Block {
  block.calls ??= new Map();
  let call = block.calls.get(target);
  if (!call) {
    call = new Block(block.frame, { kind: "call", target }, block.end, block.end);
    block.calls.set(target, call);
  }
  return call;
}

/** The block for a call through a reference that goes to none of the expected ones. */
export function missBlock(block: Block): Block {
  block.miss ??= new Block(block.frame, { kind: "miss" }, block.end, block.end);
  return block.miss;
}

/** Where the frame of a call from here lies, and whom it returns to. A tail call takes over the caller's. */
export function placeOfCallee(
  outline: Outline,
  frame: Frame,
  pc: number,
  isTail: boolean,
): Pick<Frame, "offset" | "caller"> {
  if (isTail) return { offset: frame.offset, caller: frame.caller };
  const site = { pc, caller: frame.caller?.site };
  return { offset: frame.offset + frameBytes(outline.program, frame.routine), caller: { frame, site } };
}

export function inlineFrame(
  outline: Outline,
  parent: Frame,
  pc: number,
  isTail: boolean,
  start: number,
  { length, exits }: Inclusion,
): Frame {
  const { unit } = parent;
  const routine = outline.routineAt(start);
  const firstLocal = unit.localCount;
  unit.localCount += routine.locals.length;
  unit.inlinedInstructions += length;
  const place = placeOfCallee(outline, parent, pc, isTail);
  return { unit, routine, start, firstLocal, parent, exits, path: [...parent.path, pc], blocks: new Map(), ...place };
}

/** The frame that a tail call can jump back to: one of the same routine that only tail calls have followed. */
export function frameToRepeat(frame: Frame, routine: Routine): Frame | undefined {
  for (let earlier: Frame | undefined = frame; earlier && earlier.caller === frame.caller; earlier = earlier.parent) {
    if (earlier.routine === routine) return earlier;
  }
  return undefined;
}

/** Whether one block stands before another in the unit's text, with each inlined routine in the place of its call. */
export function precedes(a: Block, b: Block): boolean {
  const placeOf = ({ frame, role, start }: Block, depth: number): number =>
    depth < frame.path.length ? frame.path[depth] + 0.75 : role.kind === "call" ? start - 0.5 : start;
  for (let depth = 0; ; depth++) {
    const difference = placeOf(a, depth) - placeOf(b, depth);
    if (difference !== 0 || depth >= a.frame.path.length) return difference < 0;
  }
}
