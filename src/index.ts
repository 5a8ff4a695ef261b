// The library. docs/library.md is its manual.
import { asContent, asObject } from "./library/arguments.ts";
import { checkProgram } from "./library/check.ts";
import { compileSettings, KEYS } from "./library/options.ts";
import { compileProgram, SingleRun } from "./library/running.ts";
import type {
  AsyncRunOptions,
  CheckResult,
  CompileOptions,
  Content,
  Language,
  Program,
  RunOptions,
  RunResult,
  WordInputs,
} from "./library/types.ts";

export { Fault, type LimitName } from "./library/fault.ts";
export type * from "./library/types.ts";

/** Compiles source, or loads bytecode, for any number of machines to be started from. Throws a `Fault`. */
export function compile<L extends Language = "fabris", const W extends WordInputs = Record<string, number>>(
  source: Content,
  options: CompileOptions<L, W> = {},
): Program<L> {
  return compileProgram(source, asObject("the options of compile", options, KEYS.compile) as CompileOptions<L>);
}

/** Finds a program's mistakes and its words' stack effects, without running it. */
export function check<L extends Language = "fabris", const W extends WordInputs = Record<string, number>>(
  source: Content,
  options: CompileOptions<L, W> = {},
): CheckResult {
  const settings = compileSettings(asObject("the options of check", options, KEYS.compile) as CompileOptions<L>);
  return checkProgram(asContent("the source", source), settings);
}

/** Compiles a program and runs it to its end. A fault is part of the result, and is not thrown. */
export function run<L extends Language = "fabris", const W extends WordInputs = Record<string, number>>(
  source: Content,
  options: RunOptions<L, W> = {},
): RunResult<L> {
  return new SingleRun(source, asObject("the options of run", options, KEYS.run) as RunOptions<L>).run();
}

/** Like `run`, and the program may wait for its input and for host words that are `async`. */
export async function runAsync<L extends Language = "fabris", const W extends WordInputs = Record<string, number>>(
  source: Content,
  options: AsyncRunOptions<L, W> = {},
): Promise<RunResult<L>> {
  return new SingleRun(source, asObject("the options of runAsync", options, KEYS.runAsync) as RunOptions<L>).runAsync();
}
