import type { Expr, Operand } from "../wasm/expression.ts";
import { FunctionBuilder, type FunctionHandle } from "../wasm/function-builder.ts";
import { isConstant } from "../wasm/node.ts";
import type { IntType } from "../wasm/operators.ts";
import { faultArguments, takeFuel } from "./faulting.ts";
import { IMPORTS } from "./imports.ts";
import { addressOfRegister, fixedValueOf, type Register, type SharedLayout } from "./layout.ts";
import type { Linker } from "./linker.ts";
import type { Cause, Helper, Operations } from "./operations.ts";

/** A function whose operations are written out just as they come. */
export class HelperCode extends FunctionBuilder implements Operations {
  readonly cell: IntType;
  readonly layout: SharedLayout;
  readonly writes = new Set<Register>();
  mayFault = false;

  constructor(
    readonly linker: Linker,
    handle: FunctionHandle,
  ) {
    super(handle);
    this.layout = linker.layout;
    this.cell = linker.layout.cell;
  }

  get(register: Register): Expr {
    const fixed = this.linker.isShared ? undefined : fixedValueOf(register, this.linker.layout);
    return fixed ?? this.load("i32", 0, addressOfRegister(register));
  }

  set(register: Register, value: Operand): void {
    this.writes.add(register);
    this.store("i32", 0, value, addressOfRegister(register));
  }

  call(helper: Helper, ...args: Operand[]): Expr[] {
    const { handle, writes, mayFault } = this.linker.link(helper);
    for (const register of writes) this.writes.add(register);
    if (mayFault) this.prepareForFault();
    return this.invoke(handle, args);
  }

  faultIf(condition: Expr, cause: Cause | Expr, ...details: Operand[]): void {
    this.if(condition, () => {
      this.mayFault = true;
      this.invoke(this.linker.link(IMPORTS.fault).handle, faultArguments(this.linker, cause, this.place(), details));
      this.unreachable();
    });
  }

  when(condition: Expr, body: () => void): void {
    this.if(condition, body);
  }

  choose(condition: Expr, yes: () => Expr[], no: () => Expr[]): Expr[] {
    if (isConstant(condition)) return condition.value ? yes() : no();
    let results: Expr[] = [];
    const first = (): void => {
      results = yes().map((value) => this.variable(value));
    };
    this.if(condition, first, () => this.assignAll(results, no()));
    return results;
  }

  charge(fuel: Operand): void {
    if (this.linker.metered) takeFuel(this, fuel);
  }

  /** The position and frame to report a fault at. */
  protected place(): Operand[] {
    return [this.get("position"), this.get("fp")];
  }

  protected prepareForFault(): void {
    this.mayFault = true;
  }
}
