// Decides what to compile. Each sample of the interpreter credits all the loops and words that are active. The outermost
// one with enough credit is compiled, together with what it calls, so that a hot region is compiled once.
import { DEEPEST_NEST } from "../budget.ts";
import { LONGEST_WHOLE } from "../build/pieces.ts";
import type { Facts } from "../facts.ts";
import type { Counts } from "../profile/counters.ts";
import type { Root } from "../profile/region.ts";
import type { Tuning } from "../tuning.ts";
import { needsNoLocals } from "./entry-points.ts";

/** In interpreted instructions. It is a fraction of a millisecond. */
export const SAMPLE_PERIOD = 1 << 17;

/** A short run ends before this, and a long one loses little by waiting for a fuller profile. */
const SAMPLES_NEEDED = 12;

/** A loop or a word must have come round this often, or its profile would lack much of it. */
const LEAST_ROUNDS = 4;

/** A sample looks at this many of the innermost calls. A stack that has as many is taken for a deep recursion. */
export const CALLS_SAMPLED = 48;

export function samplesNeeded(tuning: Tuning): number {
  return tuning.samplesNeeded ?? SAMPLES_NEEDED;
}

/** A place that could be compiled. */
export interface Spot {
  /** The same for the same place in every sample. */
  readonly key: number;
  /** Undefined while it has come round too seldom. */
  roots(counts: Counts): readonly Root[] | undefined;
}

const KINDS = ["loop", "call", "returns"] as const;

function keyOf(pc: number, kind: (typeof KINDS)[number]): number {
  return KINDS.length * pc + KINDS.indexOf(kind);
}

export function pcOfSpot(key: number): number {
  return Math.floor(key / KINDS.length);
}

function loopSpot(facts: Facts, pc: number, leastRounds: number): Spot {
  const entrance = facts.outline.loopEnd(pc) - pc <= LONGEST_WHOLE ? "loop" : "resume";
  return {
    key: keyOf(pc, "loop"),
    roots: (counts) => (counts.roundsOf(pc) >= leastRounds ? [{ pc, entrance }] : undefined),
  };
}

function callSpot(facts: Facts, pc: number, leastRounds: number): Spot {
  const roots = (counts: Counts): Root[] | undefined =>
    counts.read(pc, "calls") >= leastRounds
      ? [{ pc, entrance: needsNoLocals(facts, pc) ? "direct" : "resume" }]
      : undefined;
  return { key: keyOf(pc, "call"), roots };
}

/** Where the calls of a deep recursion return to. Their frames have gone to the interpreter, to make room for more. */
function returnSpot({ outline }: Facts, calls: readonly number[]): Spot {
  const returns = new Set(calls.slice(1).map((pc) => pc + 1));
  const roots = [...returns].map((pc): Root => ({ pc, entrance: "resume" }));
  return { key: keyOf(outline.routineAt(Math.min(...returns)).start, "returns"), roots: () => roots };
}

/** The spots that are active, in the order in which they are preferred. `calls` has the innermost instruction first. */
export function spotsOf(facts: Facts, calls: readonly number[], tuning: Tuning): Spot[] {
  const { outline } = facts;
  const { leastRounds = LEAST_ROUNDS } = tuning;
  const spots = new Map<number, Spot>();
  const add = (spot: Spot): unknown => spots.has(spot.key) || spots.set(spot.key, spot);
  for (const pc of new Set(calls.toReversed())) {
    if (outline.loopDepth[pc] > DEEPEST_NEST) continue;
    const { start, end } = outline.routineAt(pc);
    add(callSpot(facts, start, leastRounds));
    for (const resumed of outline.referencesIn(start + 1, end)) add(callSpot(facts, resumed, leastRounds));
    for (const header of outline.loopsAround(pc)) add(loopSpot(facts, header, leastRounds));
  }
  if (calls.length >= (tuning.nativeStackBytes ? 2 : CALLS_SAMPLED)) add(returnSpot(facts, calls));
  return [...spots.values()];
}
