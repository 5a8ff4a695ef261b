// Checks each set of options, and fills in its defaults.

import { DEFAULT_ENGINE, ENGINE_NAMES } from "../engines/engines.ts";
import { DEFAULT_LANGUAGE, LANGUAGE_NAMES, LANGUAGES } from "../languages/languages.ts";
import { EXCHANGE_CELLS } from "../runtime/limits.ts";
import { asArray, asChoice, asContent, asCount, asFunction, asObject, asString, mismatch } from "./arguments.ts";
import type { CompileOptions, HostWord, Language, Limits, StartOptions } from "./types.ts";

export const COMPILE_KEYS = ["language", "engine", "file", "modules", "words", "keep", "limits"];
export const START_KEYS = ["args", "stdin", "onStdout", "onStderr", "limits"];
export const RUN_KEYS = [...new Set([...COMPILE_KEYS, ...START_KEYS])];

const LIMIT_KEYS = ["fuel", "timeoutMs", "memoryBytes", "outputBytes"];

/** An infinite limit lifts the default. */
function limitsOf(limits: Limits = {}, defaults?: Limits): Limits {
  const checked: Record<string, number | undefined> = { ...defaults };
  for (const [key, value] of Object.entries(asObject("limits", limits, LIMIT_KEYS))) {
    if (value === undefined) continue;
    if (typeof value !== "number") throw mismatch(`limits.${key}`, "a number", value);
    if (!(value >= 0)) throw mismatch(`limits.${key}`, "0 or more", value, RangeError);
    const isUncounted = value === Number.POSITIVE_INFINITY && key !== "memoryBytes";
    checked[key] = isUncounted ? undefined : key === "timeoutMs" ? value : Math.floor(value);
  }
  return checked;
}

function checkWord<L extends Language>([key, word]: [string, HostWord<L>]): [string, HostWord<L>] {
  const name = `words.${key}`;
  const { inputs, outputs, run } = asObject(name, word);
  const checked = {
    inputs: asCount(`${name}.inputs`, inputs, EXCHANGE_CELLS),
    outputs: asCount(`${name}.outputs`, outputs, EXCHANGE_CELLS),
    run: asFunction(`${name}.run`, run),
  };
  return [key, checked];
}

export function compileSettings<L extends Language>(options: CompileOptions<L>) {
  const { engine = DEFAULT_ENGINE, modules = {}, words = {}, keep = false } = options;
  const language = asChoice("language", options.language ?? DEFAULT_LANGUAGE, LANGUAGE_NAMES);
  for (const [path, text] of Object.entries(asObject("modules", modules))) asContent(`the module ${path}`, text);
  const wordList = Object.entries(asObject("words", words)).map(checkWord);
  if (!LANGUAGES[language].hasNames && wordList.length + Object.keys(modules).length > 0) {
    throw new TypeError(`${LANGUAGES[language].title} has no names, so it takes neither words nor modules`);
  }
  if (typeof keep !== "boolean") throw mismatch("keep", "true or false", keep);
  if (keep && !LANGUAGES[language].flags?.keep) throw new TypeError(`${LANGUAGES[language].title} has no keep mode`);
  return {
    language,
    keep,
    engine: asChoice("engine", engine, ENGINE_NAMES),
    file: asString("file", options.file ?? `main${LANGUAGES[language].extensions[0]}`),
    modules,
    words: new Map(wordList),
    limits: limitsOf(options.limits),
  };
}

export type CompileSettings<L extends Language> = ReturnType<typeof compileSettings<L>>;

export function startSettings({ args = [], stdin = "", onStdout, onStderr, limits }: StartOptions, defaults: Limits) {
  return {
    args: Array.from(asArray("args", args), (arg, index) => asString(`args[${index}]`, arg)),
    stdin: typeof stdin === "function" ? stdin : asContent("stdin", stdin),
    onStdout: onStdout === undefined ? undefined : asFunction("onStdout", onStdout),
    onStderr: onStderr === undefined ? undefined : asFunction("onStderr", onStderr),
    limits: limitsOf(limits, defaults),
  };
}

export type StartSettings = ReturnType<typeof startSettings>;
