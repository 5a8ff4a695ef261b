// Fabris's library: sorting beside C's qsort, a table beside LuaJIT's, and what `use` adds to hello world.
import { C, emptyNodeJob, fabrisCommand, installed, LUAJIT } from "../contestants.mjs";
import { bestTimes, scratchFile } from "../measure.mjs";
import { milliseconds, multiple, showProgress, table, target } from "../report.mjs";
import { sourceOf } from "../suite.mjs";

const CELLS = 1_000_000;
const TEXT_BYTES = 20_000_000;
const VOCABULARY = 100_000;
const HELLO_RUNS = 40;

export const MODULES = ["io", "string", "memory", "array", "table", "random", "math"];

const [SORT, TABLE] = ["sort", "table"].map((name) => ({ folder: "modules", name }));

function sortedSum(size) {
  let seed = 1;
  const items = Int32Array.from({ length: size }, () => (seed = Math.imul(seed, 1664525) + 1013904223));
  return String(items.sort().reduce((sum, item) => (Math.imul(sum, 31) + item) | 0, 0));
}

/** Made-up words that follow Zipf's law, as those of prose do: the nth commonest comes about 1/n as often as the first. */
function wordsOf(bytes) {
  let seed = 42;
  const draw = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const spell = (length) => String.fromCharCode(...Array.from({ length }, () => 0x61 + 26 * draw()));
  const vocabulary = Array.from({ length: VOCABULARY }, (_, rank) => spell(2 + draw() * Math.log(rank + 2)));
  const [pieces, counts] = [[], new Map()];
  for (let length = 0; length < bytes; length += pieces.at(-1).length) {
    const word = vocabulary[Math.floor(VOCABULARY ** draw()) - 1];
    counts.set(word, (counts.get(word) ?? 0) + 1);
    pieces.push(word + (draw() < 0.1 ? "\n" : " "));
  }
  return { text: pieces.join(""), expected: `${counts.size} ${[...counts.values()].reduce((a, b) => Math.max(a, b))}` };
}

/** Each program, with the result that JavaScript gets for it. */
export function tasksOf(cells, textBytes) {
  const sorting = { program: SORT, rival: C, args: [String(cells)], expected: sortedSum(cells) };
  const sort = sourceOf(SORT, "fabris");
  const counting = { program: TABLE, rival: LUAJIT, args: [], ...wordsOf(textBytes) };
  return [
    { label: "`sort`", source: sort, goal: "No slower than C's `qsort`", ...sorting },
    { label: "`[ less ] sort-by`", source: sort.replace(/main(?=\.fabris$)/, "by-block"), ...sorting },
    { label: "`table`", source: sourceOf(TABLE, "fabris"), goal: "Ahead of LuaJIT's tables", ...counting },
  ];
}

function race({ label, source, program, rival, args, text, expected }, options) {
  showProgress(`modules: ${label}`);
  const input = text && scratchFile("words.txt", text);
  const jobs = [fabrisCommand(source), rival.prepare(program)].map((start) => ({
    command: [...start, ...args],
    input,
    expected,
  }));
  const [node, whole, theirs] = bestTimes([emptyNodeJob(), ...jobs], options);
  return { whole, net: whole - node, theirs };
}

function costOfUse(options) {
  showProgress("modules: use");
  const jobs = ["", MODULES.map((name) => `use ${name}\n`).join("")].map((uses, index) => ({
    command: fabrisCommand(scratchFile(`hello-${index}.fabris`, `${uses}"Hello" print\n`)),
    expected: "Hello",
  }));
  const [bare, using] = bestTimes(jobs, options);
  return using / bare;
}

export function modules({ runs, cpu }) {
  const { contestants, notes } = installed([C, LUAJIT]);
  const results = tasksOf(CELLS, TEXT_BYTES)
    .filter(({ rival }) => contestants.includes(rival))
    .map((task) => ({ ...task, ...race(task, { runs: runs ?? 5, cpu }) }));
  const rows = results.map(({ label, rival, whole, net, theirs }) => [
    label,
    rival.label,
    ...[whole, net, theirs].map(milliseconds),
    multiple(net / theirs),
  ]);
  const use = costOfUse({ runs: runs ?? HELLO_RUNS, cpu });
  return {
    tables: [table([["Word", "Rival", "Whole run, ms", "Less Node, ms", "Rival, ms", "Over the rival's"], ...rows], 2)],
    notes: [...notes, `With \`use\` of all seven modules, hello world takes ${multiple(use)} its time.`],
    targets: [
      ...results.flatMap(({ goal, net, theirs }) => (goal ? [target(goal, multiple(net / theirs), net < theirs)] : [])),
      target("`use` adds at most a tenth to hello world", multiple(use), use <= 1.1),
    ],
  };
}
