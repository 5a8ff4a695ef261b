import type { Program } from "../../bytecode/program.ts";
import { DEFAULT_ENGINE, ENGINE_NAMES, type EngineName } from "../../engines/engines.ts";
import { LANGUAGES, type LanguageName } from "../../languages/languages.ts";
import { Echo } from "../../machine/echo.ts";
import { Executable } from "../../machine/executable.ts";
import type { Host } from "../../machine/host.ts";
import type { Limits } from "../../machine/limits.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { nodeHost } from "../../node/host.ts";
import type { Layout } from "../../runtime/layout.ts";
import { STDOUT } from "../../runtime/output.ts";
import { quote } from "../../source/diagnostic.ts";
import type { Flag, Flags } from "../flags.ts";
import { supervise } from "./supervise.ts";

export const MACHINE_FLAGS = {
  engine: { value: "NAME", choices: ENGINE_NAMES, help: `The engine (default ${DEFAULT_ENGINE})` },
  fuel: { value: "N", help: "Stop after about N instructions" },
  timeout: { value: "SECONDS", help: "Stop after that time" },
  "max-memory": { value: "MIB", help: "The most memory that the program may have (default 1024)" },
  "max-output": { value: "BYTES", help: "The most that the program may write" },
} satisfies Record<string, Flag>;

/** The flags of every command that runs a program. */
export const RUN_FLAGS = {
  ...MACHINE_FLAGS,
  "no-files": { help: "Let the program open no file, and start no editor" },
  profile: { help: "Show the calls and time of each word, on standard error" },
} satisfies Record<string, Flag>;

export type RunFlags = Flags<keyof typeof RUN_FLAGS>;

export function limitsOf(flags: RunFlags): Limits {
  const amount = (name: keyof RunFlags, unit: number): number | undefined => {
    const text = flags[name];
    if (text === undefined) return undefined;
    if (!/^(\d+\.?\d*|\.\d+)(e\d+)?$/i.test(text))
      throw new CallError(`--${name} needs a number of 0 or more, but got ${quote(text)}`);
    return Math.floor(Number(text) * unit);
  };
  return {
    fuel: amount("fuel", 1),
    timeoutMs: amount("timeout", 1000),
    memoryBytes: amount("max-memory", 1 << 20),
    outputBytes: amount("max-output", 1),
  };
}

/** A command compiles one program, and what that prints meanwhile counts against the limit of its run. */
let echo: Echo | undefined;

export function echoWithin(limits: Limits): Echo["write"] {
  echo = new Echo((bytes) => writeStream(STDOUT, bytes), limits);
  return echo.write;
}

function withoutFiles(host: Host): Host {
  return { ...host, files: undefined };
}

/** Gives the exit status. */
export function runProgram(program: Program, args: readonly string[], flags: RunFlags): number {
  const limits = limitsOf(flags);
  const options = { engine: (flags.engine as EngineName | undefined) ?? DEFAULT_ENGINE, timeoutMs: limits.timeoutMs };
  const language = LANGUAGES[program.language as LanguageName];
  const run = (chosen: Program, host: Host, layout?: Layout): number =>
    supervise(language, new Executable(chosen, options, layout), {
      host,
      args,
      limits,
      outputUsed: echo?.bytesWritten,
    });
  const host = flags["no-files"] === undefined ? nodeHost() : withoutFiles(nodeHost());
  if (flags.profile === undefined) return run(program, host);
  const { profile }: typeof import("./profiling.ts") = require("./profiling.ts");
  return profile(program, host, run);
}
