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
import { Ledger } from "./ledger.ts";
import { stillHolds } from "./speculation.ts";

/** By then the interpreter has run for several times as long as it takes to generate a faster one. */
const SAMPLES_BEFORE_COMBINING = 160;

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
  private readonly ledger: Ledger;
  /** By the instruction at which each is entered. */
  private readonly regions = new Map<number, Compiled<Module>>();
  private readonly failedAssumptions = new Set<number>();
  private sampleCount = 0;

  constructor(
    private readonly setting: Setting,
    private readonly link: Link<Module>,
  ) {
    this.ledger = new Ledger(setting.tuning);
  }

  get hasInterpretedLong(): boolean {
    return this.sampleCount >= (this.setting.tuning.samplesBeforeCombining ?? SAMPLES_BEFORE_COMBINING);
  }

  /** Takes the active instructions, from the innermost out. Gives a region if one has become hot. */
  sample(calls: readonly number[], view: DataView): Compiled<Module> | undefined {
    const { program, tuning } = this.setting;
    this.sampleCount++;
    if (!this.facts && this.early.push(calls) < samplesNeeded(tuning)) return undefined;
    this.facts ??= gatherFacts(program);
    const { facts, ledger } = this;
    const spots = spotsOf(facts, calls, tuning);
    const keys = spots.map(({ key }) => key);
    for (const earlier of this.early.splice(0).slice(0, -1))
      ledger.addSample(spotsOf(facts, earlier, tuning).map(({ key }) => key));
    ledger.addSample(keys);
    const counts = new Counts(facts.outline, this.countersIn(view));
    for (const { key, roots: rootsOf } of spots) {
      let standing = ledger.standingOf(key, this.regions.has(pcOfSpot(key)));
      const roots = standing === "early" ? undefined : rootsOf(counts);
      if (!roots || roots.every(({ pc }) => this.isUpToDate(this.regions.get(pc), counts, view))) continue;
      if (standing === "awaited") break;
      const region = new Region(facts.outline, counts, roots, this.setting.mayWait);
      standing = ledger.weigh(key, region.pcs.length, this.countCompiled(region, counts, view));
      if (standing === "awaited") break;
      if (standing === "early") continue;
      ledger.spend(key, region.pcs.length, keys, (pc) => region.covers(pc));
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

  /** How many of the region's instructions are in compiled code that is still good. */
  private countCompiled({ pcs }: Region, counts: Counts, view: DataView): number {
    const sound = [...new Set(this.regions.values())].filter((region) => this.isUpToDate(region, counts, view));
    const compiled = new Set(sound.flatMap((region) => region.pcs));
    return pcs.filter((pc) => compiled.has(pc)).length;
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
