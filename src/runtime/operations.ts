import type { Expr, Operand } from "../wasm/expression.ts";
import type { Access, IntType, ValueType } from "../wasm/operators.ts";
import type { HelperCode } from "./helper-code.ts";
import type { Register, SharedLayout } from "./layout.ts";

/**
 * Why a program faulted. In the texts, `{word}` is the source at the fault, `{0}` and `{1}` are the fault's details,
 * and `{0 item}` is a detail with a noun that agrees with it. `{text}` is the bytes of both details, in quotes.
 */
export interface Cause {
  readonly message: string;
  readonly hint?: string;
}

/** What instructions and helpers do beyond pure arithmetic. Each engine supplies these in its own way. */
export interface Operations {
  readonly cell: IntType;
  readonly layout: SharedLayout;
  /** Computes a value once, for several uses. */
  let(value: Expr): Expr;
  /** The address is `address + offset` in the whole memory, and nothing checks it. */
  load(access: Access, address: Operand, offset: number): Expr;
  store(access: Access, address: Operand, value: Operand, offset: number): void;
  get(register: Register): Expr;
  set(register: Register, value: Operand): void;
  call(helper: Helper, ...args: Operand[]): Expr[];
  /** The cause may be the index of one of the program's own. */
  faultIf(condition: Expr, cause: Cause | Expr, ...details: Operand[]): void;
  when(condition: Expr, body: () => void): void;
  /** Runs one of the two, and gives its values. */
  choose(condition: Expr, yes: () => Expr[], no: () => Expr[]): Expr[];
  /** Takes fuel, if it is being counted. */
  charge(fuel: Operand): void;
}

export type HelperType = ValueType | "cell";

interface HelperSignature {
  readonly params: readonly HelperType[];
  readonly results: readonly HelperType[];
}

/** A WebAssembly function for work that loops or is rare. A module holds only those that its program uses. */
export interface GeneratedHelper extends HelperSignature {
  /** The parameters are variables that it may assign. It may not call itself. */
  readonly body: (code: HelperCode, ...params: Expr[]) => void;
}

/** A function of the host's. */
export interface ImportedHelper extends HelperSignature {
  readonly writes: readonly Register[];
}

export type Helper = GeneratedHelper | ImportedHelper;
