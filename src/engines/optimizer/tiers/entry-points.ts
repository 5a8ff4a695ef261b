import type { Unit } from "../../../analysis/graph.ts";
import { frameBytes } from "../../../bytecode/frames.ts";
import { borrowsFrame } from "../build/unit-builder.ts";
import type { EntryPoint } from "../emit/entry.ts";
import type { Facts } from "../facts.ts";
import type { CompiledUnit } from "../pipeline.ts";

/** Whether a function for new calls can take over any frame at its start. Only a jump back can bring locals there. */
export function needsNoLocals({ outline, liveness }: Facts, pc: number): boolean {
  const isOnlyCalled = pc === outline.routineAt(pc).start && outline.loopEnd(pc) === pc;
  return isOnlyCalled || liveness.localsAt(pc).length === 0;
}

function callerBytesAt({ outline: { program } }: Facts, { entrance, routine, start }: Unit): number | undefined {
  const followsCall = entrance === "resume" && start > routine.start && program.code[start - 1].op.isCall;
  return followsCall ? frameBytes(program, routine) : undefined;
}

/** The functions that the interpreter can enter, with the first for each instruction. */
export function entryPointsOf(compiled: readonly CompiledUnit[], facts: Facts): EntryPoint[] {
  const points = new Map<number, EntryPoint>();
  for (const { unit, handle } of compiled) {
    const { start: pc, entrance, effect } = unit;
    const isCall = entrance === "direct" || entrance === "indirect";
    const canEnter = borrowsFrame(unit) || (isCall && needsNoLocals(facts, pc));
    if (canEnter && !points.has(pc)) points.set(pc, { pc, handle, effect, callerBytes: callerBytesAt(facts, unit) });
  }
  return [...points.values()];
}
