import { INSTRUCTION_BYTES } from "../../bytecode/frames.ts";
import { minU, shrU } from "../../wasm/expression.ts";
import type { FunctionHandle } from "../../wasm/function-builder.ts";
import type { Engine } from "../engine.ts";
import { nextByToken } from "./goto.ts";
import { opcodeIndex } from "./image.ts";
import { StepCode } from "./step-code.ts";
import { type Handlers, threaded } from "./threading.ts";

/** V8 takes a table of at most ten million entries. */
const MOST_THREADED = 9_999_999;

/** The one handler for all instructions past the end of the thread. It goes on by their opcodes. */
function overflowHandler(handlers: Handlers): FunctionHandle {
  const { linker, signature } = handlers;
  const code = new StepCode(linker, linker.module.declare(signature));
  nextByToken(handlers)(code, code.adoptParameters());
  linker.module.define(code);
  return code.handle;
}

export function directThreading(mostThreaded: number): Engine {
  return threaded((plan) => {
    const { program, linker, signature, handlers, words } = plan;
    const thread = program.code.slice(0, mostThreaded).map((_, pc) => handlers[words[opcodeIndex(pc)]]);
    const overflows = program.code.length > mostThreaded;
    if (overflows) thread.push(overflowHandler(plan));
    const handlerAt = linker.module.table(signature, thread);
    return (code, ip) => {
      const pc = shrU(ip, Math.log2(INSTRUCTION_BYTES));
      code.tailCall(handlerAt(overflows ? minU(pc, mostThreaded) : pc), code.carry(ip));
    };
  });
}

/** Direct threading: the code is a table that holds each instruction's own handler, so no opcode is read. */
export const directEngine = directThreading(MOST_THREADED);
