// Takes each unit of a module from bytecode to WebAssembly.

import type { Unit } from "../../analysis/graph.ts";
import { allowInterrupts } from "../../runtime/interrupts.ts";
import { FunctionBuilder, type FunctionHandle } from "../../wasm/function-builder.ts";
import { OverBudget, requireBudget, requireSize } from "./budget.ts";
import { translate } from "./build/translate.ts";
import type { Compilation } from "./compilation.ts";
import { nativeFrameBytes } from "./emit/convention.ts";
import { emit } from "./emit/emit.ts";
import { FaultExit } from "./emit/fault-exit.ts";
import { assignLocals } from "./emit/locals.ts";
import { writeSpin } from "./emit/warm-up.ts";
import type { IrFunction } from "./ir/ir.ts";
import { isLoop, nestOf } from "./ir/loops.ts";
import { BUILD, PASSES } from "./passes/table.ts";

export interface CompiledUnit {
  readonly unit: Unit;
  readonly handle: FunctionHandle;
  /** Whether it can be warmed up: see emit/warm-up.ts. */
  readonly spins: boolean;
}

function optimise(compilation: Compilation, unit: Unit): IrFunction {
  const { passes = PASSES, inspect } = compilation.plan.tuning;
  const fn = translate(compilation, unit);
  inspect?.(BUILD, fn, unit, compilation);
  for (const pass of passes) {
    pass.run(fn);
    inspect?.(pass, fn, unit, compilation);
  }
  return fn;
}

function write(compilation: Compilation, fn: IrFunction, handle: FunctionHandle, spins: boolean): FunctionBuilder {
  const code = new FunctionBuilder(handle);
  if (spins) writeSpin(code);
  assignLocals(fn, nestOf(fn), code);
  fn.nativeBytes.index = code.variable(nativeFrameBytes(code.localCount)).index;
  if (fn.blocks.some(({ terminator }) => terminator.kind === "tail-call"))
    allowInterrupts(code, compilation.plan.linker);
  emit(nestOf(fn), code, new FaultExit(code, compilation.plan.linker));
  return code;
}

/**
 * Compiles the units that have been asked for, and those that they call. One that is over budget gets a function that
 * leaves to the interpreter at once, and is not among the results.
 */
export function compileUnits(compilation: Compilation, maySpin: (unit: Unit) => boolean): CompiledUnit[] {
  const { budget, linker } = compilation.plan;
  const compiled: CompiledUnit[] = [];
  for (const [unit, handle] of compilation.pending) {
    compilation.pending.delete(unit);
    try {
      requireBudget(!budget.isSpent);
      budget.startFunction();
      const fn = optimise(compilation, unit);
      const spins = maySpin(unit) && nestOf(fn).some(isLoop);
      const code = write(compilation, fn, handle, spins);
      requireSize(code);
      linker.module.define(code);
      compiled.push({ unit, handle, spins });
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      budget.startFunction();
      linker.module.define(write(compilation, translate(compilation, unit, true), handle, false));
    }
  }
  return compiled;
}
