// Where speed might fall off a cliff: after a small change to a program, or on a program of an awkward shape.
import { emptyNodeJob, fabrisCommand } from "../contestants.mjs";
import { bestTimes, execute, peakMemory, scratchFile } from "../measure.mjs";
import { milliseconds, multiple, showProgress, table, targetForEach } from "../report.mjs";
import { LANGUAGES } from "../suite.mjs";

const BUDGET_MS = 1000;

/** Jobs for variants [source, ...flags] of a program, which must all print what the first one does. */
function agreeingJobs({ name, language }, variants) {
  const commands = variants.map(([source, ...flags], at) => {
    return fabrisCommand(...flags, scratchFile(`${name}-${at}.${LANGUAGES[language].extension}`, source));
  });
  const expected = execute({ command: commands[0] }).checksum;
  return commands.map((command) => ({ command, expected }));
}

export function cliffs({ items, runs = 2, cpu }) {
  const results = items.map((pair) => {
    showProgress(`cliffs: ${pair.name}`);
    const jobs = [emptyNodeJob(), ...agreeingJobs(pair, [[pair.plain], [pair.changed]])];
    const [node, plain, changed] = bestTimes(jobs, { runs, cpu, budgetMs: BUDGET_MS });
    return { ...pair, ms: plain - node, value: (changed - node) / (plain - node) };
  });
  const rows = results.map(({ name, change, ms, value }) => [name, change, `${milliseconds(ms)} ms`, multiple(value)]);
  const unused = results.filter(({ isUnusedCode }) => isUnusedCode);
  return {
    tables: [table([["Pair", "The change", "Before", "After"], ...rows], 2)],
    targets: [
      ...targetForEach("Each pair within 3×", results, (value) => value <= 3),
      ...targetForEach("Unused code within 1.2×", unused, (value) => value <= 1.2),
    ],
  };
}

export function shapes({ items, runs = 2, cpu }) {
  const results = items.map((shape) => {
    showProgress(`shapes: ${shape.name}`);
    const jobs = agreeingJobs(shape, [[shape.source, "--engine", "switch"], [shape.source]]);
    const [plainMs, ms] = bestTimes(jobs, { runs, cpu, budgetMs: BUDGET_MS });
    const [plainMb, mb] = jobs.map(peakMemory);
    return { ...shape, ms, time: ms / plainMs, memory: mb / plainMb };
  });
  const rows = results.map(({ name, about, ms, time, memory }) => {
    return [name, about, `${milliseconds(ms)} ms`, multiple(time), multiple(memory)];
  });
  const worst = results.map(({ name, time, memory }) => ({ name, value: Math.max(time, memory) }));
  return {
    tables: [table([["Shape", "What it has", "Time", "Over switch's", "Peak memory over switch's"], ...rows], 2)],
    targets: targetForEach("At most 2× the time and memory of switch", worst, (value) => value <= 2),
  };
}
