// `npm run bench`. docs/performance.md explains the method.

import { parseArgs } from "node:util";
import { PAIRS, SHAPES } from "./cliffs.mjs";
import { RIVALS } from "./contestants.mjs";
import { BenchError, removeScratch } from "./measure.mjs";
import { describeMachine, writeReport } from "./page.mjs";
import { cliffs, shapes } from "./parts/cliffs.mjs";
import { editor } from "./parts/editor.mjs";
import { embedding } from "./parts/embedding.mjs";
import { engines } from "./parts/engines.mjs";
import { kernels } from "./parts/kernels.mjs";
import { modules } from "./parts/modules.mjs";
import { scaling } from "./parts/scaling.mjs";
import { shortRuns } from "./parts/short-runs.mjs";
import { startup } from "./parts/startup.mjs";
import { wholeRuns } from "./parts/whole-runs.mjs";
import { markdownOf, showProgress } from "./report.mjs";
import { KERNELS, WORKLOADS } from "./suite.mjs";

const PARTS = {
  whole: wholeRuns,
  short: shortRuns,
  cliffs,
  shapes,
  kernels,
  modules,
  engines,
  startup,
  scaling,
  embedding,
  editor,
};

/** What `--only` chooses from. */
const ITEMS = { whole: WORKLOADS, short: WORKLOADS, cliffs: PAIRS, shapes: SHAPES, kernels: KERNELS };

const names = (items) => items.map(({ name }) => name).join(", ");

const HELP = `Usage: npm run bench -- [PART…] [options]

Parts (all by default):
  whole      Whole runs of the workloads, less an empty Node script, beside their twins in C and LuaJIT
  short      The workloads on small inputs, against an empty Node script and the switch engine
  cliffs     Pairs of programs that differ by a small, innocent change
  shapes     Small programs that are costly to optimise, against the switch engine
  kernels    The kernels with start-up subtracted, beside their twins
  modules    Fabris's sort beside C's qsort, its table beside LuaJIT's, and the cost of use
  engines    Nested loops and Fibonacci on every engine, and Python
  startup    Hello world in each language, against an empty Node script
  scaling    Compile time and memory for 10,000 and 100,000 lines
  embedding  The library's size, start and calls, beside wasmoon and quickjs-emscripten
  editor     The language server's time to diagnostics for 5,000 lines

Options:
  --only A,B       Only the programs whose names contain A or B, or whose language it is
  --against A,B    whole, kernels: only these beside opt: ${names(RIVALS)}; or none
  --size N         whole, kernels: this size, for one program
  --runs N         Take the best of N runs
  --cpu            Count processor time, not elapsed time: steadier on a busy machine
  --write          Put the tables and charts into docs/performance.md
  -h, --help       Show this help

The Node that runs this is the one measured. Put another first on the PATH to measure that.`;

const OPTIONS = {
  only: { type: "string" },
  against: { type: "string" },
  size: { type: "string" },
  runs: { type: "string" },
  cpu: { type: "boolean" },
  write: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

class UsageError extends BenchError {}

function parse(args) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(error.message);
  }
}

/** The items that match a word of the comma-separated list. Every word must match one. */
function select(items, list, matches) {
  if (list === undefined) return items;
  const words = list.split(",");
  const stray = words.find((word) => !items.some((item) => matches(item, word)));
  if (stray !== undefined) throw new UsageError(`"${stray}" matches none of ${names(items)}`);
  return items.filter((item) => words.some((word) => matches(item, word)));
}

function count(flag, text) {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new UsageError(`${flag} needs a whole number from 1 up, but got "${text}"`);
  return Number(text);
}

/** The parts to run, each with its options. */
function plan(positionals, { only, against, size, runs, cpu, write }) {
  const stray = positionals.find((part) => !Object.hasOwn(PARTS, part));
  if (stray !== undefined) throw new UsageError(`"${stray}" is none of ${Object.keys(PARTS).join(", ")}`);
  const isFiltered = (only ?? against) !== undefined;
  if (write && isFiltered) {
    throw new UsageError("--write records the whole suite, so it cannot go with --only or --against");
  }
  const parts = positionals.length > 0 ? positionals : isFiltered ? ["whole", "kernels"] : Object.keys(PARTS);
  const offered = [...new Set(parts.flatMap((part) => ITEMS[part] ?? []))];
  const chosen = select(offered, only, ({ name, language }, word) => name.includes(word) || language === word);
  if (size !== undefined && chosen.length !== 1) throw new UsageError("--size needs --only to choose one program");
  const rivals = against === "none" ? [] : against && select(RIVALS, against, ({ name }, word) => name === word);
  const options = { rivals, size: count("--size", size), runs: count("--runs", runs), cpu };
  return parts
    .map((part) => ({ part, ...options, items: ITEMS[part]?.filter((item) => chosen.includes(item)) }))
    .filter(({ items }) => items?.length !== 0);
}

function main(args) {
  const { values, positionals } = parse(args);
  if (values.help) return console.log(HELP);
  const planned = plan(positionals, values);

  console.log(describeMachine());
  const flags = args.filter((arg) => !positionals.includes(arg));
  for (const { part, ...options } of planned) {
    const report = PARTS[part](options);
    showProgress("");
    console.log(`\n## ${part}\n\n${markdownOf(report)}`);
    if (values.write) writeReport(part, report, ["npm run bench --", part, ...flags].join(" "));
  }
}

try {
  main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  showProgress("");
  console.error(`bench: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
} finally {
  removeScratch();
}
