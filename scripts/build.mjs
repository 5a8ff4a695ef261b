// Bundles src/ into dist/.

import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildPlayground } from "./build-playground.mjs";
import { DESCRIPTIONS_ONLY, languageNames, languageParts } from "./language-parts.mjs";
import { notices } from "./notices.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { bin, version } = JSON.parse(readFileSync("package.json", "utf8"));

function bundle(options) {
  return build({
    bundle: true,
    platform: "node",
    target: "node20",
    logLevel: "warning",
    ...options,
    loader: { ".fabris": "text", ".sabrc": "text", ".stable": "text", ...options.loader },
    define: { PACKAGE_VERSION: JSON.stringify(version), ...options.define },
  });
}

/** See src/cli/start-up/cached-bundle.ts. */
const RUNNERS = [...(await languageNames()), "any"];

function plainEntry(language) {
  const contents = `import { plainRunner } from "./cli/bundles/one-language.ts";
    import { LANGUAGES } from "./languages/languages.ts";
    export const main = plainRunner(LANGUAGES.${language});`;
  return { contents, resolveDir: "src" };
}

/** Its text is read at each start, even with a cache, so it is small and plain ASCII. */
async function bundleRunner(name) {
  const { outputFiles } = await bundle({
    ...(name === "any" ? { entryPoints: ["src/cli/bundles/all-languages.ts"] } : { stdin: plainEntry(name) }),
    plugins: [languageParts({ frontEnds: name === "any" ? "lazy" : name, tools: "none" })],
    inject: ["src/cli/start-up/text-coding.ts"],
    format: "cjs",
    minify: true,
    write: false,
  });
  // esbuild escapes all but the characters in regular expressions.
  const escaped = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  mkdirSync("dist/run", { recursive: true });
  writeFileSync(`dist/run/${name}.js`, `(function (module, require) {${escaped}})`);
}

async function bundleTools() {
  const { metafile } = await bundle({
    entryPoints: ["src/cli/bundles/subcommands.ts"],
    outdir: "dist/tools",
    format: "esm",
    splitting: true,
    banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
    metafile: true,
  });
  writeFileSync("dist/tools/licences.txt", notices(metafile));
}

/** A cache is read by a process with no flags, so a process with none makes it. */
async function makeCodeCache() {
  const outfile = "dist/run/warm-up.cjs";
  await bundle({ entryPoints: ["scripts/warm-up.mjs"], outfile, plugins: [DESCRIPTIONS_ONLY], format: "cjs" });
  for (const name of RUNNERS) {
    const samples = `src/languages/${name}/warm-up`;
    if (existsSync(samples)) cpSync(samples, `dist/run/samples/${name}`, { recursive: true });
  }
  for (const name of RUNNERS) {
    const options = { env: { ...process.env, NODE_OPTIONS: "" }, stdio: ["ignore", "ignore", "inherit"] };
    const { status } = spawnSync(process.execPath, [outfile, name, `dist/run/${name}.cache`], options);
    // A cache only saves time, and making one leans on V8's flags, which a later Node may treat differently.
    if (status !== 0) console.warn(`warning: the code cache of the bundle "${name}" could not be made`);
  }
}

/** Only these modules' declarations are published, so they must not mention any other. */
const PUBLIC_MODULES = ["index", "library/types", "library/word-types", "library/check-types", "library/fault"];

function declareTypes() {
  const tsc = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
  const flags = ["--ignoreConfig", "--noCheck", "--noResolve", "--declaration", "--emitDeclarationOnly"];
  const sources = PUBLIC_MODULES.map((name) => `src/${name}.ts`);
  execFileSync(process.execPath, [tsc, ...flags, "--outDir", "dist/types", "--rootDir", "src", ...sources], {
    stdio: "inherit",
  });
  for (const path of PUBLIC_MODULES.map((name) => `dist/types/${name}.d.ts`)) {
    writeFileSync(path, readFileSync(path, "utf8").replaceAll('.ts";', '.js";'));
  }
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  // For the neutral platform, an import of one of Node's modules fails the build.
  bundle({
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
    platform: "neutral",
    target: "es2022",
    plugins: [languageParts({ frontEnds: "all", tools: "checker" })],
  }),
  ...RUNNERS.map(bundleRunner),
  buildPlayground(bundle),
  bundleTools(),
  ...Object.entries(bin).map(async ([name, outfile]) => {
    const define = { COMMAND_NAME: JSON.stringify(name) };
    await bundle({
      entryPoints: ["src/cli/start-up/launcher.ts"],
      outfile,
      format: "cjs",
      define,
      plugins: [DESCRIPTIONS_ONLY],
      minify: true,
      banner: { js: "#!/usr/bin/env node" },
    });
    chmodSync(outfile, 0o755);
  }),
]);
declareTypes();
await makeCodeCache();
