import type { Site } from "../bytecode/frames.ts";
import type { Instruction, Program } from "../bytecode/program.ts";
import type { Linker } from "../runtime/linker.ts";
import type { FunctionHandle, Signature } from "../wasm/function-builder.ts";
import type { Tuning } from "./optimizer/tuning.ts";

/**
 * Whether the host may unwind the instruction to wait, and later enter at it again. It must then run in an interpreter,
 * with no optimised code under it on the host's stack. Two with the same key give the same answers.
 */
export type MayWait = ((instruction: Instruction) => boolean) & { readonly key: string };

export interface Job {
  readonly program: Program;
  readonly linker: Linker;
  /** The instructions at which the host may start a call. */
  readonly entries: readonly number[];
  readonly tuning?: Tuning;
}

/** (position): runs from there, with `sp` and `fp` as the registers give them, until a return to the outside. */
export const ENTER: Signature = { params: ["i32"], results: [] };

interface Generated {
  readonly enter: FunctionHandle;
  /** What the machine puts in its code area first. */
  readonly image?: Int32Array;
  readonly sites?: readonly Site[];
}

/** Adds the code that runs a program to the linker's module. */
export type Engine = (job: Job) => Generated;
