import type { Program } from "../../../bytecode/program.ts";
import type { Plan } from "../analysis/plan.ts";
import { ALL_MODES, CELL_BYTES, MEMORY_CELLS, REGISTER_NAMES } from "../glossary.ts";
import type { Backtick } from "../options.ts";
import type { Text } from "../parser.ts";
import { BodyCode } from "./body-code.ts";
import { writeHostEntries } from "./functions.ts";
import { WRITERS } from "./instructions.ts";
import { beginProgram, TextBuilder } from "./text-builder.ts";

export function writeInstances(builder: TextBuilder, callable: boolean): void {
  if (callable) writeHostEntries(builder);
  for (const [instance, routine] of builder.routines) {
    const code = new BodyCode(builder, routine, instance);
    if (instance === builder.plan.top && !builder.isOpen) {
      code.emit("cell.arguments", 0, REGISTER_NAMES.length).setModes(builder.text.startModes, ALL_MODES);
    }
    for (let at = instance.body.first; at <= instance.body.last; at++) {
      if (!code.stateAt(at)) continue;
      code.begin(at);
      WRITERS[code.token.kind](code);
    }
    code.closePath();
  }
}

/** The first try keeps no state in variables, which suits most programs. It shows what the next must keep, if any. */
export function generate(text: Text, plan: Plan, backtick: Backtick | undefined, callable: boolean): Program {
  for (let kept = new Set<string>(); ; ) {
    const builder = new TextBuilder(text, plan, beginProgram({ backtick, keep: text.startModes !== 0 }), kept);
    writeInstances(builder, callable);
    if (builder.needed.size === kept.size) return builder.assembler.finish(MEMORY_CELLS * CELL_BYTES);
    kept = builder.needed;
  }
}
