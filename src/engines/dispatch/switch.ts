import type { Operand } from "../../wasm/expression.ts";
import { ENTER, type Engine } from "../engine.ts";
import { combinedImageOf } from "./combining.ts";
import { type Dispatch, writeHandler } from "./handler.ts";
import { loadField } from "./image.ts";
import { roundCounter } from "./reentry.ts";
import { StepCode } from "./step-code.ts";

/** One loop around one `br_table`, with every handler in place. It is the plain reference for the other engines. */
export const switchEngine: Engine = ({ program, linker }) => {
  const { words, ops, sequences } = combinedImageOf(program);
  const code = new StepCode(linker, linker.module.declare(ENTER));
  const [ip] = code.params;
  const countRound = roundCounter(code);
  code.loadState();
  const opcode = code.variable(loadField(code, ip, "opcode"));
  code.loop((reenter, again) => {
    const goTo = (next: Operand): void => {
      code.assign(opcode, next);
      code.branch(again);
    };
    const dispatch: Dispatch = {
      next: () => goTo(loadField(code, ip, "opcode")),
      single: (op) => goTo(ops.indexOf(op)),
      leave: () => code.return(),
      onJump: () => countRound(reenter),
    };
    const handlers = sequences.map((sequence) => () => writeHandler(code, sequence, ip, dispatch));
    code.shareDepthFaults(ops, ip, () => code.switch(opcode, handlers));
  });
  code.saveState();
  code.tailCall(code.handle, [ip]);
  linker.module.define(code);
  return { enter: code.handle, image: words };
};
