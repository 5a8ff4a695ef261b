import { DEFAULT_ENGINE } from "../../src/engines/engines.ts";
import { LANGUAGES } from "../../src/languages/languages.ts";
import { Executable } from "../../src/machine/executable.ts";
import type { Host } from "../../src/machine/host.ts";
import type { Machine, MachineOptions } from "../../src/machine/machine.ts";
import { STDOUT } from "../../src/runtime/output.ts";
import { quotedString } from "../../src/tools/live/strings.ts";
import { type Draft, splitArguments } from "../model/draft.ts";
import type { StackTop } from "../model/movement.ts";
import type { Excerpt } from "../model/transcript.ts";
import { type Guesses, spellCell } from "./cells.ts";
import { compileDraft, type FaultReport, reportOf, sourceOf } from "./compiling.ts";
import { filesOf, Input } from "./input.ts";
import { Outbox } from "./outbox.ts";

/** A phone's browser ends a page that takes much more. */
const MEMORY_BYTES = 256 << 20;

/** As many of the items that a run leaves are shown. */
const SHOWN_ITEMS = 24;

export interface Outcome {
  readonly milliseconds: number;
  readonly exitCode?: number;
  readonly fault?: FaultReport;
  /** There is none after a fault or an exit, which clear it. */
  readonly stack?: StackTop;
}

/** The program has written something, or it waits for typing. */
export type News = { readonly output: Excerpt } | { readonly readsKeys: boolean };

/** What every run of a draft has in common: its arguments and the memory cap. */
export function machineOptions(draft: Draft, host: Host): MachineOptions {
  return { host, args: [sourceOf(draft).name, ...splitArguments(draft.args)], limits: { memoryBytes: MEMORY_BYTES } };
}

function execute(draft: Draft, input: Input, outbox: Outbox, askForInput: () => Promise<void>): Promise<Machine> {
  const program = compileDraft(draft, (bytes) => outbox.write(STDOUT, bytes));
  const options = machineOptions(draft, {
    read: input.read,
    // A run that cannot wait is the faster one.
    awaitInput: input.isReady ? undefined : () => (input.isReady ? undefined : askForInput()),
    write: (descriptor, bytes) => outbox.write(descriptor, bytes),
    now: () => outbox.tick(),
    lineBuffered: true,
    terminal: input,
    files: filesOf(draft),
  });
  // No timer fires while a program runs. But one with a timeout keeps reading the clock, which sends what is waiting.
  const limits = { ...options.limits, timeoutMs: Number.POSITIVE_INFINITY };
  const executable = new Executable(program, { engine: DEFAULT_ENGINE });
  return LANGUAGES[draft.language].startAsync(executable, { ...options, limits });
}

function stackLeftOn(machine: Machine, { language }: Draft): StackTop {
  const live = new LANGUAGES[language].tools.Live({}, "debug");
  const cells = machine.memory.topItems(SHOWN_ITEMS);
  const guesses: Guesses = {
    gloss: (cell) => live.gloss(machine, cell),
    quotedString: (cell, below) => quotedString(LANGUAGES[language], machine, cell, below),
  };
  const items = cells.map((cell, at) => spellCell(guesses, cell, cells[at - 1]));
  return { below: machine.memory.depth - items.length, items };
}

/** The time that it gives leaves out the waits for typing. */
export async function run(draft: Draft, send: (news: News) => void, receive: () => Promise<string>): Promise<Outcome> {
  const input = new Input(draft);
  const outbox = new Outbox((output) => send({ output }));
  let start = performance.now();
  const askForInput = async (): Promise<void> => {
    outbox.flush();
    const askedAt = performance.now();
    send({ readsKeys: input.readsKeys });
    input.supply(await receive());
    start += performance.now() - askedAt;
  };
  try {
    const machine = await execute(draft, input, outbox, askForInput);
    const { exitCode } = machine;
    const milliseconds = performance.now() - start;
    return { milliseconds, exitCode, stack: exitCode === undefined ? stackLeftOn(machine, draft) : undefined };
  } catch (error) {
    return { milliseconds: performance.now() - start, fault: reportOf(error, draft) };
  } finally {
    outbox.close();
  }
}
