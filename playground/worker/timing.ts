import type { EngineName } from "../../src/engines/engines.ts";
import { LANGUAGES } from "../../src/languages/languages.ts";
import { Executable } from "../../src/machine/executable.ts";
import type { Draft } from "../model/draft.ts";
import { compileDraft, type FaultReport, reportOf } from "./compiling.ts";
import { filesOf, Input } from "./input.ts";
import { machineOptions } from "./running.ts";

/** Another run starts only while all so far have taken less than this. */
const ENOUGH_MS = 500;
const MOST_RUNS = 5;

/** Every engine gets the same random numbers, and so the same work. */
const SEED = 1;

/** FNV-1a. */
const HASH = { start: 0x811c9dc5, prime: 0x01000193 };

export interface Timing {
  readonly milliseconds: number;
  /** Equal for runs with the same output and exit status. */
  readonly fingerprint: string;
}

function timeOnce(draft: Draft, executable: Executable): Timing {
  let hash = HASH.start;
  const write = (_: number, bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], HASH.prime);
  };
  const options = machineOptions(draft, {
    read: new Input(draft).read,
    files: filesOf(draft),
    write,
    seed: SEED,
    now: () => performance.now(),
  });
  const start = performance.now();
  const { exitCode = 0 } = LANGUAGES[draft.language].start(executable, options);
  return { milliseconds: performance.now() - start, fingerprint: `${hash} ${exitCode}` };
}

/** Gives the fastest of a few runs. */
export function time({
  draft,
  engine,
}: {
  draft: Draft;
  engine: EngineName;
}): Timing | { readonly fault: FaultReport } {
  try {
    const executable = new Executable(compileDraft(draft), { engine });
    executable.build("top", { metered: false });
    const start = performance.now();
    const timings: Timing[] = [];
    do {
      timings.push(timeOnce(draft, executable));
    } while (timings.length < MOST_RUNS && performance.now() - start < ENOUGH_MS);
    return timings.sort((a, b) => a.milliseconds - b.milliseconds)[0];
  } catch (error) {
    return { fault: reportOf(error, draft) };
  }
}
