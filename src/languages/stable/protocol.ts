// What compiled code and its run-time support agree on. The registers are the program's first variables.
import type { Program } from "../../bytecode/program.ts";
import type { ExtensionName } from "./glossary.ts";
import { BACKTICKS, type StableOptions } from "./options.ts";

/** Extensions that only change modes have no service. */
export type ServiceName =
  Exclude<ExtensionName, "float" | "integer" | "breakpoint" | "keep"> | "print.float" | "trace.line";

/** Where services find their cells in the exchange. */
export const SLOT = {
  /** An extension's operand, or its result. */
  value: 0,
  // The trace and the state line also need these.
  token: 1,
  /** The token that runs next. */
  next: 2,
  selected: 3,
  isFloat: 4,
  /** The return list's entries for the active calls. The calls' tokens are on the auxiliary stack. */
  returns: 5,
} as const;

/** What a program hands on to the code blocks that it loads. Backtick may be left to each of them. */
export type Settings = Pick<StableOptions, "backtick" | "keep">;

const KEEP_BIT = 4;

/** A program's data starts with its settings, so a bytecode file has them too. */
export function settingsHeader({ backtick, keep }: Settings): number[] {
  return [(backtick ? BACKTICKS.indexOf(backtick) : BACKTICKS.length) | (keep ? KEEP_BIT : 0)];
}

export function settingsOf({ data: [header] }: Program): Settings {
  return { backtick: BACKTICKS[header & ~KEEP_BIT], keep: (header & KEEP_BIT) !== 0 };
}
