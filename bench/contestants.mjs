// What runs the programs: this project's command, and the other systems that run the twins.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { execute, scratchFile, scratchPath } from "./measure.mjs";
import { LANGUAGES, sourceOf } from "./suite.mjs";

const FABRIS = fileURLToPath(new URL("../dist/bin/fabris.cjs", import.meta.url));
const LIBRARY = fileURLToPath(new URL("run-library.mjs", import.meta.url));

/** More than any program uses, so that the fuel is counted but never runs out. */
const AMPLE_FUEL = "1e15";

export function fabrisCommand(...args) {
  return [process.execPath, FABRIS, "run", ...args];
}

export function emptyNodeJob() {
  return { command: [process.execPath, scratchFile("empty.cjs", "")], expected: "" };
}

/** A contestant that runs the program itself, rather than a twin. `start` gives the command for a source file. */
function ours(name, label, start) {
  return {
    name,
    label,
    isOurs: true,
    prepare: (program) => start(sourceOf(program, LANGUAGES[program.language].extension), program),
  };
}

export function engine(name) {
  return ours(name, name, (source) => fabrisCommand("--engine", name, source));
}

export const OPT = engine("opt");
export const SWITCH = engine("switch");

/** Other ways to run on `opt`. Each may take `atMost` times as long as the plain command, in the mean. */
export const VARIANTS = [
  { ...ours("fuel", "opt with fuel", (source) => fabrisCommand("--fuel", AMPLE_FUEL, source)), atMost: 1.1 },
  {
    ...ours("library", "library", (source, { language }) => [process.execPath, LIBRARY, language, source]),
    atMost: 1.2,
  },
];

function twin({ name, label, tool, versionFlag, extension, start }) {
  return {
    name,
    label,
    tool,
    versionFlag,
    prepare(program) {
      const source = sourceOf(program, extension);
      return existsSync(source) ? start(source, program) : undefined;
    },
  };
}

export const C = twin({
  name: "c",
  label: "gcc -O2",
  tool: "gcc",
  versionFlag: "-dumpfullversion",
  extension: "c",
  start(source, program) {
    const executable = scratchPath(program.name);
    // Fused multiply-add, the default on some processors, would change the float checksums.
    execute({ command: ["gcc", "-O2", "-ffp-contract=off", "-o", executable, source] });
    return [executable];
  },
});

export const LUAJIT = twin({
  name: "luajit",
  label: "LuaJIT",
  tool: "luajit",
  versionFlag: "-v",
  extension: "lua",
  start: (source) => ["luajit", source],
});

const GFORTH = twin({
  name: "gforth",
  label: "gforth-fast",
  tool: "gforth-fast",
  versionFlag: "--version",
  extension: "fs",
  // The default stacks are too shallow for Ackermann's function.
  start: (source) => ["gforth-fast", "--data-stack-size=1M", "--return-stack-size=1M", source],
});

export const PYTHON = twin({
  name: "python",
  label: "Python",
  tool: "python3",
  versionFlag: "--version",
  extension: "py",
  start: (source) => ["python3", source],
});

export const TWINS = [C, LUAJIT, GFORTH, PYTHON];

export const RIVALS = [...VARIANTS, ...TWINS];

/** Undefined if the twin's tool is not installed. */
export function versionOf({ tool, versionFlag }) {
  const { status, stdout, stderr } = spawnSync(tool, [versionFlag], { encoding: "utf8" });
  return status === 0 ? (/\d+\.\d\S*/.exec(stdout + stderr)?.[0] ?? "(unknown version)") : undefined;
}

/** Leaves out the contestants that cannot run here, with a note for each. */
export function installed(contestants) {
  const missing = contestants.filter((each) => !each.isOurs && !versionOf(each));
  return {
    contestants: contestants.filter((each) => !missing.includes(each)),
    notes: missing.map(({ tool }) => `${tool} is not installed, so it is skipped.`),
  };
}

/**
 * For each contestant that has the program, its jobs { contestant, full, small }.
 * At a size with no recorded result, all must print what the first one does.
 */
export function jobsFor(program, contestants, size = program.full.size) {
  const entries = contestants
    .map((contestant) => ({ contestant, start: contestant.prepare(program) }))
    .filter(({ start }) => start);

  const jobsAt = (size) => {
    const input = program.input && scratchFile(`input-${size}`, program.input(size));
    const jobs = entries.map(({ start }) => ({ command: [...start, String(size)], input }));
    const expected = [program.small, program.full].find((each) => each.size === size)?.result;
    const agreed = expected ?? execute(jobs[0]).checksum;
    return jobs.map((job) => ({ ...job, expected: agreed }));
  };
  const [full, small] = [jobsAt(size), jobsAt(program.small.size)];
  return entries.map(({ contestant }, index) => ({ contestant, full: full[index], small: small[index] }));
}
