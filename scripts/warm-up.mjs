// Runs small programs, so that V8 compiles the functions that every run needs, and saves its code cache.

import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { loadBundle, stemOf } from "../src/cli/start-up/cached-bundle.ts";
import { encodeCodeCache } from "../src/cli/start-up/code-cache.ts";
import { LANGUAGE_NAMES } from "../src/languages/languages.ts";

/** A language needs one with loops and calls, for the optimiser, and one with neither, which goes to the interpreter. */
function samplesOf(language) {
  const folder = `src/languages/${language}/warm-up`;
  return existsSync(folder) ? readdirSync(folder).map((file) => `${folder}/${file}`) : [];
}

async function warmUp(name) {
  // The cache would mark what this run makes hot, and every start would then compile that to machine code.
  setFlagsFromString("--no-sparkplug");
  const { main, script } = loadBundle("dist", name);
  for (const path of (name === "any" ? LANGUAGE_NAMES : [name]).flatMap(samplesOf)) {
    process.exitCode ||= await main("fabris", [path]);
  }
  // A cache is tied to V8's flags, so they must end as they are at the start of a process.
  setFlagsFromString("--sparkplug");
  writeFileSync(`${stemOf("dist", name)}.cache`, encodeCodeCache(script.createCachedData()));
}

warmUp(process.argv[2]);
