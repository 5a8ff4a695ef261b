import { hasTarget } from "../../bytecode/program.ts";
import { allowInterrupts } from "../../runtime/interrupts.ts";
import type { Expr } from "../../wasm/expression.ts";
import type { FunctionHandle, Signature } from "../../wasm/function-builder.ts";
import { ENTER, type Engine, type Job } from "../engine.ts";
import { combinedImageOf } from "./combining.ts";
import { writeHandler } from "./handler.ts";
import { carrierOf, StepCode } from "./step-code.ts";

export interface Handlers extends Job {
  readonly signature: Signature;
  /** By opcode. */
  readonly handlers: readonly FunctionHandle[];
  /** The program's image. */
  readonly words: Int32Array;
}

/** Writes a tail call of the handler for the instruction at `ip`. */
export type Next = (code: StepCode, ip: Expr) => void;

/** An interpreter with no loop: each handler is a function that tail-calls the next, with the state as arguments. */
export function threaded(plan: (handlers: Handlers) => Next, mostCombined?: number): Engine {
  return (job) => {
    const { linker } = job;
    const { words, ops, sequences } = combinedImageOf(job.program, mostCombined);
    const signature = carrierOf(job.program.cell);
    const handlers = sequences.map(() => linker.module.declare(signature));
    const next = plan({ ...job, signature, handlers, words });
    for (const [opcode, sequence] of sequences.entries()) {
      const code = new StepCode(linker, handlers[opcode]);
      const ip = code.adoptParameters();
      // Every other handler that can go backwards checks the depth of calls, or returns from one.
      if (sequence.some((op) => hasTarget(op) || op.isTail)) allowInterrupts(code, linker);
      writeHandler(code, sequence, ip, {
        next: () => next(code, ip),
        single: (op) => code.tailCall(handlers[ops.indexOf(op)], code.carry(ip)),
        leave: () => code.return(),
      });
      linker.module.define(code);
    }
    const enter = new StepCode(linker, linker.module.declare(ENTER));
    enter.loadState();
    next(enter, enter.params[0]);
    linker.module.define(enter);
    return { enter: enter.handle, image: words };
  };
}
