// One machine's way from the interpreter to compiled code. All that it decides follows from counts of instructions, and
// nothing from a clock, so the same run always takes the same fuel.
import type { Site } from "../../../bytecode/frames.ts";
import type { Program } from "../../../bytecode/program.ts";
import type { Layout } from "../../../runtime/layout.ts";
import type { Linker } from "../../../runtime/linker.ts";
import type { MayWait } from "../../engine.ts";
import { type Facts, gatherFacts } from "../facts.ts";
import { Counts } from "../profile/counters.ts";
import { Region } from "../profile/region.ts";
import type { Tuning } from "../tuning.ts";
import { compileRegion, type RegionCode } from "./compile-region.ts";
import { pcOfSpot, samplesNeeded, spotsOf } from "./hot-spots.ts";
import { stillHolds } from "./speculation.ts";

/**
 * Compiling one instruction takes as long as interpreting many thousands. A machine may compile this many on trust, and
 * earns the rest by interpreting, which keeps a run that is never hot for long close to the interpreter's time.
 */
const FIRST_ALLOWANCE = 1200;
const ALLOWANCE_PER_SAMPLE = 8;

/**
 * A region that takes in code which has been compiled before needs a sample for each this many of those instructions.
 * The smaller spots inside it, where the interpreter's time really goes, then come first.
 */
const RECOMPILED_PER_SAMPLE = 6;

/** Each attempt at one spot needs this many times the samples of the one before. Only the first few are waited for. */
const BACKOFF = 1.7;
const MOST_AWAITED_ATTEMPTS = 3;

/** Each module costs as much as this many instructions more. */
const MODULE_COST = 60;

export interface Setting {
  readonly program: Program;
  readonly layout: Layout;
  readonly mayWait?: MayWait;
  readonly tuning: Tuning;
}

/** A region that has been compiled to a module of some kind. */
export interface Compiled<Module> extends Omit<RegionCode, "enter"> {
  readonly module: Module;
  readonly pcs: readonly number[];
  /** Once the interpreter has come to one of these instructions from the region, it would be compiled otherwise. */
  readonly frontier: readonly { readonly pc: number; readonly exits: number }[];
}

/** Makes a module of what `write` adds to a new linker. */
export type Link<Module> = (write: (linker: Linker) => RegionCode) => { module: Module; code: RegionCode };

/** What a later machine of the same program can start from. */
export interface Experience<Module> {
  readonly counters: Uint32Array;
  readonly regions: readonly Compiled<Module>[];
  readonly sites: readonly Site[];
  readonly failedAssumptions: ReadonlySet<number>;
}

export class Tiering<Module> {
  readonly sites: Site[] = [];
  private facts?: Facts;
  /** The first samples wait here, since a short run needs no analysis at all. */
  private readonly early: (readonly number[])[] = [];
  /** These are by a spot's key. */
  private readonly credits = new Map<number, number>();
  private readonly attempts = new Map<number, number>();
  /** The credit at which a spot is looked at again. */
  private readonly postponed = new Map<number, number>();
  /** By the instruction at which each is entered. */
  private readonly regions = new Map<number, Compiled<Module>>();
  private readonly failedAssumptions = new Set<number>();
  private allowance = FIRST_ALLOWANCE;

  constructor(
    private readonly setting: Setting,
    private readonly link: Link<Module>,
  ) {}

