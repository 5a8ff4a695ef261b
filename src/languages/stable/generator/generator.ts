import type { Program } from "../../../bytecode/program.ts";
import type { Plan } from "../analysis/plan.ts";
import { CELL_BYTES, MEMORY_CELLS, REGISTER_NAMES } from "../glossary.ts";
import type { Backtick } from "../options.ts";
import type { Text } from "../parser.ts";
import { BodyCode } from "./body-code.ts";
import { writeHostEntries } from "./functions.ts";
import { WRITERS } from "./instructions.ts";
import { beginProgram, Unit } from "./unit.ts";

export function writeUnit(unit: Unit, callable: boolean): void {
  if (callable) writeHostEntries(unit);
  for (const [instance, routine] of unit.routines) {
    const code = new BodyCode(unit, routine, instance);
    if (instance === unit.plan.top && !unit.isOpen) code.emit("cell.arguments", 0, REGISTER_NAMES.length);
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
    const unit = new Unit(text, plan, beginProgram(backtick), kept);
    writeUnit(unit, callable);
    if (unit.needed.size === kept.size) return unit.assembler.finish(MEMORY_CELLS * CELL_BYTES);
    kept = unit.needed;
  }
}
