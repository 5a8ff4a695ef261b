import type { Operation } from "../bytecode/definition.ts";
import type { Instruction, Program } from "../bytecode/program.ts";
import type { Layout } from "../runtime/layout.ts";
import { add, type Expr } from "../wasm/expression.ts";
import { isConstant } from "../wasm/node.ts";
import { Evaluator } from "./evaluator.ts";
import type { Block } from "./graph.ts";
import { ANCHOR_DEPTH, type State } from "./state.ts";

/** A greater count is left to the instruction's own loop. */
const LARGEST_KNOWN_COUNT = 32;

/**
 * Whether evaluating, which is slow, can show anything. With an unknown input, a single result is known only if another
 * input is 0, as in a product.
 */
function isWorthEvaluating({ outputs, operands }: Operation, inputs: readonly (Expr | undefined)[]): boolean {
  if (inputs.every(Boolean) || operands.includes("local")) return true;
  return inputs.some((input) => input && (outputs > 1 || isConstant(input, 0n)));
}

/** Takes a state through the instructions of a block. */
export class BlockRunner extends Evaluator {
  private state!: State;
  private firstLocal = 0;

  constructor(
    private readonly program: Program,
    layout: Layout,
    private readonly constants: Pick<ReadonlyMap<number, Expr>, "get">,
  ) {
    super(layout);
  }

  /** Gives the last instruction's condition or reference, if that is known. */
  run(block: Block, state: State): Expr | undefined {
    this.state = state;
    this.firstLocal = block.frame.firstLocal;
    block.peak = state.height;
    let selector: Expr | undefined;
    for (let pc = block.start; pc < block.end; pc++) {
      selector = this.step(block, this.program.code[pc]);
      block.peak = Math.max(block.peak, state.height);
    }
    if (block.end > block.start && this.program.code[block.end - 1].op.flow === "return")
      state.forgetLocalsFrom(this.firstLocal);
    return selector && isConstant(selector) ? selector : undefined;
  }

  override getLocal(index: Expr): Expr {
    return this.state.getLocal(this.firstLocal + Number(index.value)) ?? super.getLocal(index);
  }

  override setLocal(index: Expr, value: Expr): void {
    this.state.setLocal(this.firstLocal + Number(index.value), value);
  }

  override getVariable(index: Expr): Expr {
    return (isConstant(index) && this.constants.get(Number(index.value))) || super.getVariable(index);
  }

  override depth(): Expr {
    return add(ANCHOR_DEPTH, this.state.height);
  }

  private step(block: Block, instruction: Instruction): Expr | undefined {
    const { state } = this;
    const { op } = instruction;
    if (op.shuffle) {
      state.shuffle({ inputs: op.inputs, outputs: op.shuffle });
      return undefined;
    }
    const inputs = state.pop(op.inputs);
    if (op.whenKnown) {
      const count = settle(block, inputs[0]);
      const isSmall = count !== undefined && count >= 0 && count <= LARGEST_KNOWN_COUNT;
      block.shuffle = isSmall ? op.whenKnown(count, instruction.a) : undefined;
      if (block.shuffle) {
        state.shuffle(block.shuffle);
        return undefined;
      }
    }
    if (op.stack) state.spill(op.stack !== "reads");
    const results = isWorthEvaluating(op, inputs) && !op.stack ? this.evaluate(instruction, inputs) : [];
    for (let at = 0; at < op.outputs; at++) state.push(results[at]);
    return results[op.outputs];
  }
}

/** The number that a block's last instruction has taken on every visit. Once it varies it stays unknown, so exploring ends. */
export function settle(block: Block, value: Expr | undefined): number | undefined {
  const number = value && isConstant(value) ? Number(value.value) : null;
  block.selector = block.selector === undefined || block.selector === number ? number : null;
  return block.selector ?? undefined;
}
