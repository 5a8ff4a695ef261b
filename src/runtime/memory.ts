// The program's own memory. Every address that comes from a program passes through a check here.
import {
  add,
  and,
  convert,
  convertU,
  type Expr,
  geU,
  gt,
  gtU,
  type Operand,
  or,
  shrU,
  sub,
  typed,
} from "../wasm/expression.ts";
import type { Access } from "../wasm/operators.ts";
import { rare } from "../wasm/rare.ts";
import type { Cause, Operations } from "./operations.ts";

export const OUTSIDE_MEMORY: Cause = { message: "address {0} is outside memory" };
const RANGE_OUTSIDE_MEMORY: Cause = {
  message: "{word} needs the {1 byte} from address {0}, which would reach outside memory",
};

/** Bulk work costs one unit of fuel for each 2^this bytes. */
export const BYTES_PER_FUEL_LOG = 3;

function isPastEnd(m: Operations, aboveLowest: Expr): Expr {
  const span = sub(m.get("memoryEnd"), m.layout.lowestAddress);
  return geU(aboveLowest, convertU(aboveLowest.type === "i64" ? "i64" : "i32", span));
}

export function isOutside(m: Operations, address: Expr): Expr {
  return isPastEnd(m, sub(address, m.layout.lowestAddress));
}

/**
 * Gives the two parts of the address for an access. Their split at the lowest address
 * lets the check and the access share one value.
 */
function checkedParts(m: Operations, address: Expr): [Expr, number] {
  const { lowestAddress, user } = m.layout;
  const above = m.let(sub(address, lowestAddress));
  // Adding at the greater width keeps the address itself out of the path that does not fault.
  m.faultIf(isPastEnd(m, above), OUTSIDE_MEMORY, convert(m.cell, add(convert("i64", above), lowestAddress)));
  return [convert("i32", above), user + lowestAddress];
}

export function checkAddress(m: Operations, address: Expr): void {
  checkedParts(m, address);
}

/** Reads at any address that a program gives. */
export function loadChecked(m: Operations, access: Access, address: Expr): Expr {
  return m.load(access, ...checkedParts(m, address));
}

export function storeChecked(m: Operations, access: Access, address: Expr, value: Operand): void {
  const [above, offset] = checkedParts(m, address);
  m.store(access, above, value, offset);
}

/** Checks a stretch of bytes given in cells. Gives its address and length as i32s; a negative length is 0. */
export function checkBounds(m: Operations, address: Expr, length: Expr): [address: Expr, length: Expr] {
  const { lowestAddress } = m.layout;
  const [above, count] = [sub(address, lowestAddress), length].map((each) => convertU("i64", each));
  // As a sum of unsigned numbers, the end is far too great for a negative length too. Wide cells must not wrap it.
  const end = m.cell === "i32" ? add(above, count) : or(add(above, count), and(or(above, count), -(2 ** 31)));
  const empty = (): Expr[] => {
    m.faultIf(gt(length, 0), RANGE_OUTSIDE_MEMORY, address, length);
    return [typed(0)];
  };
  const isOdd = rare(gtU(end, convertU("i64", sub(m.get("memoryEnd"), lowestAddress))));
  return [convert("i32", address), m.let(m.choose(isOdd, empty, () => [convert("i32", length)])[0])];
}

/** Also charges for all of the stretch. */
export function checkRange(m: Operations, address: Expr, length: Expr): [address: Expr, length: Expr] {
  const range = checkBounds(m, address, length);
  chargeBytes(m, range[1]);
  return range;
}

export function chargeBytes(m: Operations, bytes: Operand): void {
  m.charge(shrU(bytes, BYTES_PER_FUEL_LOG));
}

/** Reads at a checked address. */
export function loadUser(m: Operations, access: Access, address: Operand, offset = 0): Expr {
  return m.load(access, address, m.layout.user + offset);
}

/** Writes at a checked address. */
export function storeUser(m: Operations, access: Access, address: Operand, value: Operand, offset = 0): void {
  m.store(access, address, value, m.layout.user + offset);
}

/** A checked address as a place in the whole memory, for bulk copies and fills. */
export function absolute(m: Operations, address: Operand): Expr {
  return add(address, m.layout.user);
}
