// The counterpart of the table in Fabris's description: two programs on every engine and Python, best of five.
import { barChart } from "../charts.mjs";
import { engine, installed, jobsFor, PYTHON } from "../contestants.mjs";
import { netTimes } from "../measure.mjs";
import { figure, milliseconds, showProgress, table } from "../report.mjs";
import { KERNELS } from "../suite.mjs";

/** In the order of the published table. */
export const ENGINES = ["goto", "switch", "call", "direct", "repl.sw", "c.call", "c.inl", "opt"];

/** `publishedBest` is Python's time over the best engine's, in the first published row of each program. */
const ROWS = [
  { name: "nested-loops", size: 16, work: 16 ** 6, publishedBest: 11671 / 391 },
  { name: "fibonacci", size: 32, work: 3_524_578, publishedBest: 6037 / 485 },
];

/**
 * At the published sizes `opt` takes less time than a process's start varies by. So it is timed at the suite's size, and
 * scaled by the work, to which each program's result is proportional.
 */
function timeOfOpt(program, { work }, settings) {
  const [ms] = netTimes(jobsFor(program, [engine("opt")]), settings);
  return (ms * work) / Number(program.full.result);
}

function measure(row, contestants, { runs = 5, cpu }) {
  showProgress(`engines: ${row.name}`);
  const program = KERNELS.find(({ name }) => name === row.name);
  const times = netTimes(jobsFor(program, contestants, row.size), { runs, cpu });
  times[ENGINES.indexOf("opt")] = timeOfOpt(program, row, { runs, cpu });
  const pythonMs = times[contestants.indexOf(PYTHON)];
  const entries = contestants.map(({ name, label }, index) => {
    const speedUp = pythonMs / times[index];
    return { name, label, speedUp, time: `${milliseconds(times[index])} ms`, factor: `${figure(speedUp)}×` };
  });
  return { ...row, title: `${row.name} ${row.size}`, entries };
}

function standing({ title, entries, publishedBest }) {
  const strategies = entries.filter(({ name }) => name !== "opt" && name !== PYTHON.name);
  const best = strategies.reduce((a, b) => (b.speedUp > a.speedUp ? b : a));
  const published = `${publishedBest.toFixed(0)}×`;
  return `On ${title} the fastest of the seven is \`${best.name}\`, at ${best.factor} Python's speed; the published best is ${published}.`;
}

export function engines(options) {
  const { contestants, notes } = installed([...ENGINES.map(engine), PYTHON]);
  const results = ROWS.map((row) => measure(row, contestants, options));
  const tableOf = (head, field) =>
    table([
      [head, ...contestants.map(({ label }) => label)],
      ...results.map(({ title, entries }) => [title, ...entries.map((entry) => entry[field])]),
    ]);
  if (!contestants.includes(PYTHON)) return { tables: [tableOf("Time", "time")], notes };

  const panels = results.map(({ title, entries }) => ({
    title,
    bars: entries
      .map(({ name, label, speedUp, factor }) => ({ label, value: speedUp, text: factor, isMarked: name === "opt" }))
      .sort((a, b) => b.value - a.value),
  }));
  return {
    tables: [tableOf("Time", "time"), tableOf("Speed over Python's", "factor")],
    notes: [results.map(standing).join("\n")],
    chart: barChart({ title: "Speed as a multiple of Python's (logarithmic; longer is faster)", panels }),
  };
}
