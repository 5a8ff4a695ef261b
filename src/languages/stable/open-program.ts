// A program to which texts can be added while it runs. All of its state is in variables, and no text assumes any.

import type { Program } from "../../bytecode/program.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import { planWithoutAnalysis } from "./analysis/plan.ts";
import { anyState } from "./analysis/prepass.ts";
import { backtickOf } from "./backtick.ts";
import { Code } from "./generator/code.ts";
import { writeInstances } from "./generator/generator.ts";
import { beginProgram, type Shared, TextBuilder } from "./generator/text-builder.ts";
import { ALL_MODES, CELL_BYTES, FUNCTION_NAMES, KEEP_MODES, MEMORY_CELLS, MODE } from "./glossary.ts";
import type { Backtick } from "./options.ts";
import { parse, SKIP } from "./parser.ts";
import type { Settings } from "./protocol.ts";

const ALL_PARTS: ReadonlySet<string> = new Set([
  ...Object.keys(MODE),
  ...FUNCTION_NAMES,
  "selected",
  "returns",
  "wasTracing",
  "hasStarted",
]);

/** Only the first text that runs starts the mode, since a later one may follow its end. */
function startKeepingOnce(code: Code): void {
  const start = (): void => code.setModes(KEEP_MODES, KEEP_MODES);
  code.read("hasStarted").choose(() => {}, start);
  code.keep("hasStarted", () => code.constant(1));
}

export class OpenProgram {
  private readonly shared: Shared;
  private backtick?: Backtick;
  private readonly keep?: boolean;

  /** If no meaning is given for backtick, the first text that implies one fixes it for all later texts. */
  constructor(settings: Settings) {
    this.shared = beginProgram(settings, true);
    this.backtick = settings.backtick;
    this.keep = settings.keep;
  }

  /** Gives the index of the routine that holds the source's top level. A source with a mistake adds nothing. */
  add(source: Source): number {
    const backtick = this.backtick ?? backtickOf(source.text);
    const text = parse(source, backtick);
    const skip = text.tokens.findLast(({ target }) => target === SKIP.unclosed);
    if (skip) {
      const message = skip.kind === "(" ? "this `(` has no `)`" : "this `[` has no `]`";
      throw new Fault(message, skip, { isUnfinished: true });
    }
    this.backtick = backtick;
    const bindings = Array.from(FUNCTION_NAMES, () => "unknown" as const);
    const plan = planWithoutAnalysis(text, { ...anyState(text), on: ALL_MODES, bindings });
    const builder = new TextBuilder(text, plan, this.shared, ALL_PARTS);
    const top = new Code(builder, builder.routineOf(plan.top));
    // A fault may have cut the last run short.
    top.keep("returns", () => top.constant(0));
    if (this.keep) startKeepingOnce(top);
    writeInstances(builder, false);
    return top.routine.index;
  }

  finish(): Program {
    return this.shared.assembler.finish(MEMORY_CELLS * CELL_BYTES);
  }
}
