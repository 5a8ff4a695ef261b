import { OUTSIDE } from "../../bytecode/frames.ts";
import { eq, typed } from "../../wasm/expression.ts";
import { ENTER, type Engine } from "../engine.ts";
import { combinedImageOf } from "./combining.ts";
import { writeHandler } from "./handler.ts";
import { loadField } from "./image.ts";
import { roundCounter } from "./reentry.ts";
import { carrierOf, StepCode } from "./step-code.ts";

/** Call threading: one loop calls each instruction's handler, which returns the next position and the state. */
export const callEngine: Engine = ({ program, linker }) => {
  const { words, ops, sequences } = combinedImageOf(program);
  const { params } = carrierOf(program.cell);
  const signature = { params, results: params };
  const handlers = sequences.map(() => linker.module.declare(signature));
  for (const [opcode, sequence] of sequences.entries()) {
    const code = new StepCode(linker, handlers[opcode]);
    const ip = code.adoptParameters();
    writeHandler(code, sequence, ip, {
      next: () => code.return(...code.carry(ip)),
      single: (op) => code.return(...code.invoke(handlers[ops.indexOf(op)], code.carry(ip))),
      leave: () => code.return(...code.carry(typed(OUTSIDE))),
    });
    linker.module.define(code);
  }
  const byOpcode = linker.module.table(signature, handlers);

  const code = new StepCode(linker, linker.module.declare(ENTER));
  const [ip] = code.params;
  const countRound = roundCounter(code);
  code.loadState();
  code.loop((reenter) => {
    code.invoke(byOpcode(loadField(code, ip, "opcode")), code.carry(ip), code.carry(ip));
    code.if(eq(ip, OUTSIDE), () => code.return());
    countRound(reenter);
  });
  code.saveState();
  code.tailCall(code.handle, [ip]);
  linker.module.define(code);
  return { enter: code.handle, image: words };
};
