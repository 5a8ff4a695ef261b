import type { CompileOptions } from "../language.ts";

/** What a backtick is: a character literal, or the extension call. */
export const BACKTICKS = ["char", "ext"] as const;
export type Backtick = (typeof BACKTICKS)[number];

export interface StableOptions extends CompileOptions {
  /** It holds in code blocks too. By default the text decides. */
  readonly backtick?: Backtick;
  /** False leaves to run time what the compiler would work out. */
  readonly dataFlow?: boolean;
}
