// The long run: `npm run fuzz -- --help`.
import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { REFERENCE, sampleOf, trial, type Verdict } from "./trial.ts";

const USAGE = `Usage: npm run fuzz -- [options]

Runs random programs, and compares each engine with ${REFERENCE}. It shrinks and prints any program on which they differ.

  --language NAME  Whose generator in test/fuzz/ to use (default fabris)
  --count N        How many programs (default 1000)
  --seed S         The first program's seed; the others have the next ones (default 1)
  --engines A,B    The engines to compare (default all); variants run on the first
  --jobs N         How many processes (default one for each core)
  --turbofan       Run only V8's optimised code; much slower
  --show           Print the programs, and run none`;

const MOST_DIFFERENCES = 5;
const PROGRESS_MS = 10_000;

function refuse(message: string): never {
  console.error(`fuzz: ${message}\n\n${USAGE}`);
  process.exit(2);
}

function parseOptions() {
  const text = (fallback: unknown) => ({ type: "string", default: String(fallback) }) as const;
  const options = {
    language: text("fabris"),
    count: text(1000),
    seed: text(1),
    engines: text(ENGINE_NAMES),
    jobs: text(availableParallelism()),
    turbofan: { type: "boolean" },
    show: { type: "boolean" },
    help: { type: "boolean" },
  } as const;
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    refuse(error.message);
  }
}

const options = parseOptions();
const [count, firstSeed, jobs] = (["count", "seed", "jobs"] as const).map((name) =>
  /^[1-9]\d{0,8}$/.test(options[name]) ? Number(options[name]) : refuse(`--${name} needs a whole number from 1 up`),
);
const { language } = options;
const engines = options.engines.split(",");
for (const engine of engines) if (!ENGINE_NAMES.some((name) => name === engine)) refuse(`there is no engine ${engine}`);
const loadFuzzer = async () => (await import(`../${language}.ts`)).default;
const fuzzer = await loadFuzzer().catch(() => refuse(`there is no generator for ${language}`));

async function work(job: number): Promise<void> {
  for (let index = job; index < count; index += jobs) {
    const verdict = trial({ language, fuzzer, engines }, firstSeed + index);
    await new Promise((sent) => process.send(verdict, sent));
  }
}

async function lead(): Promise<void> {
  const endings = new Map<string, number>();
  let done = 0;
  let differences = 0;
  const progress = () => `${done} programs in ${process.uptime().toFixed(0)} s; differences: ${differences}`;
  // The programs are short, so V8's optimising compiler would take most of the time.
  const v8Flags = [
    "--single-threaded",
    "--min-semi-space-size=32",
    "--max-semi-space-size=64",
    options.turbofan ? "--no-liftoff" : "--liftoff-only",
  ];
  const children = Array.from({ length: jobs }, (_, job) =>
    fork(process.argv[1], process.argv.slice(2), { env: { ...process.env, FUZZ_JOB: `${job}` }, execArgv: v8Flags }),
  );
  const record = ({ ending, difference }: Verdict): void => {
    done++;
    endings.set(ending, (endings.get(ending) ?? 0) + 1);
    if (!difference) return;
    console.log(`${difference}\n`);
    if (++differences >= MOST_DIFFERENCES) for (const child of children) child.kill();
  };
  setInterval(() => console.error(progress()), PROGRESS_MS).unref();
  await Promise.all(children.map((child) => new Promise((ended) => child.on("message", record).on("close", ended))));
  for (const [ending, times] of [...endings].sort((a, b) => b[1] - a[1])) {
    console.log(`${String(times).padStart(7)}  ${ending || "(no fault)"}`);
  }
  console.log(`${done < count ? "stopped early: " : ""}${progress()}`);
  process.exitCode = differences > 0 || done < count ? 1 : 0;
}

if (options.help) console.log(USAGE);
else if (options.show)
  for (let index = 0; index < count; index++) console.log(sampleOf(fuzzer, firstSeed + index).source);
else if (process.env.FUZZ_JOB) await work(Number(process.env.FUZZ_JOB));
else await lead();
