import type { IrFunction } from "../ir/ir.ts";
import { nameSharedExpressions } from "./common-subexpressions.ts";
import { removeDeadCode } from "./dead-code.ts";
import { removeDeadStores } from "./dead-stores.ts";
import { retypeFloats } from "./floats.ts";
import { foldOffsets } from "./fold-offsets.ts";
import { mergeBlocks } from "./merge-blocks.ts";
import { mergeChecks } from "./merge-checks.ts";
import { removeRedundantAccesses } from "./redundant-accesses.ts";
import { convertBranchesToSelects } from "./selects.ts";
import { sinkStores } from "./store-sinking.ts";
import { reduceStrength } from "./strength-reduction.ts";
import { lowerSwitches } from "./switches.ts";
import { removeTrivialPhis } from "./trivial-phis.ts";
import { vectoriseLoops } from "./vectorise.ts";
import { versionLoops } from "./version-loops.ts";

export interface Stage {
  readonly name: string;
  readonly summary: string;
  /** Whether each value is still assigned in one place afterwards. */
  readonly isSsa: boolean;
}

export interface Pass extends Stage {
  readonly run: (fn: IrFunction) => void;
}

type Row = readonly [name: string, run: Pass["run"], summary: string];

const IN_SSA_FORM: readonly Row[] = [
  ["trivial-phis", removeTrivialPhis, "Removes the phis of values that a loop leaves alone"],
  ["redundant-accesses", removeRedundantAccesses, "Drops repeated loads, and the bounds checks that others imply"],
  ["floats", retypeFloats, "Gives a float type to the cells that hold floats"],
  ["dead-code", removeDeadCode, "Drops the loads and values that nothing needs"],
  ["merge-blocks", mergeBlocks, "Joins straight runs of blocks"],
  ["switches", lowerSwitches, "Turns a chain of tests for constants into a jump table or a search"],
  ["selects", convertBranchesToSelects, "Replaces a cheap branch that could be mispredicted"],
];

const AFTER_SSA_FORM: readonly Row[] = [
  ["version-loops", versionLoops, "Moves range checks in front of an innermost loop, and rare branches out of it"],
  ["vectorise", vectoriseLoops, "Does several rounds of a simple loop over memory at once, with SIMD"],
  ["merge-checks", mergeChecks, "Checks all the fields of a record at once"],
  ["dead-stores", removeDeadStores, "Drops a store that is overwritten before anything reads it"],
  ["fold-offsets", foldOffsets, "Lets neighbouring accesses share one address"],
  ["strength-reduction", reduceStrength, "Steps a loop's dearer addresses by addition"],
  ["store-sinking", sinkStores, "Stores a loop's variables once, on the way out"],
  ["common-subexpressions", nameSharedExpressions, "Computes once what a block uses twice"],
];

const passesOf = (rows: readonly Row[], isSsa: boolean): Pass[] =>
  rows.map(([name, run, summary]) => ({ name, run, summary, isSsa }));

/** What makes the IR that the passes work on. */
export const BUILD: Stage = {
  name: "build",
  summary: "Turns bytecode into SSA form, inlining and folding",
  isSsa: true,
};

/** In the order in which they run. None is needed for correct code. */
export const PASSES: readonly Pass[] = [...passesOf(IN_SSA_FORM, true), ...passesOf(AFTER_SSA_FORM, false)];
