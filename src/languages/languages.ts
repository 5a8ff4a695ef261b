// The one list of languages. Each bundle keeps only the parts of them that it needs: see scripts/language-parts.mjs.

import { fabris } from "./fabris/fabris.ts";
import type { Description } from "./language.ts";
import { sabr } from "./sabr/sabr.ts";
import { stable } from "./stable/stable.ts";

export const LANGUAGES = { fabris, sabr, stable };

export type LanguageName = keyof typeof LANGUAGES;

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as LanguageName[];

export const DEFAULT_LANGUAGE = "fabris" satisfies LanguageName;

/** By the file's extension, and the default if that says nothing. */
export function languageOfFile(path: string): LanguageName {
  const lowerCase = path.toLowerCase();
  const fits = (name: LanguageName): boolean => LANGUAGES[name].extensions.some((end) => lowerCase.endsWith(end));
  return LANGUAGE_NAMES.find(fits) ?? DEFAULT_LANGUAGE;
}

/** For a message: "Fabris, Sabr and STABLE". */
export function titlesOf(languages: readonly Description[]): string {
  const titles = languages.map(({ title }) => title);
  return [titles.slice(0, -1).join(", "), titles.at(-1)].filter(Boolean).join(" and ");
}
