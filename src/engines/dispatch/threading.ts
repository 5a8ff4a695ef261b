import type { Operation } from "../../bytecode/definition.ts";
import { allowInterrupts } from "../../runtime/interrupts.ts";
import type { Expr } from "../../wasm/expression.ts";
import type { FunctionHandle, Signature } from "../../wasm/function-builder.ts";
import { ENTER, type Engine, type Job } from "../engine.ts";
import { writeHandler } from "./handler.ts";
import { imageOf } from "./image.ts";
import { carrierOf, StepCode } from "./step-code.ts";

export interface Handlers extends Job {
  readonly signature: Signature;
  /** In the order of their opcodes. */
  readonly handlers: ReadonlyMap<Operation, FunctionHandle>;
}

/** Writes a tail call of the handler for the instruction at `ip`. */
export type Next = (code: StepCode, ip: Expr) => void;

/** An interpreter with no loop: each handler is a function that tail-calls the next, with the state as arguments. */
export function threaded(plan: (handlers: Handlers) => Next): Engine {
  return (job) => {
    const { linker } = job;
    const { words, ops } = imageOf(job.program);
    const signature = carrierOf(job.program.cell);
    const handlers = new Map(ops.map((op) => [op, linker.module.declare(signature)]));
    const next = plan({ ...job, signature, handlers });
    for (const [op, handle] of handlers) {
      const code = new StepCode(linker, handle);
      const ip = code.adoptParameters();
      // Every other handler that can go backwards checks a stack, and so makes a call.
      if (op.flow === "jump" || op.flow === "tail-call") allowInterrupts(code, linker);
      writeHandler(code, op, ip, { next: () => next(code, ip), leave: () => code.return() });
      linker.module.define(code);
    }
    const enter = new StepCode(linker, linker.module.declare(ENTER));
    enter.loadState();
    next(enter, enter.params[0]);
    linker.module.define(enter);
    return { enter: enter.handle, image: words };
  };
}
