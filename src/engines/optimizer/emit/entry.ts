// The interpreter's way into a module of compiled code.
import type { Effect } from "../../../analysis/graph.ts";
import { FRAME_HEADER_BYTES, OUTSIDE, positionOf } from "../../../bytecode/frames.ts";
import { HelperCode } from "../../../runtime/helper-code.ts";
import type { Linker } from "../../../runtime/linker.ts";
import { add, convertU, type Expr, eq, geU, lt, ltU, ne, or, sub } from "../../../wasm/expression.ts";
import type { FunctionHandle, Label, Signature } from "../../../wasm/function-builder.ts";
import { advance, FP_LIMIT, SPIN_CONTEXT, withSp } from "./convention.ts";

/**
 * (position) -> where the interpreter goes on, with `sp` and `fp` in their registers. That is `RETURNED` if the call
 * has ended, and the interpreter is to return from it. A negative position spins a function: see warm-up.ts.
 */
export const REGION_ENTRY: Signature = { params: ["i32"], results: ["i32"] };

export const RETURNED = OUTSIDE;

/** Added to a position whose instruction must be interpreted even if there is compiled code for it. */
export const INTERPRET = 1;

/** Added to each position in the register `exit`, so that none is 0. */
export const UNWINDING = 2;

export interface EntryPoint {
  readonly pc: number;
  readonly handle: FunctionHandle;
  readonly effect: Effect;
  /** If a call returns to it: the size of its routine's frame. */
  readonly callerBytes?: number;
}

/** A cell of memory that the code takes to be constant. */
export interface Assumption {
  readonly address: number;
  readonly value: Expr;
}

function writeCall(code: HelperCode, { handle, effect }: EntryPoint, declined: Label): void {
  const { cell, cellBytes, stack } = code.layout;
  const inputs = effect === "dynamic" ? 0 : effect.inputs;
  const [sp, fp] = [code.get("sp"), code.get("fp")];
  if (inputs > 0) code.branchIf(ltU(sp, inputs * cellBytes), declined);
  const base = code.let(sub(sp, inputs * cellBytes));
  const context = advance(withSp(convertU("i64", fp), sp, code.linker.layout), 0, 0, code.get("nativeBytes"));
  const items = Array.from({ length: inputs }, (_, at) => code.load(cell, base, stack + at * cellBytes));
  const results = code.invoke(handle, [context, ...(code.linker.metered ? [code.get("fuel")] : []), ...items]);
  if (code.linker.metered) code.set("fuel", results.pop() as Expr);
  const exit = code.get("exit");
  code.if(ne(exit, 0), () => {
    code.set("exit", 0);
    code.return(sub(exit, UNWINDING));
  });
  if (effect !== "dynamic")
    for (const [at, item] of results.entries()) code.store(cell, base, item, stack + at * cellBytes);
  code.set("sp", effect === "dynamic" ? results[0] : add(base, results.length * cellBytes));
  // A call of a helper has left its own frame there.
  code.set("fp", fp);
}

/** A deep recursion comes back frame by frame. Where a caller goes on in this module, the interpreter is not needed. */
function writeReturn(code: HelperCode, points: readonly EntryPoint[], again: Label): void {
  const returns = points.filter(({ callerBytes }) => callerBytes !== undefined);
  if (returns.length > 0) {
    const fp = code.get("fp");
    const caller = code.load("i32", fp, code.layout.frames - FRAME_HEADER_BYTES);
    for (const { pc, callerBytes = 0 } of returns) {
      code.if(eq(caller, positionOf(pc - 1)), () => {
        code.set("fp", sub(fp, callerBytes));
        code.assign(code.params[0], positionOf(pc));
        code.branch(again);
      });
    }
  }
  code.return(RETURNED);
}

export function writeEntry(
  linker: Linker,
  points: readonly EntryPoint[],
  assumptions: readonly Assumption[],
  spinning: readonly FunctionHandle[],
): FunctionHandle {
  const code = new HelperCode(linker, linker.module.declare(REGION_ENTRY));
  const [position] = code.params;
  for (const [at, handle] of spinning.entries()) {
    code.if(eq(position, ~at), () => {
      code.invoke(handle, [SPIN_CONTEXT, ...handle.params.slice(1).map(() => 0)]);
      code.return(RETURNED);
    });
  }
  code.loop((declined, again) => {
    code.branchIf(geU(code.get("fp"), FP_LIMIT), declined);
    for (const { address, value } of assumptions)
      code.scope(() => code.branchIf(ne(code.load(value.type, 0, address), value), declined));
    const search = (sorted: readonly EntryPoint[]): void => {
      const middle = sorted.length >> 1;
      if (middle === 0) code.scope(() => writeCall(code, sorted[0], declined));
      else
        code.if(
          lt(position, positionOf(sorted[middle].pc)),
          () => search(sorted.slice(0, middle)),
          () => search(sorted.slice(middle)),
        );
    };
    if (points.length > 0) search(points.toSorted((a, b) => a.pc - b.pc));
    else code.branch(declined);
    writeReturn(code, points, again);
  });
  code.return(or(position, INTERPRET));
  linker.module.define(code);
  return code.handle;
}
