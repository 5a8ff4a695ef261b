import { inspect, isDeepStrictEqual } from "node:util";
import { createContext, Script } from "node:vm";
import type { Engine } from "../../../src/engines/engine.ts";
import { describePlace } from "../../../src/source/source.ts";
import { runSource } from "../../run-source.ts";
import { AHEAD_OF_TIME, eagerTiers } from "../../tunings.ts";
import type { Fuzzer, Outcome, Sample, Variant } from "./fuzzer.ts";
import { quickHost } from "./quick-host.ts";
import { Random } from "./random.ts";
import { shrink } from "./shrink.ts";

export const REFERENCE = "switch";

export interface Campaign {
  readonly language: string;
  readonly fuzzer: Fuzzer;
  /** Each is compared with the reference. */
  readonly engines: readonly string[];
}

interface Contender extends Partial<Variant> {
  readonly name: string;
  readonly engine: string | Engine;
  readonly tuning?: object;
}

export interface Verdict {
  /** How the reference ended: "" if well, else its fault without the particulars. */
  readonly ending: string;
  /** The report of a difference, if there is one. */
  readonly difference?: string;
}

const LIMITS = { memoryBytes: 2 << 20, outputBytes: 1 << 20 };

/** Code that counts fuel is other code, so one program in this many runs with fuel to spare. */
const METERED_EVERY = 8;
const AMPLE_FUEL = 1e15;

/** One program in this many is also compiled ahead of time. */
const AHEAD_EVERY = 3;

/** A shrunk program may no longer end. This tells, on the reference. */
const SHRINKING_FUEL = 5e7;

/** An engine that runs for this long has gone wrong. */
const WATCHDOG_MS = 20_000;
const SHRINKING_WATCHDOG_MS = 1000;

const watched = { script: new Script("action()"), context: createContext({}) };

function describeNote({ message, span }): string {
  return span ? `${message} (${describePlace(span)})` : message;
}

/** A crash or a hang is an outcome too, of a kind that is never right. */
function watch<T>(action: () => T, timeout = WATCHDOG_MS): T | { crash: string } {
  watched.context.action = action;
  try {
    return watched.script.runInContext(watched.context, { timeout });
  } catch (error) {
    return { crash: String(error?.stack ?? error) };
  }
}

function runUnwatched(language: string, sample: Sample, options: object): Outcome {
  return runSource(language, sample.source, { ...sample, describeNote, host: quickHost(), ...options });
}

function run(language: string, sample: Sample, options: object, timeout?: number): Outcome | { crash: string } {
  return watch(() => runUnwatched(language, sample, options), timeout);
}

function agree({ view = (outcome) => outcome }: Contender, expected, actual): boolean {
  return !expected.crash && !actual.crash && isDeepStrictEqual(view(expected), view(actual));
}

/** Leaves out the output that both share, but for its end. */
function describeOutcomes(name: string, expected, actual): string {
  let shared = 0;
  while (shared < expected.stdout?.length && expected.stdout[shared] === actual.stdout?.[shared]) shared++;
  const show = (outcome) =>
    inspect({ ...outcome, stdout: outcome.stdout?.slice(Math.max(0, shared - 60), shared + 140) }, { depth: 4 });
  return `${REFERENCE}: ${show(expected)}\n${name}: ${show(actual)}`;
}

function endingOf(outcome: Outcome | { crash: string }): string {
  return "fault" in outcome ? outcome.fault.message.replace(/`[^`]*`|-?\d+/g, "_") : "";
}

function report({ language, fuzzer }: Campaign, sample: Sample, contender: Contender, limits: object): string {
  const ending = endingOf(run(language, sample, { engine: REFERENCE, limits }));
  const stillDiffers = (source: string): boolean => {
    const probe = run(
      language,
      { ...sample, source },
      { engine: REFERENCE, limits: { ...LIMITS, fuel: SHRINKING_FUEL } },
    );
    // A program that ends in another way may differ for another reason.
    if (endingOf(probe) !== ending) return false;
    return !agree(
      contender,
      probe,
      run(language, { ...sample, source }, { ...contender, limits }, SHRINKING_WATCHDOG_MS),
    );
  };
  const source = shrink(sample.source, stillDiffers, fuzzer.pieces);
  const { source: _, ...setting } = sample;
  const [expected, actual] = [{ engine: REFERENCE }, contender].map((way) =>
    run(language, { ...sample, source }, { ...way, limits }),
  );
  return [
    source.trim(),
    `with ${JSON.stringify({ ...setting, limits })}`,
    describeOutcomes(contender.name, expected, actual),
  ].join("\n");
}

export function sampleOf(fuzzer: Fuzzer, seed: number): Sample {
  return fuzzer.generate(new Random(seed));
}

/** Runs the program of that seed on every engine, and each variant of it on one. */
export function trial(campaign: Campaign, seed: number): Verdict {
  const { language, fuzzer, engines } = campaign;
  const sample = sampleOf(fuzzer, seed);
  const limits = seed % METERED_EVERY === 0 ? { ...LIMITS, fuel: AMPLE_FUEL } : LIMITS;
  const contenders: Contender[] = [
    ...engines.filter((engine) => engine !== REFERENCE).map((engine) => ({ name: engine, engine })),
    ...(engines.includes("opt")
      ? [
          { name: "opt with low thresholds", ...eagerTiers(seed) },
          { name: "opt ahead of time", ...AHEAD_OF_TIME, every: AHEAD_EVERY },
        ]
      : []),
    ...Object.entries(fuzzer.variants ?? {}).map(([name, variant]) => ({ ...variant, name, engine: engines[0] })),
  ].filter(({ every = 1, isExempt }: Contender) => seed % every === 0 && !isExempt?.(sample));
  const compare = (runOne: typeof run) => {
    const compiled = new Map();
    const expected = runOne(language, sample, { engine: REFERENCE, limits, compiled });
    const differs = (each: Contender) =>
      !agree(each, expected, runOne(language, sample, { ...each, limits, compiled }));
    return { expected, odd: contenders.find(differs) };
  };
  // A watchdog is a thread, so each run gets its own only to find out which of them went wrong.
  const together = watch(() => compare(runUnwatched));
  const { expected, odd } = "crash" in together ? compare(run) : together;
  return {
    ending: endingOf(expected),
    difference: odd && `seed ${seed}: ${odd.name} differs on\n${report(campaign, sample, odd, limits)}`,
  };
}
