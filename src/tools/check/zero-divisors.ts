// A division by a known 0. It is also a way to abort on purpose, so it is an error only where no run can avoid it.
import { BlockRunner } from "../../analysis/block-runner.ts";
import { Evaluator } from "../../analysis/evaluator.ts";
import { type Block, successorsOf, type Unit } from "../../analysis/graph.ts";
import type { Operation } from "../../bytecode/definition.ts";
import { DIVISION_BY_ZERO } from "../../bytecode/instructions/integers.ts";
import type { Instruction } from "../../bytecode/program.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Span } from "../../source/source.ts";
import type { Expr } from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import type { Exploration, PreparedProgram } from "./exploration.ts";
import { type Finding, finding, MOST_MISTAKES } from "./finding.ts";
import { stateOf } from "./heights.ts";

class DivisorWatcher extends BlockRunner {
  readonly found: Span[] = [];
  private span!: Span;

  override evaluate(instruction: Instruction, inputs: readonly (Expr | undefined)[]): readonly Expr[] {
    this.span = instruction.span;
    return super.evaluate(instruction, inputs);
  }

  override faultIf(condition?: Expr, cause?: Cause): void {
    if (cause === DIVISION_BY_ZERO && condition && isConstant(condition) && condition.value) this.found.push(this.span);
  }
}

/** Tells which instructions divide, from one run of each on unknown items. */
class Dividers extends Evaluator {
  private readonly known = new Map<Operation, boolean>();
  private hasDivided = false;

  has(instruction: Instruction): boolean {
    const { op } = instruction;
    if (!this.known.has(op)) {
      this.hasDivided = false;
      if (!op.stack) this.evaluate(instruction, Array.from({ length: op.inputs }));
      this.known.set(op, this.hasDivided);
    }
    return this.known.get(op) === true;
  }

  override faultIf(_condition?: Expr, cause?: Cause): void {
    this.hasDivided ||= cause === DIVISION_BY_ZERO;
  }
}

/** Whether some way from the unit's start to an end does not pass that block. */
function endsWithout({ entry }: Unit, avoided?: Block): boolean {
  const reached = new Set([entry]);
  for (const block of reached) {
    if (block === avoided) continue;
    const later = successorsOf(block).filter(({ state }) => state);
    if (later.length === 0) return true;
    for (const next of later) reached.add(next);
  }
  return false;
}

export function findZeroDivisors(
  exploration: Exploration,
  top: Unit,
  { outline, layout }: PreparedProgram,
  constants: ReadonlyMap<number, Expr>,
): Finding[] {
  const watcher = new DivisorWatcher(outline.program, layout, constants);
  const dividers = new Dividers(layout);
  const findings: Finding[] = [];
  for (const block of [...exploration.units.values()].flat()) {
    if (block.role.kind !== "code" || block.frame.routine.kind === "builtin") continue;
    if (!exploration.code.slice(block.start, block.end).some((each) => dividers.has(each))) continue;
    watcher.run(block, stateOf(block).copy());
    if (watcher.found.length === 0) continue;
    const isCertain = block.frame.unit === top && endsWithout(top) && !endsWithout(top, block);
    const code = isCertain ? "certain-fault" : "latent-fault";
    for (const span of watcher.found.splice(0)) findings.push(finding(code, { ...DIVISION_BY_ZERO, span }));
    if (findings.length >= MOST_MISTAKES) break;
  }
  return findings;
}
