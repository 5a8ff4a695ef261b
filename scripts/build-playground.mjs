// Bundles playground/ into a static folder.

import { copyFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { DESCRIPTIONS_ONLY } from "./language-parts.mjs";
import { notices } from "./notices.mjs";

const FOLDER = "dist/playground";

/** What the page imports while it runs, from playground/lazy/. Each is a bundle that shares no state with the page's. */
const LAZY_ENTRIES = ["playground/lazy/terminal.ts", "playground/lazy/manual.ts"];

const leaveLazyImports = {
  name: "leave lazy imports",
  setup(build) {
    build.onResolve({ filter: /\/lazy\// }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path: `./${basename(path, ".ts")}.js`, external: true } : undefined,
    );
  },
};

export async function buildPlayground(bundle) {
  const common = {
    outdir: FOLDER,
    assetNames: "[name]",
    loader: { ".woff2": "file", ".md": "text" },
    banner: { js: "/*! Licences: licences.txt */" },
    format: "iife",
    platform: "browser",
    target: "es2023",
    minify: true,
    metafile: true,
  };
  const page = { main: "playground/main.ts", style: "playground/styles/style.css" };
  const builds = await Promise.all([
    bundle({ ...common, entryPoints: page, plugins: [leaveLazyImports, DESCRIPTIONS_ONLY] }),
    bundle({ ...common, entryPoints: ["playground/worker/worker.ts"] }),
    bundle({ ...common, entryPoints: LAZY_ENTRIES, format: "esm" }),
  ]);
  const inputs = Object.assign({}, ...builds.map(({ metafile }) => metafile.inputs));
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`playground/${name}`, `${FOLDER}/${name}`);
  writeFileSync(`${FOLDER}/licences.txt`, notices({ inputs }));
}
