import { closeSync, openSync, readFileSync } from "node:fs";
import { Script } from "node:vm";
import type { LanguageName } from "../../languages/languages.ts";
import { readCodeCache } from "./code-cache.ts";

/** A language's name stands for the bundle of its plain runs. `any` takes all options, and bytecode. */
export type BundleName = LanguageName | "any";

/** It gives no status if the call is one for the bundle `any`. */
type Main = (command: string, args: readonly string[]) => Promise<number | undefined>;

const LONGEST_WARM_UP_MS = 10_000;

/** Without a cache, V8 compiles the source. */
export function loadBundle(folder: string, name: BundleName, cachedData?: Buffer): { main: Main; script: Script } {
  const filename = `${folder}/${name}.js`;
  // The build leaves a function expression in plain ASCII, which is the quickest to read.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const module = { exports: {} as { main: Main } };
  script.runInThisContext()(module, require);
  return { main: module.exports.main, script };
}

/** It is tried once: the empty file is made first, and stays if the rest fails. */
function makeCache(folder: string, name: BundleName, path: string): void {
  if (process.versions.bun || process.versions.deno) return;
  try {
    closeSync(openSync(path, "wx"));
  } catch {
    return;
  }
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const env = { ...process.env, NODE_OPTIONS: "" };
  spawnSync(process.execPath, [`${folder}/warm-up.cjs`, name, path], {
    env,
    stdio: "ignore",
    timeout: LONGEST_WARM_UP_MS,
  });
}

/** The build's cache fits only the Node that made it. Any other gets one of its own, after its first run. */
export async function runBundle(folder: string, name: BundleName, ...call: Parameters<Main>): ReturnType<Main> {
  const ownPath = `${folder}/${name}.${process.version}-${process.platform}-${process.arch}.cache`;
  const cache = readCodeCache(`${folder}/${name}.cache`) ?? readCodeCache(ownPath);
  const status = await loadBundle(folder, name, cache).main(...call);
  if (!cache && status === 0) makeCache(folder, name, ownPath);
  return status;
}
