import { LANGUAGE_NAMES, type LanguageName } from "../../src/languages/languages.ts";

/** A program with all that a run of it needs. */
export interface Draft {
  readonly language: LanguageName;
  readonly source: string;
  readonly stdin: string;
  /** As it is typed: one line, which `splitArguments` takes apart. */
  readonly args: string;
}

/** As much of a draft as it takes to compile it. */
export type Text = Pick<Draft, "language" | "source">;

/** For data from outside. Fields that it does not know are dropped. */
export function asDraft(value: unknown): Draft | undefined {
  const { language, source, stdin = "", args = "" } = Object(value) as Record<string, unknown>;
  const name = LANGUAGE_NAMES.find((known) => known === language);
  if (!name || typeof source !== "string" || typeof stdin !== "string" || typeof args !== "string") return undefined;
  return { language: name, source, stdin, args };
}

/** White space separates arguments, except between a pair of quotes of either kind. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
