import type { Site } from "../bytecode/frames.ts";
import type { Instruction, Program } from "../bytecode/program.ts";
import type { Linker } from "../runtime/linker.ts";
import type { FunctionHandle, Signature } from "../wasm/function-builder.ts";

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
  /** Makes `opt` start any program in its interpreter, and compile what has run this often. It is for tests. */
  readonly hotCount?: number;
  /** Absent if nothing waits. The dispatch strategies need not ask: they can wait at any instruction that `waits`. */
  readonly mayWait?: MayWait;
}

/** (position): runs from there, with `sp` and `fp` as the registers give them, until a return to the outside. */
export const ENTER: Signature = { params: ["i32"], results: [] };

/** Readies the module for a long run. It does nothing after the first time, and leaves the machine as it is. */
export type WarmUp = (enter: (position: number) => void, now: () => number) => void;

export interface Generated {
  readonly enter: FunctionHandle;
  /** What the machine puts in its code area first. */
  readonly image?: Int32Array;
  readonly sites?: readonly Site[];
  readonly warmUp?: WarmUp;
}

/** Adds the code that runs a program to the linker's module. */
export type Engine = (job: Job) => Generated;
