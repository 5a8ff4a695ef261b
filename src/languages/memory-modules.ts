import { decodeSource } from "../source/decode.ts";
import { normalisePath } from "../source/paths.ts";
import type { Source } from "../source/source.ts";
import type { Modules } from "./language.ts";

/** Modules whose texts are given by path. The root is also the search path. */
export function memoryModules(main: Source, texts: Readonly<Record<string, string | Uint8Array>>): Modules {
  const contents = new Map(Object.entries(texts).map(([path, text]) => [normalisePath(path), text]));
  const sources = new Map([[normalisePath(main.name), main]]);
  const find = (path: string): Source | undefined => {
    const name = normalisePath(path);
    const content = contents.get(name);
    if (!sources.has(name) && content !== undefined) sources.set(name, decodeSource(name, content));
    return sources.get(name);
  };
  return { beside: (path, from) => find(`${from.name}/../${path}`), onSearchPath: find };
}
