import { findConstants } from "../../analysis/constants.ts";
import { Explorer, type Policy } from "../../analysis/explorer.ts";
import { type Block, type Inclusion, successorsOf, type Unit } from "../../analysis/graph.ts";
import { ModRef } from "../../analysis/mod-ref.ts";
import { reversePostorder } from "../../analysis/ordering.ts";
import { Outline } from "../../analysis/outline.ts";
import type { State } from "../../analysis/state.ts";
import { layoutOf } from "../../bytecode/frames.ts";
import type { Instruction, Program } from "../../bytecode/program.ts";
import { OPS } from "../../bytecode/table.ts";
import type { Layout } from "../../runtime/layout.ts";
import { Linker } from "../../runtime/linker.ts";
import { plainIndex } from "../../runtime/references.ts";
import { pace } from "../../source/deadline.ts";
import type { Expr } from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import type { Dialect } from "./reading.ts";

/** These keep the time of a check in proportion to the program. */
const LONGEST_INLINED = 200;
const DEEPEST_INLINING = 4;

export interface PreparedProgram {
  readonly outline: Outline;
  readonly layout: Layout;
  /** The variables that have one value wherever they are read. */
  readonly constants: ReadonlyMap<number, Expr>;
  /** The instructions that always fail. */
  readonly failures: readonly number[];
}

export function isFailure({ op }: Instruction): boolean {
  return op.flow === "stop" && op.operands[0] === "cause";
}

/** To print the stack, an engine must have it in memory. That has no bearing on effects, so it is left out. */
export function prepare(program: Program, dialect: Dialect): PreparedProgram {
  const failures: number[] = [];
  const code = program.code.map((each, pc) => {
    if (isFailure(each)) failures.push(pc);
    return each.op.stack && dialect.printsStack(each, program) ? { ...each, op: OPS.nop } : each;
  });
  const outline = new Outline({ ...program, code });
  const layout = layoutOf(program);
  const modRef = new ModRef(outline, new Linker(layout, program.causes, false));
  return { outline, layout, constants: findConstants(outline.program, layout, modRef), failures };
}

export function calleeOf({ exit }: Block): Unit | undefined {
  return exit.kind === "call" ? exit.callee : undefined;
}

function reachedFrom(block: Block): Block[] {
  pace();
  const successors = successorsOf(block);
  return successors.every(({ state }) => state) ? successors : successors.filter(({ state }) => state);
}

/** One exploration of a program, and all the units that it has come to. */
export class Exploration {
  readonly outline: Outline;
  readonly code: readonly Instruction[];
  /** For each unit, the blocks that can be reached. Each comes before its successors, but for loops. */
  readonly units = new Map<Unit, readonly Block[]>();
  private readonly explorer: Explorer;

  constructor(
    readonly prepared: PreparedProgram,
    choices: Partial<Policy>,
  ) {
    const { outline, layout, constants } = prepared;
    this.outline = outline;
    this.code = outline.program.code;
    this.explorer = new Explorer(outline, layout, {
      constants,
      inline: (call, target, state) => this.inclusionOf(call, target, state),
      isSplit: () => false,
      startsPiece: () => false,
      ...choices,
    });
  }

  explore(start: number): Unit {
    const first = this.explorer.explore(start, "direct");
    for (const pending = [first]; pending.length > 0; ) {
      const unit = pending.pop() as Unit;
      if (this.units.has(unit)) continue;
      const blocks = reversePostorder([unit.entry], reachedFrom);
      this.units.set(unit, blocks);
      for (const block of blocks) {
        const callee = calleeOf(block);
        if (callee) pending.push(callee);
      }
    }
    return first;
  }

  blocksOf(unit: Unit): readonly Block[] {
    return this.units.get(unit) ?? [];
  }

  /** A word is inlined only where it is handed a known block, since its effect may then be known too. */
  private inclusionOf(call: Block, target: number, state: State): Inclusion | undefined {
    const { start, end } = this.outline.routineAt(target);
    if (end - start > LONGEST_INLINED || call.frame.path.length >= DEEPEST_INLINING) return undefined;
    const { references } = this.outline.program;
    if (references.length === 0) return undefined;
    const hasBlock = [...state.items.values()].some(
      (item) => isConstant(item) && references[Number(plainIndex(item).value)] !== undefined,
    );
    const isRecursive = this.outline.selfCallCounts[this.outline.routineIndexAt(target)] > 0;
    return hasBlock && !isRecursive ? { length: end - start } : undefined;
  }
}
