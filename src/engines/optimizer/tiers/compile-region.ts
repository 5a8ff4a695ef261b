import type { Unit } from "../../../analysis/graph.ts";
import { ModRef, type Places } from "../../../analysis/mod-ref.ts";
import type { Site } from "../../../bytecode/frames.ts";
import type { Linker } from "../../../runtime/linker.ts";
import type { FunctionHandle } from "../../../wasm/function-builder.ts";
import { Budget } from "../budget.ts";
import { borrowsFrame } from "../build/unit-builder.ts";
import { Compilation } from "../compilation.ts";
import { type Assumption, writeEntry } from "../emit/entry.ts";
import { type WarmUp, warmUpAt } from "../emit/warm-up.ts";
import type { Facts } from "../facts.ts";
import { compileUnits } from "../pipeline.ts";
import type { Counts } from "../profile/counters.ts";
import type { Region } from "../profile/region.ts";
import type { Tuning } from "../tuning.ts";
import { entryPointsOf } from "./entry-points.ts";
import { findChanging, Speculation } from "./speculation.ts";

/** These keep one module's time to compile under about a second. */
const MOST_STEPS = 400_000;
const MOST_INLINED = 4000;

/** Counting the rounds of a loop costs nothing that shows, if each has this many instructions. */
const LONG_ROUND = 150;

/** Such a loop comes out to the interpreter after about this many instructions. */
const INSTRUCTIONS_PER_ENTRY = 500_000;

/** The host optimises a region of this many instructions so soon that all of its loops can wait for that. */
const SMALL_REGION = 120;

export interface RegionJob {
  readonly facts: Facts;
  readonly linker: Linker;
  readonly region: Region;
  readonly counts: Counts;
  /** The machine's memory, for the values of its variables. */
  readonly view: DataView;
  readonly failedAssumptions: ReadonlySet<number>;
  readonly sites: Site[];
  readonly tuning: Tuning;
}

export interface RegionCode {
  readonly enter: FunctionHandle;
  /** The instructions at which it can be entered. */
  readonly entries: readonly number[];
  readonly assumptions: readonly Assumption[];
  readonly warmUp: WarmUp;
}

/** The variables that a host's word may set, by calling any of the program's words. */
function findCallBackWrites({ outline }: Facts, linker: Linker): Places {
  const { code, routines, services } = outline.program;
  if (services.length === 0) return 0n;
  const pcs = [...code.keys()].filter((pc) => pc >= routines[0].end && code[pc].op.operands[0] === "variable");
  return new ModRef(outline, linker, pcs).allWrites();
}

export function compileRegion(job: RegionJob): RegionCode {
  const { facts, linker, region, counts, sites, tuning } = job;
  const { outline } = facts;
  const modRef = new ModRef(outline, linker, region.pcs, findCallBackWrites(facts, linker));
  const changing = findChanging(outline, counts);
  const constants = new Speculation(linker.layout, job.view, modRef.allWrites(), changing, job.failedAssumptions);
  const roundsPerEntry = ({ entrance, start }: Unit): number | undefined => {
    if (entrance !== "loop") return undefined;
    const round = 1 / region.frequencyAt(start);
    return tuning.roundsPerEntry ?? (round < LONG_ROUND ? undefined : Math.ceil(INSTRUCTIONS_PER_ENTRY / round));
  };
  const compilation = new Compilation({
    facts,
    linker,
    profile: region,
    modRef,
    constants,
    sites,
    budget: new Budget(MOST_STEPS),
    inliningAllowance: MOST_INLINED,
    roundsPerEntry,
    tuning,
  });
  for (const { pc, entrance } of region.roots) compilation.functionAt(pc, entrance);
  const mayRunLong = (unit: Unit): boolean =>
    !roundsPerEntry(unit) && (borrowsFrame(unit) || region.pcs.length <= SMALL_REGION);
  const compiled = compileUnits(compilation, mayRunLong);
  const spinning = compiled.filter(({ spins }) => spins).map(({ handle }) => handle);
  const points = entryPointsOf(compiled, facts);
  const assumptions = [...constants.assumptions.values()];
  return {
    enter: writeEntry(linker, points, assumptions, spinning),
    entries: points.map(({ pc }) => pc),
    assumptions,
    // A test with low thresholds compiles far too often to wait each time.
    warmUp: warmUpAt(tuning.samplePeriod ? [] : spinning.map((_, at) => ~at)),
  };
}
