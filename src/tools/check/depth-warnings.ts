// Words the warning for a branch or a loop that changes the depth unevenly.
import type { Block } from "../../analysis/graph.ts";
import type { Instruction, Program } from "../../bytecode/program.ts";
import { OPS } from "../../bytecode/table.ts";
import { spellOut } from "../../machine/report.ts";
import { type Note, quote } from "../../source/diagnostic.ts";
import { textOf } from "../../source/source.ts";
import { plainEffect } from "./effects.ts";
import { counted, type Finding, finding } from "./finding.ts";
import type { Arm, Branching, Looping } from "./imbalances.ts";
import { isSamePlace } from "./places.ts";
import type { Dialect, Reading } from "./reading.ts";

function instructionsOf(code: readonly Instruction[], blocks: readonly Block[]): Instruction[] {
  return blocks.flatMap(({ start, end }) => code.slice(start, end));
}

function effectOf({ inputs, change }: Arm): string {
  return plainEffect(inputs, inputs + change);
}

/** An arm is shown at its first instruction after the last choice that sets it apart from the others. */
function noteFor(code: readonly Instruction[], arm: Arm, { arms }: Branching): Note {
  const isShared = (block: Block): boolean => arms.some((other) => other !== arm && other.blocks.includes(block));
  const own = instructionsOf(code, arm.blocks.slice(arm.blocks.findLastIndex(isShared) + 1));
  if (own.length === 0) return { message: `with no branch taken, the effect is ${effectOf(arm)}` };
  return { message: `this branch has the effect ${effectOf(arm)}`, span: own[0].span };
}

export function branchWarning(
  { code }: Program,
  branching: Branching,
  dialect: Dialect,
  reading: Reading,
): Finding | undefined {
  const { fork, arms } = branching;
  const { span } = code[fork.end - 1];
  // A branch inside the code of a single word is the compiler's, so the user cannot mend it.
  if (fork.frame.parent || isSamePlace(span, code[fork.end].span) || dialect.lopsided?.has(textOf(span))) return;
  const notes = arms.map((arm) => noteFor(code, arm, branching));
  return finding("unbalanced-branches", {
    message: "the branches here leave the stack at different depths",
    span,
    hint: fork.frame.routine.kind === "word" ? dialect.onPurpose : undefined,
    ...reading.adviseOnSurplus?.(span, 1),
    notes: notes.sort((a, b) => (a.span?.start ?? Number.MAX_VALUE) - (b.span?.start ?? Number.MAX_VALUE)),
  });
}

/** Only the loop of a list word checks the depth in each round. If that loop is uneven, its block is at fault. */
export function blockWarning({ code, causes }: Program, { round }: Looping): Finding | undefined {
  const check = instructionsOf(code, round.blocks).find(({ op }) => op === OPS["check-depth"]);
  if (!check) return undefined;
  const difference = `${counted(Math.abs(round.change), "item")} too ${round.change > 0 ? "many" : "few"}`;
  const { message, hint } = spellOut(causes[check.b], check.span, []);
  return finding("block-effect", { message: `${message}, but it leaves ${difference}`, span: check.span, hint });
}

export function loopWarning(
  { code }: Program,
  { join, round }: Looping,
  dialect: Dialect,
  reading: Reading,
): Finding | undefined {
  const { blocks } = round;
  const turn = blocks.findLast((block, at) => !block.frame.parent && (blocks[at + 1] ?? join).start < block.end);
  if (!turn || join.frame.parent) return undefined;
  const { span } = code[turn.end - 1];
  const own = instructionsOf(code, blocks);
  const isInsideWord = own.every((each) => isSamePlace(each.span, span));
  // A word that runs a block on each item may well leave the results, so it is blamed only for a kept operand.
  const advice = reading.adviseOnSurplus?.(span, round.change);
  if (isInsideWord && !advice) return undefined;
  const what = turn.role.kind === "call" ? `each call of ${quote(textOf(span))}` : "each round of this loop";
  return finding("growing-loop", {
    message: `${what} leaves ${counted(round.change, "item")} more on the stack`,
    span,
    hint: join.frame.routine.kind === "word" ? dialect.onPurpose : undefined,
    ...advice,
    notes: [{ message: `one round has the effect ${effectOf(round)}` }],
  });
}
