// What the library costs its embedder, beside two other sandboxes that run in WebAssembly.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { SANDBOXES } from "../embedding/sandboxes.mjs";
import { execute } from "../measure.mjs";
import { figure, multiple, showProgress, table, target } from "../report.mjs";

const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function minified(path) {
  const options = {
    bundle: true,
    minify: true,
    format: "esm",
    external: ["url", "module", "fs", "path", "crypto", "child_process"],
  };
  return buildSync({ ...options, entryPoints: [pathOf(path)], write: false, logLevel: "error" }).outputFiles[0]
    .contents;
}

function measure([name, { scripts, binaries }], { runs = 5, cpu }) {
  showProgress(`embedding: ${name}`);
  const files = [...scripts.map(minified), ...binaries.map((path) => readFileSync(pathOf(path)))];
  const total = (sizeOf) => files.reduce((sum, file) => sum + sizeOf(file), 0) / 1000;
  const command = [process.execPath, pathOf("bench/embedding/probe.mjs"), name, String(runs), cpu ? "cpu" : "elapsed"];
  return {
    name,
    minified: total((file) => file.length),
    gzipped: total((file) => gzipSync(file, { level: 9 }).length),
    ...JSON.parse(execute({ command }).report),
  };
}

const ROWS = {
  "Size, minified": ({ minified }) => `${figure(minified)} kB`,
  "Size, minified and gzipped": ({ gzipped }) => `${figure(gzipped)} kB`,
  "A new small script, under limits": ({ newScript }) => `${figure(newScript / 1000)} µs`,
  "The same beside a heap of 200 MB": ({ besideHeap }) => `${figure(besideHeap / 1000)} µs`,
  "Starting a machine, and one call": ({ start }) => `${figure(start / 1000)} µs`,
  "A call from JavaScript": ({ callIn }) => `${figure(callIn)} ns`,
  "A call to JavaScript": ({ callOut }) => `${figure(callOut)} ns`,
  "A round of a small loop": ({ round }) => `${figure(round)} ns`,
  "The same under a limit, as a multiple": ({ round, meteredRound }) => `${figure(meteredRound / round)}×`,
};

/** How many runs in a row and how many live machines work, in Node and in Chromium if there is one. */
function capacities() {
  showProgress("embedding: capacity");
  const { report } = execute({ command: [process.execPath, pathOf("bench/embedding/capacity.mjs")] });
  return Object.entries(JSON.parse(report));
}

function cheapest(goal, key, [ours, ...others]) {
  const best = Math.min(...others.map((other) => other[key]));
  return target(goal, `${multiple(ours[key] / best)} the cheaper`, ours[key] <= best);
}

export function embedding(options) {
  const results = Object.entries(SANDBOXES).map((sandbox) => measure(sandbox, options));
  const [ours, wasmoon] = results;
  const rows = Object.entries(ROWS).map(([label, show]) => [label, ...results.map(show)]);
  const sizes = `${figure(ours.gzipped)} kB against ${figure(wasmoon.gzipped)} kB`;
  const hosts = capacities().map(([host, { runs, machines }]) => [host, String(runs), String(machines)]);
  return {
    tables: [
      table([["Cost", ...results.map(({ name }) => name)], ...rows]),
      table([["Host", "Runs in a row that work, of 100,000", "Live machines that fit"], ...hosts]),
    ],
    targets: [
      target("Smaller than wasmoon, gzipped", sizes, ours.gzipped < wasmoon.gzipped),
      cheapest("A new script costs no more than in either", "newScript", results),
      cheapest("The same beside a large heap", "besideHeap", results),
    ],
  };
}
