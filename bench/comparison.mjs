// Tables, charts and targets that compare contestants. A result is a program with its `times` by contestant's name,
// and the contestants that `folded` it away.
import { dotChart } from "./charts.mjs";
import { C, LUAJIT, OPT, VARIANTS } from "./contestants.mjs";
import { geometricMean, milliseconds, multiple, table, targetForEach, targetForMean } from "./report.mjs";
import { LANGUAGES } from "./suite.mjs";

/** How many times as long one contestant took as another. Undefined unless both did the work. */
function ratio({ times, folded }, one, other) {
  const didWork = (contestant) => contestant.name in times && !folded.includes(contestant);
  return didWork(one) && didWork(other) ? times[one.name] / times[other.name] : undefined;
}

/** Undefined unless the pair ran all that counts, since means over different programs cannot be compared. */
function meanRatio(results, one, other) {
  const ratios = results.filter(({ folded }) => folded.length === 0).map((result) => ratio(result, one, other));
  return ratios.length === 0 || ratios.includes(undefined) ? undefined : geometricMean(ratios);
}

function byLanguage(results) {
  return Object.entries(LANGUAGES)
    .map(([language, { label }]) => ({ label, results: results.filter((result) => result.language === language) }))
    .filter((group) => group.results.length > 0);
}

export function speedTable(results, contestants) {
  const base = contestants.includes(C) ? C : OPT;
  const others = contestants.filter((each) => each !== base);
  const time = (result, each) => (each.name in result.times ? `${milliseconds(result.times[each.name])} ms` : "");
  const cell = (result, each) => {
    if (result.folded.includes(each)) return "folded";
    return (each !== base && multiple(ratio(result, each, base))) || time(result, each);
  };
  const columns = [base, ...others];
  const rows = byLanguage(results).flatMap(({ label, results }) => [
    ...results.map((result) => [result.name, String(result.size), ...columns.map((each) => cell(result, each))]),
    [`**${label}, geometric mean**`, "", "", ...others.map((each) => multiple(meanRatio(results, each, base)))],
  ]);
  return table([["Program", "N", ...columns.map(({ label }) => label)], ...rows]);
}

/** A target for the time of `opt` over a rival's, which every program must meet. */
export function targetAgainst(goal, results, rival, isMet) {
  const entries = results.map((result) => ({ name: result.name, value: ratio(result, OPT, rival) }));
  return targetForEach(goal, entries, isMet);
}

/** For each language, that `opt` takes at most `most` times as long as C. */
export function targetsAgainstC(results, most) {
  return byLanguage(results).flatMap(({ label, results }) =>
    targetForMean(
      `${label}: at most ${most}× C's time, in the mean`,
      meanRatio(results, OPT, C),
      (mean) => mean <= most,
    ),
  );
}

export function targetsForVariants(results) {
  return VARIANTS.flatMap((variant) =>
    targetForMean(
      `${variant.label}: at most ${variant.atMost}× the time of opt, in the mean`,
      meanRatio(results, variant, OPT),
      (mean) => mean <= variant.atMost,
    ),
  );
}

export function speedChart(results) {
  const series = [OPT, LUAJIT];
  const rows = byLanguage(results).flatMap(({ label, results }) => [
    ...results.map((result) => ({ label: result.name, values: series.map((each) => ratio(result, each, C)) })),
    { label: `${label}, mean`, values: series.map((each) => meanRatio(results, each, C)), isSummary: true },
  ]);
  return dotChart({
    title: "Time as a multiple of gcc -O2's (further left is faster)",
    series: ["fabris (opt)", LUAJIT.label],
    rows: rows.filter(({ values }) => values.some((value) => value !== undefined)),
  });
}
