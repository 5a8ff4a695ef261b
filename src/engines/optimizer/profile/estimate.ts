// Code that is compiled ahead of time has not run, so its profile is estimated from its loops and its flow of references.
import type { Guess } from "../../../analysis/explorer.ts";
import type { Outline } from "../../../analysis/outline.ts";
import { findCallees } from "../../../analysis/reference-flow.ts";
import type { Routine } from "../../../bytecode/program.ts";
import type { Profile } from "./profile.ts";

/** The frequencies of the top level and of a word, outside their loops, and how often a loop or a recursion goes round. */
const TOP_FREQUENCY = 1e-4;
const WORD_FREQUENCY = 1e-3;
const ROUNDS = 50;

/** A call tests for all references if there are this few. It then has a fixed effect where they agree on one. */
const MOST_OF_ALL = 8;

/** More tests than these would cost more than the indirect call that they save. */
const MOST_LIKELY = 6;

export class EstimatedProfile implements Profile {
  private readonly likely = new Map<number, number[]>();
  private callees?: Map<number, number[]>;

  constructor(private readonly outline: Outline) {}

  covers(): boolean {
    return true;
  }

  lengthOf({ start, end }: Routine): number {
    return end - start;
  }

  isOnlyCall(): boolean {
    return false;
  }

  frequencyAt(pc: number): number {
    return this.callFrequencyAt(pc) * ROUNDS ** Math.min(this.outline.loopDepth[pc], 8);
  }

  callFrequencyAt(pc: number): number {
    const index = this.outline.routineIndexAt(pc);
    if (index === 0) return TOP_FREQUENCY;
    return WORD_FREQUENCY * (this.outline.selfCallCounts[index] > 0 ? ROUNDS : 1);
  }

  probabilityAt(): undefined {}

  guessAt(pc: number): Guess {
    const { references } = this.outline.program;
    const likely = this.likelyAt(pc);
    const others = references.length <= MOST_OF_ALL ? [...references.keys()] : [];
    return { references: [...new Set([...likely, ...others])], otherwise: "call" };
  }

  shareOfCallee(pc: number, target: number): number {
    const likely = this.likelyAt(pc);
    return likely.some((index) => this.outline.program.references[index] === target) ? 1 / likely.length ** 2 : 0;
  }

  private likelyAt(pc: number): number[] {
    const likely = this.likely.get(pc) ?? this.findLikely(pc);
    this.likely.set(pc, likely);
    return likely;
  }

  private findLikely(pc: number): number[] {
    const { references } = this.outline.program;
    this.callees ??= findCallees(this.outline);
    const seen = this.callees.get(pc) ?? [];
    const candidates = seen.length > 0 || references.length > 2 * MOST_LIKELY ? seen : [...references.keys()];
    const recurring = candidates.filter((index) => this.mayRecur(references[index]));
    const best = recurring.length > 0 ? recurring : candidates;
    return best.length <= MOST_LIKELY ? best : [];
  }

  /** A generator is resumed outside its loops only a few times. */
  private mayRecur(pc: number): boolean {
    const { outline } = this;
    const { start } = outline.routineAt(pc);
    return pc === start || outline.loopDepth[pc] > 0 || !outline.hasLoop[outline.routineIndexAt(pc)];
  }
}
