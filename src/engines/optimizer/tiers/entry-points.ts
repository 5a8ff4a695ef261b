import { borrowsFrame } from "../build/unit-builder.ts";
import type { EntryPoint } from "../emit/entry.ts";
import type { Facts } from "../facts.ts";
import type { CompiledUnit } from "../pipeline.ts";

/** Whether a function for new calls can also take over a frame that a jump has brought to its start. */
export function needsNoLocals({ liveness }: Facts, pc: number): boolean {
  return liveness.localsAt(pc).length === 0;
}

/** The functions that the interpreter can enter, with the first for each instruction. */
export function entryPointsOf(compiled: readonly CompiledUnit[], facts: Facts): EntryPoint[] {
  const points = new Map<number, EntryPoint>();
  for (const { unit, handle } of compiled) {
    const { start: pc, entrance, effect } = unit;
    const isCall = entrance === "direct" || entrance === "indirect";
    const canEnter = borrowsFrame(unit) || (isCall && needsNoLocals(facts, pc));
    if (canEnter && !points.has(pc)) points.set(pc, { pc, handle, effect });
  }
  return [...points.values()];
}
