// A division by a known 0. It is also a way to abort on purpose, so it is an error only where no run can avoid it.
import { BlockRunner } from "../../analysis/block-runner.ts";
import { Evaluator } from "../../analysis/evaluator.ts";
import { type Block, successorsOf, type Unit } from "../../analysis/graph.ts";
import type { Operation } from "../../bytecode/definition.ts";
import { DIVISION_BY_ZERO } from "../../bytecode/instructions/integers.ts";
import type { Instruction } from "../../bytecode/program.ts";
import { OPS } from "../../bytecode/table.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Span } from "../../source/source.ts";
import type { Expr } from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import type { Exploration } from "./exploration.ts";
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
    const known = op.inputs > 0 && this.known.get(op);
    if (known !== undefined) return known;
    this.hasDivided = false;
    if (!op.stack) this.evaluate(instruction, Array.from({ length: op.inputs }));
    this.known.set(op, this.hasDivided);
    return this.hasDivided;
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

/** `called` are the units that the top level leads to, itself first. */
export function findZeroDivisors({ prepared, code, units }: Exploration, called: readonly Unit[]): Finding[] {
  const { outline, layout, constants } = prepared;
  const [top] = called;
  const watcher = new DivisorWatcher(outline.program, layout, constants);
  const dividers = new Dividers(layout);
  const mayDivideByZero = ({ start, end }: Block): boolean => {
    for (let pc = start; pc < end; pc++) {
      const isByLiteral = pc > start && code[pc - 1].op === OPS.const && code[pc - 1].a !== 0;
      if (dividers.has(code[pc]) && !(isByLiteral && code[pc].op.inputs === 2)) return true;
    }
    return false;
  };
  const findings: Finding[] = [];
  for (const block of called.flatMap((unit) => units.get(unit)?.filter(mayDivideByZero) ?? [])) {
    if (block.frame.routine.kind === "builtin") continue;
    watcher.run(block, stateOf(block).copy());
    if (watcher.found.length === 0) continue;
    const isCertain = block.frame.unit === top && endsWithout(top) && !endsWithout(top, block);
    const name = isCertain ? "certain-fault" : "latent-fault";
    for (const span of watcher.found.splice(0)) findings.push(finding(name, { ...DIVISION_BY_ZERO, span }));
    if (findings.length >= MOST_MISTAKES) break;
  }
  return findings;
}
