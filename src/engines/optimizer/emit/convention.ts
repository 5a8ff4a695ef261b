// How optimised functions call each other. Their first parameter, the context, packs three counters into an i64, so
// that a call costs one addition, and one test on entry shows that nothing in the function can pass a limit.
import type { Effect } from "../../../analysis/graph.ts";
import { type Layout, roundUp } from "../../../runtime/layout.ts";
import type { Linker } from "../../../runtime/linker.ts";
import {
  add,
  and,
  convert,
  convertU,
  type Expr,
  ne,
  type Operand,
  shl,
  shrU,
  typed,
} from "../../../wasm/expression.ts";
import type { Signature } from "../../../wasm/function-builder.ts";
import { constant } from "../../../wasm/node.ts";
import type { IntType } from "../../../wasm/operators.ts";

/** Each field's top bit is clear, and is set by adding what would take the field past its limit. */
const FIELDS = {
  /** `fp`, in bytes. */
  frames: { shift: 0, bits: 27 },
  /** The host's own stack, in units of `NATIVE_UNIT` bytes. */
  native: { shift: 27, bits: 15 },
  /** The stack's depth, in cells. */
  depth: { shift: 42, bits: 22 },
} as const;

const NATIVE_UNIT = 64;

type Field = keyof typeof FIELDS;

/**
 * How much of the host's stack compiled code may take. A browser's worker has about 500 kB, and the rest of that is for
 * the host's callers and for what the deepest function calls.
 */
export const NATIVE_STACK_BYTES = 360_000;

/** A generous guess: a baseline compiler gives each local a place in the frame. */
export function nativeFrameBytes(localCount: number): number {
  return roundUp(64 + 8 * localCount, NATIVE_UNIT);
}

/** With a fixed effect the items are parameters and results. Otherwise they are in memory, and the result is `sp`. */
export function resultTypesOf(effect: Effect, cell: IntType): IntType[] {
  return effect === "dynamic" ? ["i32"] : new Array(effect.outputs ?? 0).fill(cell);
}

/** Counted fuel is the second parameter and the last result. */
export function signatureOf(effect: Effect, { layout, metered }: Linker, localCount = 0): Signature {
  const cells = (count: number): IntType[] => new Array(count).fill(layout.cell);
  const fuel: IntType[] = metered ? ["i32"] : [];
  return {
    params: ["i64", ...fuel, ...cells((effect === "dynamic" ? 0 : effect.inputs) + localCount)],
    results: [...resultTypesOf(effect, layout.cell), ...fuel],
  };
}

function inField(field: Field, amount: Operand): Expr {
  return shl(convert("i64", typed(amount)), FIELDS[field].shift);
}

const topBit = (field: Field): number => 2 ** (FIELDS[field].bits - 1);

/** Optimised code runs only in frames before this. */
export const FP_LIMIT = topBit("frames");

/** No real context has the top bit of its `frames` set. */
export const SPIN_CONTEXT = inField("frames", topBit("frames"));

export function isSpinContext(context: Expr): Expr {
  return ne(and(convert("i32", context), topBit("frames")), 0);
}

export function fpOf(context: Expr): Expr {
  return and(convert("i32", context), 2 ** FIELDS.frames.bits - 1);
}

export function spOf(context: Expr, { cellBytes }: Layout): Expr {
  return shl(convert("i32", shrU(context, FIELDS.depth.shift)), Math.log2(cellBytes));
}

export function withSp(context: Expr, sp: Expr, { cellBytes }: Layout): Expr {
  const rest = and(context, constant("i64", (1n << BigInt(FIELDS.depth.shift)) - 1n));
  return add(rest, shl(convertU("i64", sp), FIELDS.depth.shift - Math.log2(cellBytes)));
}

export function advance(context: Expr, cells: number, frameBytes: number, nativeBytes: Operand): Expr {
  const steps = add(inField("depth", cells), inField("frames", frameBytes));
  return add(context, add(inField("native", shrU(nativeBytes, Math.log2(NATIVE_UNIT))), steps));
}

/** Whether advancing that far may pass a limit. It can be true a little early, since the interpreter then decides. */
export function mayPassLimit(
  context: Expr,
  cells: number,
  frameBytes: number,
  nativeBytes: Expr,
  layout: Layout,
  nativeLimit: number,
): Expr {
  const biased = (field: Field, amount: number, limit: number): number =>
    Math.min(topBit(field), amount + Math.max(0, topBit(field) - limit));
  const native = add(nativeBytes, NATIVE_UNIT * topBit("native") - nativeLimit);
  const sum = advance(
    context,
    biased("depth", cells, layout.stackLimit / layout.cellBytes),
    biased("frames", frameBytes, layout.frameLimit),
    native,
  );
  const topBits = Object.values(FIELDS).reduce((all, { shift, bits }) => all | (1n << BigInt(shift + bits - 1)), 0n);
  return ne(and(sum, constant("i64", topBits)), 0);
}
