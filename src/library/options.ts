// Checks each set of options, and fills in its defaults.
import { DEFAULT_ENGINE, ENGINE_NAMES } from "../engines/engines.ts";
import type { Description } from "../languages/language.ts";
import { DEFAULT_LANGUAGE, LANGUAGE_NAMES, LANGUAGES } from "../languages/languages.ts";
import type { RunOptions } from "../machine/machine.ts";
import { CALL_DEPTH, EXCHANGE_CELLS, STACK_CELLS } from "../runtime/limits.ts";
import {
  asArray,
  asBoolean,
  asChoice,
  asContent,
  asCount,
  asFunction,
  asObject,
  asString,
  isAsyncIterable,
  mismatch,
} from "./arguments.ts";
import type {
  AsyncCallOptions,
  AsyncStartOptions,
  CompileOptions,
  Content,
  Language,
  Limits,
  Shape,
  Signature,
} from "./types.ts";
import { countCells, takesMemory, VALUE_TYPES } from "./values.ts";

const COMPILE_KEYS = ["language", "engine", "file", "modules", "words", "keep", "limits"];
const START_KEYS = ["args", "stdin", "onStdout", "onStderr", "files", "context", "limits"];
const RUN_KEYS = [...new Set([...COMPILE_KEYS, ...START_KEYS])];

export const KEYS = {
  compile: COMPILE_KEYS,
  start: START_KEYS,
  startAsync: [...START_KEYS, "signal"],
  run: RUN_KEYS,
  runAsync: [...RUN_KEYS, "signal"],
  call: ["limits"],
  callAsync: ["limits", "signal"],
};

/** These shape a machine's memory, so one call cannot have others. */
const FIXED_LIMITS = ["memoryBytes", "stackCells", "callDepth"] as const;
const LIMIT_KEYS = ["fuel", "timeoutMs", "outputBytes", ...FIXED_LIMITS];

const CAPACITIES: Readonly<Record<string, number | undefined>> = { stackCells: STACK_CELLS, callDepth: CALL_DEPTH };

/** An infinite limit lifts the default, and so does one past the machine's capacity. */
function limitsOf(limits: Limits = {}, defaults?: Limits): Limits {
  const checked: Record<string, number | undefined> = { ...defaults };
  for (const [key, value] of Object.entries(asObject("limits", limits, LIMIT_KEYS))) {
    if (value === undefined) continue;
    if (typeof value !== "number") throw mismatch(`limits.${key}`, "a number", value);
    if (!(value >= 0)) throw mismatch(`limits.${key}`, "0 or more", value, RangeError);
    const isUncounted = key !== "memoryBytes" && value > (CAPACITIES[key] ?? Number.MAX_VALUE);
    checked[key] = isUncounted ? undefined : key === "timeoutMs" ? value : Math.floor(value);
  }
  return checked;
}

function shapeOf(name: string, shape: unknown, language: Description): Shape {
  if (!Array.isArray(shape)) return asCount(name, shape, EXCHANGE_CELLS);
  const types = Array.from(shape, (type, at) => asChoice(`${name}[${at}]`, type, VALUE_TYPES));
  if (!language.strings && takesMemory(types)) throw new TypeError(`${language.title} has no strings and no heap`);
  asCount(`the number of cells in ${name}`, countCells(types, language), EXCHANGE_CELLS);
  return types;
}

export function signatureOf(name: string, signature: Signature, language: Description) {
  const inputShape = shapeOf(`${name}.inputs`, signature.inputs, language);
  const outputShape = shapeOf(`${name}.outputs`, signature.outputs, language);
  return {
    inputShape,
    outputShape,
    inputs: countCells(inputShape, language),
    outputs: countCells(outputShape, language),
    isAsync: asBoolean(`${name}.async`, signature.async ?? false),
  };
}

function wordSettings(key: string, word: Signature & { readonly run: unknown }, language: Description) {
  const name = `words.${key}`;
  const signature = signatureOf(name, asObject(name, word), language);
  return { run: asFunction(`${name}.run`, word.run) as (...inputs: unknown[]) => unknown, ...signature };
}

export type WordSettings = ReturnType<typeof wordSettings>;

function contentsOf(name: "module" | "file", contents: Readonly<Record<string, Content>>): typeof contents {
  for (const [path, text] of Object.entries(asObject(`${name}s`, contents))) asContent(`the ${name} ${path}`, text);
  return contents;
}

/** Bytecode names its own language. */
export function compileSettings<L extends Language>(options: CompileOptions<L>, languageOfBytecode?: string) {
  const { engine = DEFAULT_ENGINE, modules = {}, words = {}, keep = false } = options;
  const name = asChoice("language", options.language ?? languageOfBytecode ?? DEFAULT_LANGUAGE, LANGUAGE_NAMES);
  if (name !== (languageOfBytecode ?? name))
    throw mismatch("language", `that of the bytecode, ${languageOfBytecode}`, name, RangeError);
  const language = LANGUAGES[name];
  const wordList = Object.entries(asObject("words", words));
  if (Object.keys(contentsOf("module", modules)).length + wordList.length > 0 && !language.hasNames) {
    throw new TypeError(`${language.title} has no names, so it takes neither words nor modules`);
  }
  if (asBoolean("keep", keep) && !language.flags?.keep) throw new TypeError(`${language.title} has no keep mode`);
  return {
    language: name,
    keep,
    engine: asChoice("engine", engine, ENGINE_NAMES),
    file: asString("file", options.file ?? `main${language.extensions[0]}`),
    modules,
    words: new Map(wordList.map(([key, word]) => [key, wordSettings(key, word, language)])),
    limits: limitsOf(options.limits),
  };
}

export type CompileSettings = ReturnType<typeof compileSettings>;

function signalOf(signal?: AbortSignal): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw mismatch("signal", "an AbortSignal", signal);
}

export function startSettings(options: AsyncStartOptions, defaults: Limits) {
  const { args = [], stdin = "", onStdout, onStderr, files, context, signal, limits } = options;
  return {
    args: Array.from(asArray("args", args), (arg, index) => asString(`args[${index}]`, arg)),
    stdin: typeof stdin === "function" || isAsyncIterable(stdin) ? stdin : asContent("stdin", stdin),
    onStdout: onStdout === undefined ? undefined : asFunction("onStdout", onStdout),
    onStderr: onStderr === undefined ? undefined : asFunction("onStderr", onStderr),
    files: files === undefined ? undefined : contentsOf("file", files),
    context,
    signal: signalOf(signal),
    limits: limitsOf(limits, defaults),
  };
}

export type StartSettings = ReturnType<typeof startSettings>;

export function callSettings(options: AsyncCallOptions, defaults: Limits, canWait: boolean): RunOptions {
  const name = canWait ? "callAsync" : "call";
  const limits = limitsOf(asObject(`the options of ${name}`, options, KEYS[name]).limits, defaults);
  const changed = FIXED_LIMITS.find((key) => limits[key] !== defaults[key]);
  if (changed) throw new RangeError(`limits.${changed} is fixed when the machine starts, and a call cannot change it`);
  return { limits, canWait, signal: signalOf(options.signal) };
}
