// Finds the variables that have one value wherever they are read, such as a size or a fixed-point base.
import { hasTarget, type Instruction, type Program, type Routine } from "../bytecode/program.ts";
import type { Layout } from "../runtime/layout.ts";
import type { Expr } from "../wasm/expression.ts";
import { constant, isConstant } from "../wasm/node.ts";
import { Evaluator } from "./evaluator.ts";
import { type ModRef, placeOfVariable } from "./mod-ref.ts";
import { successorsAt } from "./successors.ts";

/** Programs set their constants near the start, so only this many instructions, in calls this deep, are looked at. */
const LONGEST_PROLOGUE = 4000;
const DEEPEST_CALL = 4;

/** Knows the constants found so far, and notes what an instruction stores in a variable. */
class ConstantEvaluator extends Evaluator {
  readonly constants = new Map<number, Expr>();
  stored?: Expr;

  override getVariable(index: Expr): Expr {
    return (isConstant(index) && this.constants.get(Number(index.value))) || super.getVariable(index);
  }

  override setVariable(_index: Expr, value: Expr): void {
    this.stored = value;
  }
}

/** For each variable, how many instructions may set it. One that does not name it outright counts as two. */
function countSetters({ code, variables }: Program, modRef: ModRef): Int32Array {
  const counts = new Int32Array(variables.length + 1);
  const addToRange = (first: number, length: number, amount: number): void => {
    counts[first] += amount;
    counts[first + length] -= amount;
  };
  for (const { op, a, b } of code) {
    if (op.operands[0] !== "variable" || !modRef.setsVariable(op)) continue;
    if (op.operands[1] === "variables") addToRange(a, b, 2);
    else addToRange(a, 1, 1);
    if (op.operands[1] === "variable") addToRange(b, 1, 2);
  }
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
  return counts;
}

type Stack = (Expr | undefined)[];

/** Goes through the start of the program in the order of its text, and into the calls that it is sure to make. */
class Prologue {
  readonly evaluator: ConstantEvaluator;
  readonly setters: Int32Array;
  private readonly entered = new Set<Routine>();
  private mayHaveBeenRead = 0n;
  private stepsLeft = LONGEST_PROLOGUE;

  constructor(
    private readonly program: Program,
    layout: Layout,
    private readonly modRef: ModRef,
  ) {
    this.evaluator = new ConstantEvaluator(layout);
    this.setters = countSetters(program, modRef);
    for (const [index, { initial }] of program.variables.entries()) {
      // The host may give a value to a variable that has none of its own.
      if (this.setters[index] === 0 && initial !== 0n)
        this.evaluator.constants.set(index, constant(program.cell, initial));
    }
  }

  /** Nothing is taken from the caller's stack, so what a routine stores here it stores in every call. */
  scan(routine: Routine, depth = 0): void {
    const { code } = this.program;
    this.entered.add(routine);
    const joins = this.joinsFromBehind(routine);
    let stack: Stack = [];
    let mayBeSkippedUntil = 0;
    for (let pc = routine.start; pc < routine.end && this.stepsLeft-- > 0; pc++) {
      const { op, a } = code[pc];
      const isSure = pc >= mayBeSkippedUntil;
      if (joins.has(pc)) stack = [];
      const selector = this.evaluate(code[pc], stack, isSure);
      if (isSure && depth < DEEPEST_CALL) this.scanCallee(code[pc], depth + 1);
      this.mayHaveBeenRead |= this.modRef.ofInstruction(code[pc]).reads;
      if (op.stack || (op.flow !== "next" && op.flow !== "branch")) stack = [];
      // A fault that may be skipped leaves nothing to read a variable, but a return may skip the setters after it.
      if (successorsAt(code, pc).length === 0 && (isSure || op.flow !== "stop")) return;
      if (!hasTarget(op) || a <= pc) continue;
      if (isSure && (op.flow === "jump" || selector?.value) && !containsJoin(joins, pc, a)) {
        pc = a - 1;
      } else {
        joins.add(a);
        mayBeSkippedUntil = Math.max(mayBeSkippedUntil, a);
      }
    }
  }

  /** The instructions that a loop or a reference comes to. */
  private joinsFromBehind({ start, end }: Routine): Set<number> {
    const { code, references } = this.program;
    const joins = new Set(references.filter((pc) => pc > start && pc < end));
    for (let pc = start; pc < end; pc++) if (hasTarget(code[pc].op) && code[pc].a <= pc) joins.add(code[pc].a);
    return joins;
  }

  private scanCallee({ op, a }: Instruction, depth: number): void {
    const callee = op.operands[0] === "routine" ? this.program.routines[a] : undefined;
    if (callee && !this.entered.has(callee)) this.scan(callee, depth);
  }

  /** Gives the condition of a branch, if that is known. */
  private evaluate(instruction: Instruction, stack: Stack, isSure: boolean): Expr | undefined {
    const { evaluator } = this;
    const { op, a } = instruction;
    const inputs = Array.from({ length: op.inputs }, () => stack.pop()).reverse();
    evaluator.stored = undefined;
    const results = evaluator.evaluate(instruction, inputs).map((value) => (isConstant(value) ? value : undefined));
    const stored = evaluator.stored as Expr | undefined;
    const isOnlySetter = isSure && this.setters[a] === 1;
    if (stored && isConstant(stored) && isOnlySetter && !(this.mayHaveBeenRead & placeOfVariable(a)))
      evaluator.constants.set(a, stored);
    stack.push(...results.slice(0, op.outputs));
    return results[op.outputs];
  }
}

function containsJoin(joins: ReadonlySet<number>, from: number, to: number): boolean {
  for (let pc = from + 1; pc < to; pc++) if (joins.has(pc)) return true;
  return false;
}

/**
 * A variable is constant if nothing sets it, or if its only setter stores a constant, on every path and before anything
 * can read it. This holds for a run that starts at the top level.
 */
export function findConstants(program: Program, layout: Layout, modRef: ModRef): Map<number, Expr> {
  const prologue = new Prologue(program, layout, modRef);
  if (prologue.setters.includes(1)) prologue.scan(program.routines[0]);
  return prologue.evaluator.constants;
}
