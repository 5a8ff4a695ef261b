// The workloads on inputs so small that compiling may not be repaid.
import { emptyNodeJob, jobsFor, OPT, SWITCH } from "../contestants.mjs";
import { bestTimes, peakMemory } from "../measure.mjs";
import {
  geometricMean,
  milliseconds,
  multiple,
  showProgress,
  table,
  targetForEach,
  targetForMean,
} from "../report.mjs";

/** The short size is this share of the full one. There a program is hot enough to be compiled, and soon over. */
const SHORT_SHARE = 1 / 100;

function measure(program, { runs = 4, cpu }) {
  showProgress(`short: ${program.name}`);
  const [opt, plain] = jobsFor(program, [OPT, SWITCH], Math.ceil(program.full.size * SHORT_SHARE));
  const jobs = [emptyNodeJob(), opt.small, plain.small, opt.full, plain.full];
  const [node, smallest, smallestPlain, short, shortPlain] = bestTimes(jobs, { runs, cpu });
  return {
    name: program.name,
    ms: smallest,
    overNode: smallest / node,
    smallestTime: smallest / smallestPlain,
    shortTime: short / shortPlain,
    shortMemory: peakMemory(opt.full) / peakMemory(plain.full),
  };
}

const COLUMNS = {
  overNode: "Over an empty script's",
  smallestTime: "Over switch's",
  shortTime: "Short input, time over switch's",
  shortMemory: "Peak memory over switch's",
};

export function shortRuns(options) {
  const results = options.items.map((program) => measure(program, options));
  const fields = Object.keys(COLUMNS);
  const mean = (field) => geometricMean(results.map((result) => result[field]));
  const rows = [
    ["Program", "Smallest input", ...Object.values(COLUMNS)],
    ...results.map((each) => [
      each.name,
      `${milliseconds(each.ms)} ms`,
      ...fields.map((field) => multiple(each[field])),
    ]),
    ["**Geometric mean**", "", ...fields.map((field) => multiple(mean(field)))],
  ];
  const worst = results.map(({ name, smallestTime, shortTime, shortMemory }) => {
    return { name, value: Math.max(smallestTime, shortTime, shortMemory) };
  });
  return {
    tables: [table(rows)],
    targets: [
      ...targetForMean("Smallest input: at most 2× an empty script, in the mean", mean("overNode"), (x) => x <= 2),
      ...targetForEach("At most 2× the time and memory of switch", worst, (value) => value <= 2),
    ],
  };
}
