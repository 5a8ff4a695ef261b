// A part's report is { tables, notes, targets, chart? }, and is shown as Markdown that also reads well in a terminal.

/** Three figures at most, which is more than the noise allows. */
export function figure(value) {
  return value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);
}

export function multiple(value) {
  return value === undefined ? "" : `${figure(value)}×`;
}

export function milliseconds(value) {
  return value.toFixed(value >= 100 ? 0 : 1);
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function target(goal, measured, isMet) {
  return [goal, measured, isMet ? "met" : "**missed**"];
}

/** A target for entries { name, value }, which all must meet. It names those that miss it, or else the closest. */
export function targetForEach(goal, all, isMet) {
  const entries = all.filter(({ value }) => value !== undefined).sort((a, b) => b.value - a.value);
  if (entries.length === 0) return [];
  const misses = entries.filter(({ value }) => !isMet(value));
  const list = (some) => some.map(({ name, value }) => `${name} ${multiple(value)}`).join(", ");
  return [target(goal, misses.length > 0 ? list(misses) : `at worst ${list([entries[0]])}`, misses.length === 0)];
}

export function targetForMean(goal, mean, isMet) {
  return mean === undefined ? [] : [target(goal, multiple(mean), isMet(mean))];
}

/** The first row is the head. Columns after the first `textColumns` hold figures, and are aligned right. */
export function table(rows, textColumns = 1) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const pad = (cell, column) => (column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  const rule = widths.map((width, column) => (column < textColumns ? "-" : ":").padStart(width, "-"));
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

export function markdownOf({ tables, notes = [], targets = [] }) {
  const verdicts = targets.length > 0 ? [table([["Target", "Measured", "Verdict"], ...targets], 3)] : [];
  return [...tables, ...notes, ...verdicts].join("\n\n");
}

/** Says what is being measured, on a line that the next one replaces. */
export function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
