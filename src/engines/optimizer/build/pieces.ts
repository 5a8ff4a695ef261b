import type { Outline } from "../../../analysis/outline.ts";
import { hasTarget, type Routine } from "../../../bytecode/program.ts";

/** The time to optimise a function grows faster than its length, here and in V8, so a longer routine is split. */
export const LONGEST_WHOLE = 2400;
const SHORTEST_PIECE = LONGEST_WHOLE / 3;

/** Where long routines are cut. Each piece is a function that tail-calls the next, with the stack and locals in memory. */
export class Pieces {
  private readonly entries = new Set<number>();

  constructor(private readonly outline: Outline) {
    for (const routine of outline.program.routines) if (isLong(routine)) this.split(routine);
  }

  isSplit(pc: number): boolean {
    return isLong(this.outline.routineAt(pc));
  }

  isEntry(pc: number): boolean {
    return this.entries.has(pc);
  }

  private split({ start, end }: Routine): void {
    const { code } = this.outline.program;
    const pieceOf = new Int32Array(end - start);
    for (let from = start; from < end; ) {
      const to = end - from <= LONGEST_WHOLE ? end : this.bestCut(from);
      pieceOf.fill(from, from - start, to - start);
      if (to < end) this.entries.add(to);
      from = to;
    }
    for (let pc = start; pc < end; pc++) {
      const { op, a } = code[pc];
      if (hasTarget(op) && pieceOf[a - start] !== pieceOf[pc - start]) this.entries.add(a);
    }
  }

  /** The first start of a block among those in the fewest loops. */
  private bestCut(from: number): number {
    const { outline } = this;
    let best = outline.blockEnd(from + SHORTEST_PIECE);
    for (let pc = best; pc < from + LONGEST_WHOLE; pc++) {
      if (outline.isBlockStart(pc) && outline.loopDepth[pc - 1] < outline.loopDepth[best - 1]) best = pc;
    }
    return best;
  }
}

function isLong({ start, end }: Routine): boolean {
  return end - start > LONGEST_WHOLE;
}
