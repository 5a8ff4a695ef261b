// node warm-up.cjs BUNDLE CACHE
// Runs small programs, so that V8 compiles the functions that every run needs, and saves its code cache. It is shipped
// beside the bundles, since each version of Node needs a cache of its own.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { loadBundle } from "../src/cli/start-up/cached-bundle.ts";
import { encodeCodeCache } from "../src/cli/start-up/code-cache.ts";
import { LANGUAGE_NAMES } from "../src/languages/languages.ts";

function samplesOf(language) {
  const folder = `samples/${language}`;
  return existsSync(folder) ? readdirSync(folder).map((file) => `${folder}/${file}`) : [];
}

async function warmUp(name, cachePath) {
  process.chdir(__dirname);
  // The cache would mark what this run makes hot, and every start would then compile that to machine code.
  setFlagsFromString("--no-sparkplug");
  const { main, script } = loadBundle(__dirname, name);
  for (const path of (name === "any" ? LANGUAGE_NAMES : [name]).flatMap(samplesOf)) {
    process.exitCode ||= await main("fabris", [path]);
  }
  // A cache is tied to V8's flags, so they must end as they are at the start of a process.
  setFlagsFromString("--sparkplug");
  // A reader refuses the file until all of it is there.
  writeFileSync(cachePath, encodeCodeCache(script.createCachedData()));
}

warmUp(process.argv[2], resolve(process.argv[3]));
