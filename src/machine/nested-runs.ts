// A service calls back into its machine. The inner run gets the next frame, and a stack of its own.
import { frameBytes, OUTSIDE, positionOf } from "../bytecode/frames.ts";
import { CALLS_TOO_DEEP, STACK_OVERFLOW } from "../runtime/faulting.ts";
import { sealAt } from "../runtime/heap-blocks.ts";
import { indexOfReference } from "../runtime/references.ts";
import type { Machine } from "./machine.ts";

/** Each level takes frames on the host's own stack. */
const MOST_NESTED_RUNS = 100;

/** What the inner run may change, and the outer needs. */
const KEPT_REGISTERS = ["position", "fp", "sp", "aux", "closure"] as const;

export class NestedRuns {
  depth = 0;
  /** The outer runs' items. They count against the limit of the stack. */
  private bytesSetAside = 0;

  constructor(private readonly machine: Machine) {}

  /** `run` finds the stack empty, and the registers ready for a call from outside. */
  around<Result>(run: () => Result): Result {
    const { machine } = this;
    const { memory, program } = machine;
    const { stack, stackLimit, frameLimit } = memory.layout;
    const [{ routine, fp }] = machine.calls();
    const [frame, sp] = [fp + frameBytes(program, routine), memory.get("sp")];
    if (frame > frameLimit || this.depth === MOST_NESTED_RUNS)
      throw machine.fault(CALLS_TOO_DEEP.message, CALLS_TOO_DEEP.hint);
    if (this.bytesSetAside + sp > stackLimit) throw machine.fault(STACK_OVERFLOW.message, STACK_OVERFLOW.hint);
    machine.chargeBytes(sp);
    const items = memory.bytes.slice(stack, stack + sp);
    const registers = KEPT_REGISTERS.map((register) => memory.get(register));
    memory.set("fp", frame);
    memory.setCallerOf(frame, OUTSIDE);
    memory.depth = 0;
    this.depth++;
    this.bytesSetAside += sp;
    try {
      return run();
    } finally {
      this.depth--;
      this.bytesSetAside -= sp;
      memory.bytes.set(items, stack);
      for (const [at, register] of KEPT_REGISTERS.entries()) memory.set(register, registers[at]);
    }
  }
}

/** Where the cell's reference starts, if it is one. As `call-ref` does, this makes a closure the current one. */
export function resolveReference({ memory, program }: Machine, cell: number): number | undefined {
  const { view, layout } = memory;
  const isClosure = memory.user(cell, 1) && view.getInt32(layout.user + cell - 4, true) === sealAt(cell, "closure");
  const pc = program.references[isClosure ? view.getInt32(layout.user + cell, true) : indexOfReference(cell)];
  memory.set("closure", cell);
  return pc === undefined ? undefined : positionOf(pc);
}
