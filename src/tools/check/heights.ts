// Reads the heights of the stack off an explored block. All are counted from the block's anchor.
import { type Block, successorsOf } from "../../analysis/graph.ts";
import type { State } from "../../analysis/state.ts";
import type { Instruction } from "../../bytecode/program.ts";
import { calleeOf } from "./exploration.ts";

/** Only for a block that can be reached. */
export function stateOf(block: Block): State {
  return block.state as State;
}

/** Tells for each instruction how many items it needs, and the height before it. */
export function eachNeed(
  code: readonly Instruction[],
  block: Block,
  visit: (pc: number, needed: number, height: number) => void,
): void {
  let { height } = stateOf(block);
  for (let pc = block.start; pc < block.end; pc++) {
    const { op } = code[pc];
    const counted = pc === block.end - 1 ? (block.shuffle?.inputs ?? 0) : 0;
    // The count of `need` is the compiler's own item, not the user's.
    if (op.name === "need") visit(pc, counted, height - 1);
    else visit(pc, op.inputs + counted, height);
    height += op.outputs - op.inputs;
  }
}

/** The lowest slot that the block may reach, with its call. */
export function lowestIn(code: readonly Instruction[], block: Block): number {
  const effect = calleeOf(block)?.effect;
  let lowest = stateOf(block).height - (effect && effect !== "dynamic" ? effect.inputs : 0);
  eachNeed(code, block, (_, needed, height) => {
    lowest = Math.min(lowest, height - needed);
  });
  return lowest;
}

/** The height after the block and its call, if that is known. */
export function heightAfter(code: readonly Instruction[], block: Block): number | undefined {
  const { height } = block.finalState as State;
  if (block.exit.kind === "call") {
    const effect = block.exit.callee?.effect ?? "dynamic";
    return effect === "dynamic" || effect.outputs === undefined ? undefined : height + effect.outputs - effect.inputs;
  }
  return block.role.kind === "code" && !block.shuffle && code[block.end - 1].op.stack === "reshapes"
    ? undefined
    : height;
}

/** The predecessors that are still reachable. The first is the one through which the explorer found the block. */
export function sourcesOf(block: Block): Block[] {
  return [...block.predecessors].filter((each) => each.state && each.finalState && successorsOf(each).includes(block));
}

/** The blocks whose heights are counted from this anchor. */
export function stretchOf(anchor: Block): Block[] {
  const blocks = new Set([anchor]);
  for (const block of blocks)
    for (const next of successorsOf(block)) if (next.state && !next.isAnchor) blocks.add(next);
  return [...blocks];
}
