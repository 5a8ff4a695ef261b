import { LiveFabris } from "../../languages/fabris/tools/live.ts";
import type { CompileOptions } from "../../languages/language.ts";
import type { LanguageName } from "../../languages/names.ts";
import { LiveSabr } from "../../languages/sabr/tools/live.ts";
import { LiveStable } from "../../languages/stable/tools/live.ts";
import type { LiveLanguage, Purpose } from "./live-language.ts";

export const LIVE_LANGUAGES: Readonly<
  Record<LanguageName, new (options: CompileOptions, purpose: Purpose) => LiveLanguage>
> = {
  fabris: LiveFabris,
  sabr: LiveSabr,
  stable: LiveStable,
};
