import { LANGUAGES } from "../../src/languages/languages.ts";
import { memoryModules } from "../../src/languages/memory-modules.ts";
import { renderDiagnostic } from "../../src/source/render.ts";
import { type Span, textOf } from "../../src/source/source.ts";
import { type Status, Stepper } from "../../src/tools/debug/stepper.ts";
import { Interruption } from "../../src/tools/live/controls.ts";
import type { Draft } from "../model/draft.ts";
import type { StackTop } from "../model/movement.ts";
import { withoutSequences } from "../model/transcript.ts";
import { analysisOf } from "./analysing.ts";
import { spellCell } from "./cells.ts";
import { type FaultReport, type Range, rangeOf, reportOf, sourceOf } from "./compiling.ts";
import { filesOf, Input } from "./input.ts";
import { machineOptions } from "./running.ts";

/** A command that takes longer comes back unfinished, so that the visitor can pause it. */
const SLICE_MS = 80;

/** As many as the page has room to draw. */
const DRAWN_ITEMS = 8;
const MOST_NAMES = 40;
const LONGEST_WORD = 40;
const MOST_OUTPUT = 10_000;

export type Move = "step" | "next" | "back" | "restart" | "resume";

export interface Word {
  readonly text: string;
  readonly range?: Range;
  readonly isBuiltin?: boolean;
  readonly effect?: string;
  readonly description?: string;
}

/** What the page draws of one moment. */
export interface Frame {
  readonly status: Status;
  readonly steps: number;
  /** The one that runs next. */
  readonly word?: Word;
  readonly data: StackTop;
  readonly returns: StackTop;
  readonly names: readonly (readonly [name: string, value: string])[];
  readonly output: string;
  readonly fault?: FaultReport;
  readonly exitCode?: number;
  /** Set if the word cannot run until something is typed. */
  readonly awaited?: "keys" | "line";
}

interface Session {
  readonly draft: Draft;
  readonly stepper: Stepper;
  readonly input: Input;
}

let session: Session | undefined;
let isWaiting = false;

function topOf(items: readonly string[], unseen: number): StackTop {
  return { below: unseen + Math.max(0, items.length - DRAWN_ITEMS), items: items.slice(-DRAWN_ITEMS) };
}

function wordAt(span: Span, draft: Draft): Word {
  const range = rangeOf(span, draft);
  const { isBuiltin, effect, description } = (range && analysisOf(draft).hover(range.from)) ?? {};
  const whole = textOf(span);
  const text = whole.length > LONGEST_WORD ? `${whole.slice(0, LONGEST_WORD)}…` : whole;
  return { text, range, isBuiltin, effect, description: range ? description : `In ${span.source.name}.` };
}

function frameOf({ stepper, draft, input }: Session): Frame {
  const snapshot = stepper.snapshot();
  const spell = (cell: bigint): string => spellCell(stepper, cell);
  const { status, steps, span, stack, depth, calls, callDepth, variables, fault, exitCode } = snapshot;
  const returns = calls
    .toReversed()
    .flatMap(({ kind, name, returnStack }) => [...(kind === "top" ? [] : [`in ${name}`]), ...returnStack.map(spell)]);
  const bindings = [...(calls[0]?.parameters ?? []), ...variables].slice(0, MOST_NAMES);
  return {
    status,
    steps,
    word: span && wordAt(span, draft),
    data: topOf(
      stack.map((cell, at) => spellCell(stepper, cell, stack[at - 1])),
      depth - stack.length,
    ),
    returns: topOf(returns, callDepth - calls.length),
    names: bindings.map(({ name, value }) => [name, spell(value)]),
    output: withoutSequences(snapshot.output.slice(-MOST_OUTPUT)),
    fault: fault && { text: renderDiagnostic(fault), range: rangeOf(fault.span, draft) },
    exitCode,
    awaited: isWaiting ? (input.readsKeys ? "keys" : "line") : undefined,
  };
}

/** Stands before the program's first word. */
export function begin(draft: Draft): Frame | { readonly refusal: FaultReport } {
  session?.stepper.close();
  [session, isWaiting] = [undefined, false];
  try {
    const source = sourceOf(draft);
    const input = new Input(draft);
    const read = (into: Uint8Array): number => {
      isWaiting = !input.isReady;
      if (isWaiting) throw new Interruption();
      return input.read(into);
    };
    const options = machineOptions(draft, {
      terminal: input,
      read,
      write: () => {},
      now: () => performance.now(),
      // Going back runs the program again, and each run asks for its files.
      get files() {
        return filesOf(draft);
      },
    });
    const compile = { modules: memoryModules(source, {}) };
    session = {
      draft,
      input,
      stepper: new Stepper(source, { ...options, language: LANGUAGES[draft.language], compile }),
    };
    return frameOf(session);
  } catch (error) {
    return { refusal: reportOf(error, draft) };
  }
}

/** Gives nothing if no program has begun. */
export function move(command: Move): Frame | undefined {
  if (!session) return undefined;
  const { stepper } = session;
  isWaiting = false;
  const deadline = performance.now() + SLICE_MS;
  const shouldPause = (): boolean => performance.now() > deadline;
  if (command === "restart") stepper.goTo(1, shouldPause);
  else stepper[command](shouldPause);
  return frameOf(session);
}

/** Gives the waiting program its next input. The empty text ends it. */
export function supply(text: string): void {
  session?.input.supply(text);
}
