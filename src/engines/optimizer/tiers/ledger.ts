// Decides when a hot spot has earned its compiling. Compiling one instruction takes as long as interpreting tens of
// thousands, so a run that is never hot for long must stay close to the interpreter's time.
import type { Tuning } from "../tuning.ts";
import { pcOfSpot, samplesNeeded } from "./hot-spots.ts";

/** A machine may compile this many instructions on trust, and earns the rest by interpreting. */
const FIRST_ALLOWANCE = 1200;
const ALLOWANCE_PER_SAMPLE = 3;

/** Each module costs as much as this many instructions more. */
const MODULE_COST = 60;

/** A region needs a sample for each this many of its instructions, up to a point. Nothing inside it is compiled meanwhile. */
const COMPILED_PER_SAMPLE = 8;
const MOST_AWAITED_SAMPLES = 32;

/**
 * A region that takes in code which has been compiled before needs a sample for each this many of those instructions.
 * The smaller spots inside it, where the interpreter's time really goes, then come first.
 */
const RECOMPILED_PER_SAMPLE = 6;

/** Each attempt at one spot needs this many times the samples of the one before. Only the first few are waited for. */
const BACKOFF = 1.7;
const MOST_AWAITED_ATTEMPTS = 3;

/** A spot that is `awaited` holds up the spots inside it, since compiling those would be work done twice. */
export type Standing = "due" | "awaited" | "early";

interface Account {
  /** The samples in which the spot was active, since it was last compiled. */
  credit: number;
  attempts: number;
  /** The credit that its region has been found to need, and its standing until then. */
  delay?: { readonly credit: number; readonly standing: Standing };
}

export class Ledger {
  /** By a spot's key. */
  private readonly accounts = new Map<number, Account>();
  private allowance = FIRST_ALLOWANCE;

  constructor(private readonly tuning: Tuning) {}

  addSample(keys: readonly number[]): void {
    this.allowance += ALLOWANCE_PER_SAMPLE;
    for (const key of keys) this.accountOf(key).credit++;
  }

  /** By what is known without finding the spot's region. A stale spot is one whose code keeps leaving to the interpreter. */
  standingOf(key: number, isStale: boolean): Standing {
    const { credit, attempts, delay } = this.accountOf(key);
    if (delay) return credit < delay.credit ? delay.standing : "due";
    if (credit >= samplesNeeded(this.tuning) * BACKOFF ** attempts) return "due";
    return isStale && attempts <= MOST_AWAITED_ATTEMPTS ? "awaited" : "early";
  }

  /** For a region of that many instructions, of which some have been compiled before. */
  weigh(key: number, length: number, recompiled: number): Standing {
    if (this.tuning.samplePeriod) return "due";
    const account = this.accountOf(key);
    const awaited = Math.min(length / COMPILED_PER_SAMPLE, MOST_AWAITED_SAMPLES);
    const affordable = account.credit + (length + MODULE_COST - this.allowance) / ALLOWANCE_PER_SAMPLE;
    const credit = Math.max(awaited, affordable, recompiled / RECOMPILED_PER_SAMPLE);
    if (account.credit >= credit) return "due";
    account.delay = { credit, standing: credit === awaited ? "awaited" : "early" };
    return account.delay.standing;
  }

  /** Pays for a region. The spots that it covers, and those that are active, start anew. */
  spend(key: number, length: number, active: readonly number[], covers: (pc: number) => boolean): void {
    this.accountOf(key).attempts++;
    this.allowance -= length + MODULE_COST;
    for (const [each, account] of this.accounts) {
      if (!covers(pcOfSpot(each)) && !active.includes(each)) continue;
      account.credit = 0;
      account.delay = undefined;
    }
  }

  private accountOf(key: number): Account {
    const account = this.accounts.get(key) ?? { credit: 0, attempts: 0 };
    this.accounts.set(key, account);
    return account;
  }
}
