// The workloads as a user waits for them: the whole process, with compiling, less only an empty Node script.
import { speedChart, speedTable, targetAgainst, targetsAgainstC } from "../comparison.mjs";
import { C, emptyNodeJob, installed, jobsFor, LUAJIT, OPT } from "../contestants.mjs";
import { bestTimes } from "../measure.mjs";
import { showProgress } from "../report.mjs";

/** Noise matters little to a twin that takes seconds, and repeating it would take most of the part's time. */
const BUDGET_MS = 1500;

function measure(program, contestants, { size = program.full.size, runs = 4, cpu }) {
  showProgress(`whole: ${program.name}`);
  const jobs = jobsFor(program, contestants, size);
  const commands = [emptyNodeJob(), ...jobs.map(({ full }) => full)];
  const [nodeMs, ...times] = bestTimes(commands, { runs, cpu, budgetMs: BUDGET_MS });
  const entries = jobs.map(({ contestant }, at) => [contestant.name, times[at] - (contestant.isOurs ? nodeMs : 0)]);
  return { ...program, size, times: Object.fromEntries(entries), folded: [] };
}

export function wholeRuns(options) {
  const { contestants, notes } = installed([OPT, ...(options.rivals ?? [C, LUAJIT])]);
  const results = options.items.map((program) => measure(program, contestants, options));
  return {
    tables: [speedTable(results, contestants)],
    notes,
    targets: [
      ...targetsAgainstC(results, 1.3),
      ...targetAgainst("No program above 2× C's time", results, C, (value) => value <= 2),
      ...targetAgainst("Every program below 1× LuaJIT's time", results, LUAJIT, (value) => value < 1),
    ],
    chart: contestants.includes(C) ? speedChart(results) : undefined,
  };
}
