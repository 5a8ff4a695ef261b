// The rules for which instructions may share a handler. They go by what the instruction table says, and name no instruction.
import type { Operation } from "../../bytecode/definition.ts";
import { hasTarget, type Program } from "../../bytecode/program.ts";

/** Longer rows of them recur too seldom. */
const MOST_SUPPLIERS = 3;

/** Whether it only puts items in place: a constant, a local, a variable or a shuffle. It has no fault of its own. */
export function isSupplier({ flow, shuffle, loads, operands, inputs }: Operation): boolean {
  const isLoad = inputs === 0 && (loads === "local" || loads === "variable" || operands[0] === "cell");
  return flow === "next" && (isLoad || shuffle !== undefined);
}

/** The others need the machine's whole state in memory. */
function canCombine({ waits, stack }: Operation): boolean {
  return !waits && stack !== "writes" && stack !== "reshapes";
}

/** Whether it uses a result as a condition, as an address, or as the value to store. */
function isSink({ flow, inputs, loads, stores }: Operation): boolean {
  return inputs > 0 && (flow === "branch" || loads !== undefined || stores !== undefined);
}

/**
 * For each instruction, the length of the phrase that starts there: a few suppliers, then a consumer, and then a sink
 * for its result. Any part may be missing. A phrase lies within one basic block.
 */
export function phraseLengths({ code, routines, references }: Program): Uint8Array {
  const startsBlock = new Uint8Array(code.length + 1);
  for (const { end } of routines) startsBlock[end] = 1;
  for (const pc of references) startsBlock[pc] = 1;
  for (let pc = 0; pc < code.length; pc++) if (hasTarget(code[pc].op)) startsBlock[code[pc].a] = 1;
  const lengths = new Uint8Array(code.length).fill(1);
  let suppliers = 0;
  for (let pc = code.length - 1; pc >= 0; pc--) {
    const { op } = code[pc];
    const goesOn = !startsBlock[pc + 1] && op.flow === "next" && canCombine(op) && canCombine(code[pc + 1].op);
    suppliers = !isSupplier(op) ? 0 : goesOn ? suppliers + 1 : 1;
    if (!goesOn) continue;
    if (suppliers > MOST_SUPPLIERS) lengths[pc] = MOST_SUPPLIERS;
    else if (suppliers > 0) lengths[pc] += lengths[pc + 1];
    else if (op.outputs > 0 && isSink(code[pc + 1].op)) lengths[pc] = 2;
  }
  return lengths;
}
