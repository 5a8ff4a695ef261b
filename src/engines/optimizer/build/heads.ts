import type { Outline } from "../../../analysis/outline.ts";
import { successorsAt } from "../../../analysis/successors.ts";
import type { Routine } from "../../../bytecode/program.ts";
import { OPS } from "../../../bytecode/table.ts";

/** The part of a recursive word that settles its base cases: most calls end there, so it is worth inlining alone. */
export interface Head {
  readonly length: number;
  /** The instructions at which control leaves it for the rest of the word. */
  readonly exits: ReadonlySet<number>;
}

/** The head is all that can still lead out of the word without a loop or a call of itself. */
export function findHead(outline: Outline, routine: Routine): Head | undefined {
  const { code } = outline.program;
  const self = outline.routineIndexAt(routine.start);
  const leadsOut = new Set<number>();
  for (let pc = routine.end - 1; pc >= routine.start; pc--) {
    const { op, a } = code[pc];
    const next = successorsAt(code, pc);
    if (outline.loopDepth[pc] > 0 || (op.flow === "call" && a === self)) continue;
    if (next.length === 0 || next.some((each) => leadsOut.has(each))) leadsOut.add(pc);
  }
  if (!leadsOut.has(routine.start)) return undefined;
  const members = new Set([routine.start]);
  const exits = new Set<number>();
  for (const pc of members) for (const next of successorsAt(code, pc)) (leadsOut.has(next) ? members : exits).add(next);
  // The rest would get a saved depth as a plain number, and could no longer tell its own effect.
  if ([...members].some((pc) => code[pc].op === OPS.depth)) return undefined;
  return { length: members.size, exits };
}
