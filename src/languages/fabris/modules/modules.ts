// The modules of the library. Each definition in one starts a line, and `---` comments above it make it public.
import { lazily } from "../../../source/lazily.ts";
import type { Source, Span } from "../../../source/source.ts";
import type { Entry } from "../words/word.ts";
import array from "./array.fabris?raw";
import { CORE } from "./core.ts";
import io from "./io.fabris?raw";
import math from "./math.fabris?raw";
import memory from "./memory.fabris?raw";
import random from "./random.fabris?raw";
import string from "./string.fabris?raw";
import table from "./table.fabris?raw";

/** What a module's comments say of one of its public words. Its category is the module's name. */
export interface LibraryWord extends Entry {
  readonly isMacro: boolean;
}

interface Contents {
  /** The text of each definition, public or not. */
  readonly places: ReadonlyMap<string, Span>;
  readonly words: ReadonlyMap<string, LibraryWord>;
  /** The names of the modules that it uses. */
  readonly uses: readonly string[];
}

export interface LibraryModule {
  readonly source: Source;
  readonly contents: () => Contents;
}

const HEADING = /^((?:--- .*\n)*)(use|def|macro|0 var) (\S+)(?:[^(\n]*\((.*?)\))?/gm;

function contentsOf(category: string, source: Source): Contents {
  const [places, words, uses] = [new Map<string, Span>(), new Map<string, LibraryWord>(), [] as string[]];
  const headings = [...source.text.matchAll(HEADING)];
  for (const [at, { 1: comment, 2: definer, 3: name, 4: effect, index: start }] of headings.entries()) {
    if (definer === "use") uses.push(name);
    else places.set(name, { source, start, end: headings[at + 1]?.index ?? source.text.length });
    if (!comment) continue;
    const about = comment.replaceAll("--- ", "").replaceAll("\n", " ").trim();
    words.set(name, { name, effect, category, tier: "addition", about, isMacro: definer === "macro" });
  }
  return { places, words, uses };
}

export const LIBRARY_MODULES: ReadonlyMap<string, LibraryModule> = new Map(
  Object.entries({ io, string, memory, array, table, random, math }).map(([name, text]) => {
    const source = { name: `<${name}>`, text };
    return [name, { source, contents: lazily(() => contentsOf(name, source)) }];
  }),
);

export const BUILTIN_MODULE_NAMES: readonly string[] = ["core", ...LIBRARY_MODULES.keys()];

export function isBundled(source: Source): boolean {
  return source === CORE || [...LIBRARY_MODULES.values()].some((module) => module.source === source);
}

/** Every public word of every module. The reference, the editors, `:help` and the hints all come from this. */
export const libraryWords = lazily(
  (): ReadonlyMap<string, LibraryWord> =>
    new Map([...LIBRARY_MODULES.values()].flatMap(({ contents }) => [...contents().words])),
);
