// A front end that knows that a word can only fail compiles it to `fail`. This finds those that can be reached.
import type { Block, Unit } from "../../analysis/graph.ts";
import { cellOf } from "../../bytecode/program.ts";
import { OPS } from "../../bytecode/table.ts";
import { spellOut } from "../../machine/report.ts";
import type { Cause } from "../../runtime/operations.ts";
import { pace } from "../../source/deadline.ts";
import type { Span } from "../../source/source.ts";
import { type Exploration, isFailure } from "./exploration.ts";
import { isSamePlace, Places } from "./places.ts";

export interface Failure {
  readonly span: Span;
  readonly cause: Cause;
  /** The cause with the word and the values put into its message. */
  readonly text: Cause;
}

/** The failure that the word at this instruction runs straight into, if any. */
function failureFrom({ code, outline }: Exploration, first: number): Failure | undefined {
  const { span } = code[first];
  let pc = first;
  while (code[pc].op.flow === "next" && code[pc].op.operands[0] !== "service") pc++;
  if (!isFailure(code[pc]) || !isSamePlace(code[pc].span, span)) return undefined;
  const details = code.slice(pc - code[pc].op.inputs, pc);
  if (details.some(({ op }) => op !== OPS.const)) return undefined;
  const cause = outline.program.causes[code[pc].a];
  return { span, cause, text: spellOut(cause, span, details.map(cellOf)) };
}

/** A word may have been compiled several times, for different callers. It is certain to fail if each copy does. */
export function findFailures(exploration: Exploration, units: Iterable<Unit>): Failure[] {
  const { code, prepared, outline } = exploration;
  if (prepared.failures.every((pc) => outline.routineAt(pc).kind === "builtin")) return [];
  const own: Block[] = [];
  const suspects = new Places();
  for (const unit of units) {
    for (const block of exploration.blocksOf(unit)) {
      if (block.role.kind !== "code" || block.frame.routine.kind === "builtin") continue;
      own.push(block);
      if (isFailure(code[block.end - 1])) suspects.add(code[block.end - 1].span);
    }
  }
  if (suspects.isEmpty) return [];
  const failures: Failure[] = [];
  const passed = new Places();
  for (const { start, end, frame } of own) {
    pace();
    for (let pc = start; pc < end; pc++) {
      const { span } = code[pc];
      // Code that the compiler adds has an empty span, which may start at the same offset as a word.
      if (span.start === span.end || !suspects.has(span)) continue;
      if (pc > frame.routine.start && isSamePlace(code[pc - 1].span, span)) continue;
      const failure = failureFrom(exploration, pc);
      if (failure) failures.push(failure);
      else passed.add(span);
    }
  }
  return failures.filter(({ span }) => !passed.has(span));
}
