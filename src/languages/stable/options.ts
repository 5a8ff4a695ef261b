import type { CompileOptions } from "../language.ts";

/** What a backtick is: a character literal, or the extension call. */
export const BACKTICKS = ["char", "ext"] as const;
export type Backtick = (typeof BACKTICKS)[number];

export interface StableOptions extends CompileOptions {
  /** It holds in code blocks too. By default the text decides. */
  readonly backtick?: Backtick;
  /** Whether the program, and each code block that it loads, starts in keep mode. */
  readonly keep?: boolean;
  /** False leaves to run time what the compiler would work out. */
  readonly dataFlow?: boolean;
}
