import type { Guess } from "../../../analysis/explorer.ts";
import type { Routine } from "../../../bytecode/program.ts";

/**
 * What the optimiser knows of how the code of one module runs. A frequency is a number of runs, divided by that of all
 * the module's instructions together.
 */
export interface Profile {
  /** Whether the block that starts here is compiled. The interpreter does the others. */
  covers(pc: number): boolean;
  /** How many of its instructions are compiled. */
  lengthOf(routine: Routine): number;
  /** Whether no other compiled instruction calls what this one does. */
  isOnlyCall(pc: number): boolean;
  frequencyAt(pc: number): number;
  /** Of the calls that start at this instruction. */
  callFrequencyAt(pc: number): number;
  /** That of the branch being taken, if it is known. */
  probabilityAt(pc: number): number | undefined;
  /** For a call through a reference. */
  guessAt(pc: number): Guess;
  /** The part of that call's runs which go to the instruction `target`. */
  shareOfCallee(pc: number, target: number): number;
}
