// The kernels on `opt`, beside their twins, with start-up subtracted.
import { speedTable, targetAgainst, targetsAgainstC, targetsForVariants } from "../comparison.mjs";
import { C, installed, jobsFor, LUAJIT, OPT, VARIANTS } from "../contestants.mjs";
import { netTimes } from "../measure.mjs";
import { showProgress } from "../report.mjs";

/** Every program gives C work for ten times as long, so a shorter time means that the work was not done. */
const FOLDED_BELOW_MS = 5;

/** Noise matters little to a twin that takes seconds, and repeating it would take most of the suite's time. */
const BUDGET_MS = 1000;

function measure(program, contestants, { size, runs = 3, cpu }) {
  showProgress(`kernels: ${program.name}`);
  const jobs = jobsFor(program, contestants, size);
  const times = netTimes(jobs, { runs, cpu, budgetMs: BUDGET_MS });
  const isFolded = ({ contestant }, index) => times[index] < FOLDED_BELOW_MS || program.foldedBy === contestant.name;
  return {
    ...program,
    size: size ?? program.full.size,
    times: Object.fromEntries(jobs.map(({ contestant }, index) => [contestant.name, times[index]])),
    folded: jobs.filter(isFolded).map(({ contestant }) => contestant),
  };
}

export function kernelTargets(results) {
  return [
    ...targetsAgainstC(results, 1.1),
    ...targetAgainst("No program above 3× C's time", results, C, (value) => value <= 3),
    ...targetAgainst("Every program below 1× LuaJIT's time", results, LUAJIT, (value) => value < 1),
    ...targetsForVariants(results),
  ];
}

export function kernels(options) {
  const { contestants, notes } = installed([OPT, ...(options.rivals ?? [...VARIANTS, C, LUAJIT])]);
  const results = options.items.map((program) => measure(program, contestants, options));
  for (const { name, folded } of results.filter(({ folded }) => folded.length > 0)) {
    const labels = folded.map(({ label }) => label).join(", ");
    notes.push(`${name} is left out of the means: folded away, or too quick to time, on ${labels}.`);
  }
  return {
    tables: [speedTable(results, contestants)],
    notes,
    targets: kernelTargets(results),
  };
}
