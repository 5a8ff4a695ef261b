import { verifyFunction } from "../src/engines/optimizer/ir/verifier.ts";
import { aheadOfTime } from "../src/engines/optimizer/tiers/ahead-of-time.ts";

const inspect = ({ isSsa }, fn) => verifyFunction(fn, isSsa);

/** Options that compile all of a program before it runs, as for WASI, and verify the IR after each pass. */
export const AHEAD_OF_TIME = { engine: aheadOfTime, tuning: { inspect } };

/** Options with thresholds so low that a short program enters and leaves every tier. They vary with the seed. */
export function eagerTiers(seed = 0) {
  const pick = (choices, salt) => choices[Math.floor(seed / salt) % choices.length];
  const tuning = {
    samplePeriod: pick([9, 23, 61, 150, 4], 1),
    samplesNeeded: pick([1, 2, 3], 5),
    leastRounds: pick([1, 2], 7),
    nativeStackBytes: pick([undefined, 1500, 6000], 11),
    roundsPerEntry: pick([undefined, 3], 13),
    samplesBeforeCombining: pick([undefined, 1, 6], 17),
    inspect,
  };
  return { engine: "opt", tuning };
}
