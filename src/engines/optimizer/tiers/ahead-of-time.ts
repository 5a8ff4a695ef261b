// Compiles a whole program before any of it runs, for a module that has no host to compile more.
import { findConstants } from "../../../analysis/constants.ts";
import type { Unit } from "../../../analysis/graph.ts";
import { ModRef } from "../../../analysis/mod-ref.ts";
import { positionOf, type Site } from "../../../bytecode/frames.ts";
import { imageOf } from "../../dispatch/image.ts";
import type { Engine } from "../../engine.ts";
import { Budget } from "../budget.ts";
import { Compilation } from "../compilation.ts";
import { REGION_ENTRY, writeEntry } from "../emit/entry.ts";
import { gatherFacts } from "../facts.ts";
import { compileUnits } from "../pipeline.ts";
import { EstimatedProfile } from "../profile/estimate.ts";
import { entryPointsOf } from "./entry-points.ts";
import { SAMPLE_PERIOD } from "./hot-spots.ts";
import { patchedOpcode, writeInterpreter } from "./interpreter.ts";

/** Inlining adds at most this and the program's own length, which keeps the time to compile linear. */
const MOST_INLINED = 20_000;

/** The units from which a recursion can be reached. Their frames go to the interpreter if it gets deep. */
function findRecursing(units: Iterable<Unit>): Set<Unit> {
  const calleeCounts = new Map([...units].map((unit) => [unit, 0]));
  const callersOf = (unit: Unit): Unit[] => [...unit.dependents].map(({ frame }) => frame.unit);
  const add = (unit: Unit, amount: number): number => {
    calleeCounts.set(unit, (calleeCounts.get(unit) ?? 0) + amount);
    return calleeCounts.get(unit) as number;
  };
  const recursing = new Set(calleeCounts.keys());
  for (const unit of recursing) for (const caller of callersOf(unit)) add(caller, 1);
  const leaves = [...recursing].filter((unit) => calleeCounts.get(unit) === 0);
  for (const leaf of leaves) {
    recursing.delete(leaf);
    for (const caller of callersOf(leaf)) if (add(caller, -1) === 0) leaves.push(caller);
  }
  return recursing;
}

/** The interpreter behind it takes over where a limit is near, and enters compiled code again at each call. */
export const aheadOfTime: Engine = ({ program, linker, tuning = {} }) => {
  const facts = gatherFacts(program);
  const { outline } = facts;
  const modRef = new ModRef(outline, linker);
  const constants = findConstants(program, linker.layout, modRef);
  const sites: Site[] = [];
  const compilation = new Compilation({
    facts,
    linker,
    profile: new EstimatedProfile(outline),
    modRef,
    constants: { ofVariable: (index) => constants.get(index), ofRegister: () => undefined },
    sites,
    budget: new Budget(Number.POSITIVE_INFINITY),
    inliningAllowance: MOST_INLINED + program.code.length,
    roundsPerEntry: () => undefined,
    tuning,
  });
  compilation.functionAt(0, "resume");
  const compiled = compileUnits(compilation, () => false);
  for (const unit of findRecursing(compilation.functions.keys()))
    for (const header of outline.outermostLoops(unit.routine))
      if (!facts.pieces.isSplit(header)) compilation.functionAt(header, "loop");
  const points = entryPointsOf([...compiled, ...compileUnits(compilation, () => false)], facts);
  const regions = linker.module.table(REGION_ENTRY, [writeEntry(linker, points, [], [])]);
  const { words, ops } = imageOf(program);
  for (const { pc } of points) words[positionOf(pc) / 4] = patchedOpcode(words[positionOf(pc) / 4], 0);
  return { enter: writeInterpreter({ linker, ops, regions, samplePeriod: SAMPLE_PERIOD }), image: words, sites };
};
