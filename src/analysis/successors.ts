import { continues, hasTarget, type Instruction } from "../bytecode/program.ts";

/** The instructions of the same routine that can run next: the following one, and then the target. */
export function successorsAt(code: readonly Instruction[], pc: number): number[] {
  const { op, a } = code[pc];
  if (!hasTarget(op)) return continues(op) ? [pc + 1] : [];
  return continues(op) ? [pc + 1, a] : [a];
}
