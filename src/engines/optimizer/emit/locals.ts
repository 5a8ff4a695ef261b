import type { Expr } from "../../../wasm/expression.ts";
import type { FunctionBuilder } from "../../../wasm/function-builder.ts";
import type { ValueType } from "../../../wasm/operators.ts";
import { type IrFunction, type Nest, Value } from "../ir/ir.ts";
import { isLoop } from "../ir/loops.ts";

interface LiveRange {
  readonly start: number;
  end: number;
}

/** Where each value is needed, in the order of the code. One that is needed in a loop begun after it lasts to its end. */
function lifetimes({ params, nativeBytes }: IrFunction, nest: Nest): Map<Value, LiveRange> {
  const ranges = new Map<Value, LiveRange>(params.map((param) => [param, { start: 0, end: 0 }]));
  const openLoops: { start: number; lasting: LiveRange[] }[] = [];
  let time = 0;
  const touch = (expr: Expr): void => {
    if (!(expr instanceof Value)) {
      expr.args.forEach(touch);
    } else if (expr !== nativeBytes) {
      const range = ranges.get(expr) ?? { start: time, end: time };
      ranges.set(expr, range);
      range.end = time;
      if (range.start < (openLoops.at(-1)?.start ?? 0))
        openLoops.find(({ start }) => start > range.start)?.lasting.push(range);
    }
  };
  const walk = (parts: Nest): void => {
    for (const part of parts) {
      if (isLoop(part)) {
        openLoops.push({ start: ++time, lasting: [] });
        walk(part.body);
        for (const range of openLoops.pop()?.lasting ?? []) range.end = time;
        continue;
      }
      for (const { args, results } of part.statements) {
        args.forEach(touch);
        time++;
        results.forEach(touch);
      }
      part.terminator.args.forEach(touch);
      for (const { args } of part.outgoing) args.forEach(touch);
      time++;
      for (const { to } of part.outgoing) to.phis.forEach(touch);
    }
  };
  walk(nest);
  return ranges;
}

/** Lets values share locals. A baseline compiler gives each local a place in the native frame, which limits recursion. */
export function assignLocals(fn: IrFunction, nest: Nest, code: FunctionBuilder): void {
  const spare: Record<ValueType, number[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  const byStart = [...lifetimes(fn, nest)];
  const byEnd = byStart.toSorted(([, a], [, b]) => a.end - b.end);
  let ended = 0;
  for (const [at, [value, { start }]] of byStart.entries()) {
    for (; byEnd[ended][1].end < start; ended++) spare[byEnd[ended][0].type].push(byEnd[ended][0].index);
    value.index = at < fn.params.length ? at : (spare[value.type].pop() ?? code.local(value.type).index);
  }
}
