// Puts reports into docs/performance.md, each between its two marker comments.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, machine, type } from "node:os";
import { fileURLToPath } from "node:url";
import { TWINS, versionOf } from "./contestants.mjs";
import { BenchError } from "./measure.mjs";
import { markdownOf } from "./report.mjs";

const docsPath = (name) => fileURLToPath(new URL(`../docs/${name}`, import.meta.url));

function replaceFile(path, content) {
  writeFileSync(`${path}.new`, content);
  renameSync(`${path}.new`, path);
}

export function replaceSection(page, name, content) {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const start = page.indexOf(open);
  const end = page.indexOf(close, start);
  if (start < 0 || end < 0) throw new BenchError(`the page lacks the markers ${open} and ${close}`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

export function describeMachine() {
  const hardware = `${cpus()[0]?.model.trim() ?? "an unknown processor"} (${availableParallelism()} cores, ${machine()})`;
  const tools = TWINS.map((twin) => [twin.tool, versionOf(twin)]).filter(([, version]) => version);
  const versions = [["Node", process.versions.node], ...tools].map((pair) => pair.join(" "));
  return `${hardware}, ${type()}; ${versions.join(", ")}`;
}

/** The page has each part twice: for the oldest Node that the package supports, and for the newest. */
const IS_OLDEST_NODE = process.versions.node.startsWith("20.");

/** Each section names its machine, since the parts can be written at different times. Targets stay off the page. */
export function writeReport(part, { tables, notes, chart: anyChart }, commandLine) {
  const chartFile = `performance-${part}.svg`;
  const chart = IS_OLDEST_NODE ? undefined : anyChart;
  const content = [
    `**Node ${process.versions.node.split(".")[0]}**`,
    ...(chart ? [`![A chart of the table below](${chartFile})`] : []),
    markdownOf({ tables, notes }),
    `Measured by \`${commandLine}\` on ${describeMachine()}.`,
  ];
  const path = docsPath("performance.md");
  const page = replaceSection(
    readFileSync(path, "utf8"),
    `${part}:${IS_OLDEST_NODE ? "oldest" : "newest"}`,
    content.join("\n\n"),
  );
  if (chart) replaceFile(docsPath(chartFile), chart);
  replaceFile(path, page);
}
