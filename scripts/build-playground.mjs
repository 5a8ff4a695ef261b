// Bundles playground/ into a static folder.

import { copyFileSync, writeFileSync } from "node:fs";
import { DESCRIPTIONS_ONLY } from "./language-parts.mjs";
import { notices } from "./notices.mjs";

const FOLDER = "dist/playground";

export async function buildPlayground(bundle) {
  const common = {
    outdir: FOLDER,
    assetNames: "[name]",
    loader: { ".woff2": "file" },
    banner: { js: "/*! Licences: licences.txt */" },
    format: "iife",
    platform: "browser",
    target: "es2023",
    minify: true,
    metafile: true,
  };
  const page = { main: "playground/main.ts", style: "playground/styles/style.css" };
  const [{ metafile }] = await Promise.all([
    bundle({ ...common, entryPoints: page, plugins: [DESCRIPTIONS_ONLY] }),
    bundle({ ...common, entryPoints: ["playground/worker/worker.ts"] }),
  ]);
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`playground/${name}`, `${FOLDER}/${name}`);
  writeFileSync(`${FOLDER}/licences.txt`, notices(metafile));
}
