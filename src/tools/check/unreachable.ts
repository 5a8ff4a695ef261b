import type { Unit } from "../../analysis/graph.ts";
import type { Routine } from "../../bytecode/program.ts";
import { pace } from "../../source/deadline.ts";
import { quote } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/source.ts";
import { type Exploration, isFailure } from "./exploration.ts";
import { findFailures } from "./failures.ts";
import { type Finding, finding } from "./finding.ts";
import { Places } from "./places.ts";
import type { Dialect } from "./reading.ts";

export function unreachable(span: Span, barrier: Span): Finding {
  const notes = [{ message: `nothing runs after ${quote(textOf(barrier))}`, span: barrier }];
  return finding("unreachable-code", { message: "this code can never run", span, notes });
}

/** The routines that have or call a certain fault. The code after it is not reported, since mending the fault frees it. */
function failingRoutines(exploration: Exploration): Set<Routine> {
  const failures = new Places();
  for (const { span } of findFailures(exploration, exploration.units.keys())) failures.add(span);
  if (failures.isEmpty) return new Set();
  const units = new Set<Unit>();
  for (const [unit, blocks] of exploration.units) {
    const lasts = blocks.filter(({ start, end }) => start < end).map(({ end }) => exploration.code[end - 1]);
    if (lasts.some((last) => isFailure(last) && failures.has(last.span))) units.add(unit);
  }
  for (const unit of units) for (const call of unit.dependents) units.add(call.frame.unit);
  return new Set([...units].map(({ routine }) => routine));
}

/** The exploration must take both ways at each branch: code that a constant switches off is not a mistake. */
export function findUnreachable(exploration: Exploration, { closers }: Dialect): Finding[] {
  const { code } = exploration;
  const isReached = new Uint8Array(code.length);
  const places = new Places();
  const routines = new Set<Routine>();
  const failing = failingRoutines(exploration);
  for (const [unit, blocks] of exploration.units) {
    if (unit.routine.kind !== "builtin" && !failing.has(unit.routine)) routines.add(unit.routine);
    for (const { start, end } of blocks) {
      pace();
      for (let pc = start; pc < end; pc++) {
        isReached[pc] = 1;
        places.add(code[pc].span);
      }
    }
  }
  const findings: Finding[] = [];
  for (const { start, end } of routines) {
    let barrier: Span | undefined;
    for (let pc = start; pc < end; pc++) {
      const { op, span } = code[pc];
      if (isReached[pc]) barrier = isFailure(code[pc]) ? undefined : span;
      if (!barrier || isReached[pc] || places.has(span) || op.flow === "return" || closers.has(textOf(span))) continue;
      findings.push(unreachable(span, barrier));
      barrier = undefined;
    }
  }
  return findings;
}
