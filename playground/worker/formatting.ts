import { LANGUAGES, type LanguageName } from "../../src/languages/languages.ts";
import { memoryModules } from "../../src/languages/memory-modules.ts";
import { Fault } from "../../src/source/diagnostic.ts";
import type { Text } from "../model/draft.ts";
import { type Change, sourceOf } from "./compiling.ts";

export function canFormat(language: LanguageName): boolean {
  return LANGUAGES[language].tools.format !== undefined;
}

/** Gives the changes that `fabris fmt` would make, or why there can be none. */
export function format(text: Text): readonly Change[] | string {
  const { title, tools } = LANGUAGES[text.language];
  if (!tools.format) return `${title} has no formatter.`;
  const source = sourceOf(text);
  try {
    const edits = tools.format(source, { modules: memoryModules(source, {}) });
    return edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return `The program cannot be formatted yet. Line ${error.line}: ${error.message}.`;
  }
}
