import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import type { LanguageName } from "../../languages/languages.ts";
import { readCodeCache } from "./code-cache.ts";

/** A language's name stands for the bundle of its plain runs. `any` takes all options, and bytecode. */
export type BundleName = LanguageName | "any";

interface Bundle {
  main(command: string, args: readonly string[]): Promise<number | undefined>;
  readonly script: Script;
}

/** The bundle's path, less `.js`. With `.cache`, it holds the compiled functions that a run needs. */
export function stemOf(dist: string, name: BundleName): string {
  return `${dist}/run/${name}`;
}

/** Without a cache that fits, V8 compiles the source. */
export function loadBundle(dist: string, name: BundleName): Bundle {
  const stem = stemOf(dist, name);
  // The build leaves a function expression in plain ASCII, which is the quickest to read.
  const text = readFileSync(`${stem}.js`, "latin1");
  const script = new Script(text, { filename: `${stem}.js`, cachedData: readCodeCache(`${stem}.cache`) });
  const module = { exports: {} as Pick<Bundle, "main"> };
  script.runInThisContext()(module, require);
  return { main: module.exports.main, script };
}
