import type { Block, Frame, Inclusion } from "../../../analysis/graph.ts";
import type { Outline } from "../../../analysis/outline.ts";
import type { State } from "../../../analysis/state.ts";
import type { Routine } from "../../../bytecode/program.ts";
import { plainIndex } from "../../../runtime/references.ts";
import { isConstant } from "../../../wasm/node.ts";
import type { Frequencies } from "../profile/frequencies.ts";
import type { Profile } from "../profile/profile.ts";
import { findHead } from "./heads.ts";

// Lengths are in instructions, and count only those that are compiled.

/** A callee this short is no more code than its call. */
const ALWAYS = 16;
const LONGEST = 500;

/**
 * A call of frequency f may take in f times this many instructions. It is what a call costs, in instructions, over the
 * part of a run of a quarter of a second that it takes to compile one.
 */
const LENGTH_PER_FREQUENCY = 35_000;

/** A callee that is given a known block is worth this many times more, since its calls of that block become direct. */
const KNOWN_BLOCK_GAIN = 100;

/** A known reference among this many of the top items is taken for an argument. */
const ARGUMENTS_SEEN = 6;

/** A recursive word takes in copies of itself until it would be longer than this. Under those, it takes in its head. */
const UNROLLED_RECURSION = 400;
const MOST_RECURSION_LEVELS = 5;
const LONGEST_HEAD = 32;
const MOST_HEAD_EXITS = 2;

const DEEPEST_NESTING = 16;
const MOST_FOR_A_UNIT = 1600;

/** Decides which calls are inlined. */
export class Inlining {
  private readonly expandedLengths = new Map<Routine, number>();

  constructor(
    private readonly outline: Outline,
    private readonly profile: Profile,
    private readonly frequencies: Frequencies,
    /** The most that inlining may add to the module. */
    private allowance: number,
  ) {}

  choose(call: Block, target: number, state: State): Inclusion | undefined {
    const { frame } = call;
    const routine = this.outline.routineAt(target);
    if (routine.end - routine.start > 4 * LONGEST || frame.path.length >= DEEPEST_NESTING) return undefined;
    const length = this.profile.lengthOf(routine);
    const repaid = this.repaidLength(call, target, state);
    const expanded = this.expandedLength(routine);
    const isWhole = expanded <= repaid && length <= this.longestFor(frame, routine);
    const inclusion = isWhole ? { length } : this.headOf(routine, target);
    // With a head inlined, the rest of the routine is compiled once more.
    if (!inclusion || expanded > repaid) return undefined;
    const roomInUnit = (inclusion.length <= ALWAYS ? 2 : 1) * MOST_FOR_A_UNIT - frame.unit.inlinedInstructions;
    if (inclusion.length > Math.min(this.allowance, roomInUnit)) return undefined;
    this.allowance -= inclusion.length;
    return inclusion;
  }

  /** The longest callee that repays the time to compile another copy of it. */
  private repaidLength({ frame, start, predecessors }: Block, target: number, state: State): number {
    const isKnown = [...predecessors].every(({ selector }) => selector !== null);
    const frequency = isKnown
      ? this.frequencies.at(frame, start - 1)
      : this.frequencies.ofCall(frame, start - 1, target);
    // A function of its own would be as much to compile, and its call besides.
    if (this.profile.isOnlyCall(start - 1) && this.isSoleCopy(frame)) return Number.POSITIVE_INFINITY;
    return ALWAYS + frequency * LENGTH_PER_FREQUENCY * (this.passesReference(state) ? KNOWN_BLOCK_GAIN : 1);
  }

  /** With its calls, or the short callees that come along in their place. */
  private expandedLength(routine: Routine): number {
    const known = this.expandedLengths.get(routine);
    if (known !== undefined) return known;
    const { code, routines } = this.outline.program;
    let length = this.profile.lengthOf(routine);
    for (let pc = routine.start; pc < routine.end; pc++) {
      if (code[pc].op.operands[0] !== "routine" || this.profile.frequencyAt(pc) === 0) continue;
      // A call is as much code as the longest callee that would take its place.
      length += Math.min(this.profile.lengthOf(routines[code[pc].a]), ALWAYS);
    }
    this.expandedLengths.set(routine, length);
    return length;
  }

  private isSoleCopy({ path }: Frame): boolean {
    return path.every((pc) => this.profile.isOnlyCall(pc));
  }

  private longestFor(frame: Frame, callee: Routine): number {
    const levels = countLevels(frame, callee);
    if (levels === 0) return this.selfCallsOf(callee) > 0 ? 0 : LONGEST;
    let copies = 0;
    for (let level = 0; level <= levels; level++) copies += Math.max(this.selfCallsOf(callee), 1) ** level;
    const { routine, entrance } = frame.unit;
    const hasLoop = this.outline.hasLoop[this.outline.routineIndexAt(callee.start)];
    // Where there is a head, nearly all calls go to the rest of the word, so only that is worth unrolling.
    const isMain = routine === callee && (entrance === "rest" || !this.headOf(callee, callee.start));
    return levels < MOST_RECURSION_LEVELS && isMain && !hasLoop ? UNROLLED_RECURSION / copies : 0;
  }

  private headOf(routine: Routine, target: number): Inclusion | undefined {
    const head =
      target === routine.start && this.selfCallsOf(routine) > 0 ? findHead(this.outline, routine) : undefined;
    return head && head.length <= LONGEST_HEAD && head.exits.size <= MOST_HEAD_EXITS ? head : undefined;
  }

  private selfCallsOf({ start }: Routine): number {
    return this.outline.selfCallCounts[this.outline.routineIndexAt(start)];
  }

  private passesReference({ items, height }: State): boolean {
    const { length } = this.outline.program.references;
    if (length === 0) return false;
    return [...items].some(([slot, value]) => {
      const index = slot >= height - ARGUMENTS_SEEN && isConstant(value) ? plainIndex(value).value : -1;
      return index >= 0 && index < length;
    });
  }
}

/** How many of the frames that led here are the routine's. */
function countLevels(innermost: Frame, routine: Routine): number {
  let levels = 0;
  for (let frame: Frame | undefined = innermost; frame; frame = frame.parent) if (frame.routine === routine) levels++;
  return levels;
}
