import type { Unit } from "../../analysis/graph.ts";
import type { Compilation } from "./compilation.ts";
import type { IrFunction } from "./ir/ir.ts";
import type { Pass, Stage } from "./passes/table.ts";

/** For tests and tools. Low thresholds make a short program enter and leave every tier. */
export interface Tuning {
  /** Interpreted instructions from one sample to the next. */
  readonly samplePeriod?: number;
  /** How many samples a loop or a word must be active in before it is compiled. */
  readonly samplesNeeded?: number;
  /** How many rounds or calls it must have made. */
  readonly leastRounds?: number;
  /** How many samples come before the interpreter gets combined instructions. */
  readonly samplesBeforeCombining?: number;
  readonly nativeStackBytes?: number;
  /** Makes every loop at the root of a region come out to the interpreter after this many rounds. */
  readonly roundsPerEntry?: number;
  /** In place of the table of passes. */
  readonly passes?: readonly Pass[];
  /** Sees each function once it is built, and after each pass. */
  inspect?(stage: Stage, fn: IrFunction, unit: Unit, compilation: Compilation): void;
}
