// A program to which texts can be added while it runs. All of its state is in variables, and no text assumes any.
import type { Program } from "../../bytecode/program.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import { planWithoutAnalysis } from "./analysis/plan.ts";
import { anyState } from "./analysis/prepass.ts";
import { backtickOf } from "./backtick.ts";
import { Code } from "./generator/code.ts";
import { writeUnit } from "./generator/generator.ts";
import { beginProgram, type Shared, TextBuilder } from "./generator/text-builder.ts";
import { ALL_MODES, CELL_BYTES, FUNCTION_NAMES, MEMORY_CELLS, MODE } from "./glossary.ts";
import type { Backtick } from "./options.ts";
import { parse, SKIP } from "./parser.ts";

const ALL_PARTS: ReadonlySet<string> = new Set([
  ...Object.keys(MODE),
  ...FUNCTION_NAMES,
  "selected",
  "returns",
  "wasTracing",
]);

export class OpenProgram {
  private readonly shared: Shared;

  /** Without a meaning for backtick, the first text that settles it does so for all that follow. */
  constructor(private backtick?: Backtick) {
    this.shared = beginProgram(backtick, true);
  }

  /** Gives the index of the routine that holds the source's top level. A source with a mistake adds nothing. */
  add(source: Source): number {
    const backtick = this.backtick ?? backtickOf(source.text);
    const text = parse(source, backtick);
    const skip = text.tokens.find(({ kind, target }) => kind === "(" && target === SKIP.unclosed);
    if (skip) throw new Fault("this `(` has no `)`", skip, { isUnfinished: true });
    this.backtick = backtick;
    const bindings = Array.from(FUNCTION_NAMES, () => "unknown" as const);
    const plan = planWithoutAnalysis(text, { ...anyState(text), on: ALL_MODES, bindings });
    const builder = new TextBuilder(text, plan, this.shared, ALL_PARTS);
    const top = new Code(builder, builder.routineOf(plan.top));
    // A fault may have cut the last run short.
    top.keep("returns", () => top.constant(0));
    writeUnit(builder, false);
    return top.routine.index;
  }

  finish(): Program {
    return this.shared.assembler.finish(MEMORY_CELLS * CELL_BYTES);
  }
}
