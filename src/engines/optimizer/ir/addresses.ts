import type { Expr } from "../../../wasm/expression.ts";
import type { Statement } from "./ir.ts";
import { isSameExpression } from "./rewrite.ts";

/** `base + displacement`. A constant has no base. */
export interface Address {
  readonly base?: Expr;
  readonly displacement: number;
}

/** Addresses this close are taken for fields of one record, or neighbours in one array. */
export const NEARBY_BYTES = 4096;

/** A wide address and its low half have the same parts. */
export function splitAddress(address: Expr): Address {
  const sum = address.op === "wrap" ? address.args[0] : address;
  const last = sum.op === "add" ? sum.args[1] : sum;
  // A number holds such a displacement exactly.
  if (last.op !== "const" || last.value > 0xffffffffn || last.value < -0xffffffffn)
    return { base: sum, displacement: 0 };
  return { base: last === sum ? undefined : sum.args[0], displacement: Number(last.value) };
}

export function haveSameBase({ base: a }: Address, { base: b }: Address): boolean {
  return a === b || (a !== undefined && b !== undefined && isSameExpression(a, b));
}

/** That an index is below a size. */
export interface BoundsCheck extends Address {
  readonly size: Expr;
}

export function checkOfIndex(index: Expr, size: Expr): BoundsCheck {
  // A wide index that has been cut to 32 bits says nothing of its other bits.
  if (index.op === "wrap") return { base: index, displacement: 0, size };
  const { base, displacement } = splitAddress(index);
  return { base, displacement, size };
}

export function boundsCheckOf(statement: Statement): BoundsCheck | undefined {
  if (statement.kind !== "guard" || !statement.isBoundsCheck || statement.args[0].op !== "geU") return undefined;
  const { args } = statement.args[0];
  return checkOfIndex(args[0], args[1]);
}

export function areNeighbours(a: BoundsCheck, b: BoundsCheck): boolean {
  return (
    Math.abs(a.displacement - b.displacement) < NEARBY_BYTES && haveSameBase(a, b) && isSameExpression(a.size, b.size)
  );
}
