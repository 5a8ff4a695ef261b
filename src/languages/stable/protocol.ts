// What compiled code and its run-time support agree on. The registers are the program's first variables.
import type { Program } from "../../bytecode/program.ts";
import type { ExtensionName } from "./glossary.ts";
import { BACKTICKS, type Backtick } from "./options.ts";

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

/** A program's data starts with the meaning of backtick, if that is settled for the blocks that it loads. */
export function backtickHeader(backtick: Backtick | undefined): number[] {
  return [backtick ? BACKTICKS.indexOf(backtick) : BACKTICKS.length];
}

export function backtickOfProgram({ data }: Program): Backtick | undefined {
  return BACKTICKS[data[0]];
}
