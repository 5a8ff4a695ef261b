import type { Operation, Step } from "../bytecode/definition.ts";
import { cellOf, type Instruction } from "../bytecode/program.ts";
import { fixedValueOf, type Layout, type Register } from "../runtime/layout.ts";
import type { Helper } from "../runtime/operations.ts";
import { type Expr, typed } from "../wasm/expression.ts";
import { constant, isConstant, local } from "../wasm/node.ts";
import { type Access, type IntType, typeOfAccess, type ValueType } from "../wasm/operators.ts";

/** Stands for a value that only the running program knows. No two are the same. */
export function unknown(type: ValueType): Expr {
  return local(type, -1);
}

/** Runs an instruction's body with no machine. Whatever comes from one is unknown, and the rest is folded. */
export class Evaluator implements Step {
  readonly cell: IntType;
  private operands: Pick<Instruction, "a" | "b"> = { a: 0, b: 0 };

  constructor(readonly layout: Layout) {
    this.cell = layout.cell;
  }

  evaluate(
    instruction: { readonly op: Operation; readonly a: number; readonly b: number },
    inputs: readonly (Expr | undefined)[],
  ): readonly Expr[] {
    this.operands = instruction;
    return instruction.op.run(
      this,
      inputs.map((input) => input ?? unknown(this.cell)),
    );
  }

  get a(): Expr {
    return typed(this.operands.a);
  }

  get b(): Expr {
    return typed(this.operands.b);
  }

  cellOperand(): Expr {
    return constant(this.cell, this.cell === "i32" ? this.operands.a : cellOf(this.operands));
  }

  let(value: Expr): Expr {
    return value;
  }

  load(access: Access): Expr {
    return unknown(typeOfAccess(access));
  }

  get(register: Register): Expr {
    return fixedValueOf(register, this.layout) ?? unknown("i32");
  }

  call(helper: Helper): Expr[] {
    return helper.results.map((type) => unknown(type === "cell" ? this.cell : type));
  }

  when(condition: Expr, body: () => void): void {
    if (!isConstant(condition, 0n)) body();
  }

  choose(condition: Expr, yes: () => Expr[], no: () => Expr[]): Expr[] {
    if (isConstant(condition)) return condition.value ? yes() : no();
    yes();
    return no().map(({ type }) => unknown(type));
  }

  getLocal(_index: Expr): Expr {
    return unknown(this.cell);
  }

  getVariable(_index: Expr): Expr {
    return unknown(this.cell);
  }

  depth(): Expr {
    return unknown("i32");
  }

  // Changes to the machine have no bearing on the values.
  store(): void {}
  set(_register: Register): void {}
  setLocal(_index: Expr, _value: Expr): void {}
  setVariable(_index: Expr, _value: Expr): void {}
  setDepth(): void {}
  faultIf(): void {}
  charge(): void {}
}