  /** Takes the active instructions, from the innermost out. Gives a region if one has become hot. */
  sample(calls: readonly number[], view: DataView): Compiled<Module> | undefined {
    const { program, tuning } = this.setting;
    this.allowance += ALLOWANCE_PER_SAMPLE;
    if (!this.facts && this.early.push(calls) < samplesNeeded(tuning)) return undefined;
    this.facts ??= gatherFacts(program);
    const { facts, credits, attempts } = this;
    const spots = spotsOf(facts, calls, tuning);
    const earlier = this.early
      .splice(0)
      .slice(0, -1)
      .flatMap((each) => spotsOf(facts, each, tuning));
    for (const { key } of [...earlier, ...spots]) credits.set(key, (credits.get(key) ?? 0) + 1);
    const counts = new Counts(facts.outline, this.countersIn(view));
    for (const spot of spots) {
      const roots = spot.roots(counts);
      if (!roots || roots.every(({ pc }) => this.isUpToDate(this.regions.get(pc), counts, view))) continue;
      const tried = attempts.get(spot.key) ?? 0;
      const credit = credits.get(spot.key) as number;
      if (credit < Math.max(samplesNeeded(tuning) * BACKOFF ** tried, this.postponed.get(spot.key) ?? 0)) {
        // What a stale region leaves to the interpreter is best taken into that region, and not compiled bit by bit.
        if (this.regions.has(roots[0].pc) && tried <= MOST_AWAITED_ATTEMPTS && !this.postponed.has(spot.key)) break;
        continue;
      }
      const region = new Region(facts.outline, counts, roots, this.setting.mayWait);
      const delay = tuning.samplePeriod ? 0 : this.delayFor(region, credit, counts, view);
      if (delay > 0) {
        this.postponed.set(spot.key, credit + delay);
        continue;
      }
      attempts.set(spot.key, tried + 1);
      for (const key of credits.keys())
        if (region.covers(pcOfSpot(key)) || spots.some((active) => active.key === key)) this.forget(key);
      return region.pcs.length > 0 ? this.compile(facts, region, counts, view) : undefined;
    }
    return undefined;
  }

  experience(view: DataView): Experience<Module> {
    return {
      counters: this.countersIn(view).slice(),
      regions: [...new Set(this.regions.values())],
      sites: [...this.sites],
      failedAssumptions: new Set(this.failedAssumptions),
    };
  }

  /** For a machine that has compiled nothing yet. */
  adopt({ counters, regions, sites, failedAssumptions }: Experience<Module>, view: DataView): void {
    const own = this.countersIn(view);
    for (const [at, count] of counters.entries()) own[at] ||= count;
    for (const site of sites) this.sites.push(site);
    for (const address of failedAssumptions) this.failedAssumptions.add(address);
    for (const region of regions) this.note(region);
  }

  /** How many more samples the spot must earn before its region is worth what it costs. */
  private delayFor({ pcs }: Region, credit: number, counts: Counts, view: DataView): number {
    const sound = [...new Set(this.regions.values())].filter((region) => this.isUpToDate(region, counts, view));
    const compiled = new Set(sound.flatMap((region) => region.pcs));
    const again = pcs.filter((pc) => compiled.has(pc)).length;
    const unaffordable = (pcs.length + MODULE_COST - this.allowance) / ALLOWANCE_PER_SAMPLE;
    return Math.ceil(Math.max(unaffordable, again / RECOMPILED_PER_SAMPLE - credit));
  }

  private forget(key: number): void {
    this.credits.delete(key);
    this.postponed.delete(key);
  }

  private countersIn({ buffer }: DataView): Uint32Array {
    const { profile, codeBytes } = this.setting.layout;
    return new Uint32Array(buffer, profile, codeBytes / 4);
  }

  private isUpToDate(region: Compiled<Module> | undefined, counts: Counts, view: DataView): boolean {
    if (!region) return false;
    return (
      region.assumptions.every((assumption) => stillHolds(assumption, view)) &&
      region.frontier.every((edge) => counts.read(edge.pc, "exits") <= edge.exits)
    );
  }

  private note(region: Compiled<Module>): void {
    for (const pc of region.entries) {
      // Later regions stay later, for whoever installs them in this order.
      this.regions.delete(pc);
      this.regions.set(pc, region);
    }
  }

  private compile(facts: Facts, region: Region, counts: Counts, view: DataView): Compiled<Module> {
    const { failedAssumptions, sites } = this;
    for (const { assumptions } of new Set(this.regions.values()))
      for (const assumption of assumptions)
        if (!stillHolds(assumption, view)) failedAssumptions.add(assumption.address);
    this.allowance -= region.pcs.length + MODULE_COST;
    const { tuning } = this.setting;
    const { module, code } = this.link((linker) =>
      compileRegion({ facts, linker, region, counts, view, failedAssumptions, sites, tuning }),
    );
    const frontier = region.frontier.map((pc) => ({ pc, exits: counts.read(pc, "exits") }));
    const compiled = { ...code, module, pcs: region.pcs, frontier };
    this.note(compiled);
    return compiled;
  }
}
