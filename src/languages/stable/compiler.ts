import type { Program } from "../../bytecode/program.ts";
import type { Source } from "../../source/source.ts";
import { analyse } from "./analysis/flow.ts";
import { planWithoutAnalysis } from "./analysis/plan.ts";
import { backtickOf } from "./backtick.ts";
import { generate } from "./generator/generator.ts";
import type { StableOptions } from "./options.ts";
import { parse } from "./parser.ts";
import { programText } from "./scanner.ts";

export function compile(source: Source, options: StableOptions): Program {
  const { backtick = backtickOf(programText(source)), callable = false, dataFlow = true } = options;
  const text = parse(source, backtick, options.keep);
  return generate(text, dataFlow ? analyse(text, callable) : planWithoutAnalysis(text), backtick, callable);
}
