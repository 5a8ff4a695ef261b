import { convert, type Expr, lt, type Operand, sub, typed, xor } from "../wasm/expression.ts";
import { rare } from "../wasm/rare.ts";
import { IMPORTS } from "./imports.ts";
import type { Linker } from "./linker.ts";
import type { Cause, Operations } from "./operations.ts";

/** The arguments of the `fault` import. A shared module names one of the program's causes by its index's complement. */
export function faultArguments(
  linker: Linker,
  cause: Cause | Expr,
  [position, fp]: readonly Operand[],
  [first = 0, second = 0]: readonly Operand[],
): Expr[] {
  const index = "message" in cause ? linker.indexOfCause(cause) : linker.isShared ? xor(cause, -1) : cause;
  return [typed(index), typed(position), typed(fp), convert("i64", typed(first)), convert("i64", typed(second))];
}

export function takeFuel(m: Operations, fuel: Operand): void {
  const left = m.let(sub(m.get("fuel"), fuel));
  m.set("fuel", left);
  m.when(rare(lt(left, 0)), () => m.call(IMPORTS.refuel));
}

export const STACK_UNDERFLOW: Cause = { message: "stack underflow: {word} needs {0 item}, but the stack holds {1}" };

export const STACK_OVERFLOW: Cause = {
  message: "stack overflow",
  hint: "a loop or a recursion may leave something on the stack in each round",
};

export const CALLS_TOO_DEEP: Cause = {
  message: "calls are nested too deep",
  hint: "a recursion may lack the case that ends it",
};
