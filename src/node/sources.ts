import { readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import type { CompileOptions, Modules } from "../languages/language.ts";
import { BUFFER_BYTES } from "../runtime/layout.ts";
import { STDOUT } from "../runtime/output.ts";
import { decodeSource, MOST_SOURCE_BYTES } from "../source/decode.ts";
import type { Source } from "../source/source.ts";
import { CallError, fileError } from "./call-error.ts";
import { readInput, writeStream } from "./descriptors.ts";

export const STANDARD_INPUT = "-";

function readAllInput(): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let total = 0; total <= MOST_SOURCE_BYTES; ) {
    const part = new Uint8Array(BUFFER_BYTES);
    const count = readInput(part);
    if (count === 0) return Buffer.concat(parts);
    parts.push(part.slice(0, count));
    total += count;
  }
  throw new CallError("the program on standard input is too long");
}

/** The bytes of a file that the user has named, or of standard input. */
export function readNamedFile(path: string): Uint8Array {
  try {
    return path === STANDARD_INPUT ? readAllInput() : readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function sourceOf(path: string, bytes = readNamedFile(path)): Source {
  return decodeSource(path === STANDARD_INPUT ? "<stdin>" : path, bytes);
}

export function realFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync.native(path) : undefined;
  } catch {
    return undefined;
  }
}

/** What the commands give a compiler of the world. */
export function surroundingsOf(main: Source): CompileOptions {
  return { modules: fileModules(main), echo: (bytes) => writeStream(STDOUT, bytes) };
}

/** Modules on disk. */
export function fileModules(main: Source): Modules {
  const sources = new Map<string | undefined, Source>();
  return modulesFoundBy((path) => {
    const real = realFile(path);
    if (real === undefined) return undefined;
    if (sources.size === 0) sources.set(realFile(main.name), main);
    if (!sources.has(real)) sources.set(real, sourceOf(path));
    return sources.get(real);
  });
}

/** The search path is the folders in FABRIS_PATH. */
export function modulesFoundBy(find: (path: string) => Source | undefined): Modules {
  const inFolder = (folder: string, path: string): Source | undefined =>
    find(isAbsolute(path) ? path : join(folder, path));
  return {
    beside(path, { name }) {
      // A file that is reached through a symbolic link has its modules where it really lies.
      return inFolder(dirname(name), path) ?? inFolder(dirname(realFile(name) ?? name), path);
    },
    onSearchPath(path) {
      const folders = (process.env.FABRIS_PATH ?? "").split(delimiter).filter(Boolean);
      return folders.reduce<Source | undefined>((found, folder) => found ?? inFolder(folder, path), undefined);
    },
  };
}
