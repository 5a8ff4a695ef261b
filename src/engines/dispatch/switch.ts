import { ENTER, type Engine } from "../engine.ts";
import { writeHandler } from "./handler.ts";
import { imageOf, loadField } from "./image.ts";
import { roundCounter } from "./reentry.ts";
import { StepCode } from "./step-code.ts";

/** One loop around one `br_table`, with every handler in place. It is the plain reference for the other engines. */
export const switchEngine: Engine = ({ program, linker }) => {
  const { words, ops } = imageOf(program);
  const code = new StepCode(linker, linker.module.declare(ENTER));
  const [ip] = code.params;
  const countRound = roundCounter(code);
  code.loadState();
  code.loop((reenter, again) => {
    const dispatch = { next: () => code.branch(again), leave: () => code.return(), onJump: () => countRound(reenter) };
    code.switch(
      loadField(code, ip, "opcode"),
      ops.map((op) => () => writeHandler(code, op, ip, dispatch)),
    );
  });
  code.saveState();
  code.tailCall(code.handle, [ip]);
  linker.module.define(code);
  return { enter: code.handle, image: words };
};
