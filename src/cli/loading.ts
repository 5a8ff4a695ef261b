import type { Program } from "../bytecode/program.ts";
import type { CompileOptions, LanguageFlag } from "../languages/language.ts";
import { LANGUAGE_NAMES, LANGUAGES, type LanguageName, languageOfFile } from "../languages/languages.ts";
import { readNamedFile, sourceOf, surroundingsOf } from "../node/sources.ts";
import { withinLimits } from "../source/growth.ts";
import type { Source } from "../source/source.ts";
import type { Language } from "../tools/toolkit.ts";
import { isBytecodeFile, loadBytecode } from "./bytecode-files.ts";
import { echoWithin, limitsOf, type RunFlags } from "./execution/options.ts";
import type { Flag, Flags } from "./flags.ts";

/** A language's own flags. */
export function flagsOf({ title, flags = {} }: Language): Record<never, LanguageFlag> {
  return Object.fromEntries(
    Object.entries(flags).map(([name, flag]) => [name, { ...flag, help: `${title}: ${flag.help}` }]),
  );
}

const OWN_FLAGS = Object.values(LANGUAGES).flatMap((language) => Object.entries<LanguageFlag>(flagsOf(language)));

export const LANG_FLAG = {
  value: "NAME",
  choices: LANGUAGE_NAMES,
  help: "The language, where the file's extension does not tell",
} satisfies Flag;

/** The flags of every command that compiles. */
export const COMPILE_FLAGS = { lang: LANG_FLAG, ...Object.fromEntries(OWN_FLAGS) };

/** Those that the checker, the debugger and the REPL take. */
export const TOOL_FLAGS = {
  lang: LANG_FLAG,
  ...Object.fromEntries(OWN_FLAGS.filter(([, flag]) => flag.changesMeaning)),
};

export type CompileFlags = Flags<string>;

export function languageFor(path: string, flags: CompileFlags): Language {
  return LANGUAGES[(flags.lang as LanguageName | undefined) ?? languageOfFile(path)];
}

/** The languages whose files a command seeks in a folder. */
export function languagesFor(flags: CompileFlags): Language[] {
  return flags.lang ? [LANGUAGES[flags.lang as LanguageName]] : Object.values(LANGUAGES);
}

export function compileOptionsFor(source: Source, flags: CompileFlags): CompileOptions {
  const given = OWN_FLAGS.filter(([name]) => flags[name] !== undefined);
  const own = given.map(([name, { value }]) => [name, value ? flags[name] : true]);
  return { ...surroundingsOf(source), ...Object.fromEntries(own) };
}

export function compileSource(source: Source, flags: CompileFlags & RunFlags): Program {
  const language = languageFor(source.name, flags);
  const limits = limitsOf(flags);
  const options = { ...compileOptionsFor(source, flags), echo: echoWithin(limits) };
  return withinLimits(limits, source, () => language.compile(source, options));
}

/** From source, or from a bytecode file. */
export function loadProgram(path: string, flags: CompileFlags & RunFlags): Program {
  const bytes = readNamedFile(path);
  return isBytecodeFile(path, bytes) ? loadBytecode(path, bytes) : compileSource(sourceOf(path, bytes), flags);
}
