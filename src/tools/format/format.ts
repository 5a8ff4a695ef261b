import { formatFabris } from "../../languages/fabris/tools/format.ts";
import type { CompileOptions } from "../../languages/language.ts";
import type { LanguageName } from "../../languages/names.ts";
import { formatSabr } from "../../languages/sabr/tools/format.ts";
import type { Source } from "../../source/source.ts";
import type { Edit } from "./layout.ts";

/** Gives the edits in order, none of which holds a line break. Throws a `Fault` for a text that does not parse. */
export type Formatter = (source: Source, options: CompileOptions) => Edit[];

/** STABLE has none: its brackets need not nest, and its comments are code that is skipped. */
export const FORMATTERS: Readonly<Partial<Record<LanguageName, Formatter>>> = {
  fabris: formatFabris,
  sabr: formatSabr,
};
