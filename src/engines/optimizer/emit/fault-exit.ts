// All of a function's guards share one call, after its body, since V8 unrolls only loops with no call in them.
// A guard says which it is in one number, which keeps the code small.
import { IMPORTS } from "../../../runtime/imports.ts";
import type { Linker } from "../../../runtime/linker.ts";
import { add, and, convert, type Expr, shr, shrU } from "../../../wasm/expression.ts";
import type { FunctionBuilder, Label } from "../../../wasm/function-builder.ts";
import { constant } from "../../../wasm/node.ts";
import { rare } from "../../../wasm/rare.ts";
import type { FaultSite } from "../ir/ir.ts";
import { fpOf } from "./convention.ts";

/** From its low end, the number has the cause, the frame's offset and the position. */
const CAUSE_BITS = 20;
const OFFSET_BITS = 18;

export function fitsFaultExit({ cause, frameOffset }: FaultSite): boolean {
  return cause < 2 ** CAUSE_BITS && frameOffset < 2 ** OFFSET_BITS;
}

export class FaultExit {
  private label!: Label;
  /** The site and two details. They are 0 until a guard sets them. */
  private variables?: Expr[];

  constructor(
    private readonly code: FunctionBuilder,
    private readonly linker: Linker,
  ) {}

  around(body: () => void): void {
    const { code } = this;
    this.label = code.open("block");
    body();
    code.close();
    if (this.variables) {
      const [site, ...details] = this.variables;
      const field = (shift: number, bits: number): Expr => and(convert("i32", shrU(site, shift)), 2 ** bits - 1);
      const position = convert("i32", shr(site, CAUSE_BITS + OFFSET_BITS));
      const fp = add(fpOf(code.params[0]), field(CAUSE_BITS, OFFSET_BITS));
      code.invoke(this.linker.link(IMPORTS.fault).handle, [field(0, CAUSE_BITS), position, fp, ...details]);
    }
    code.unreachable();
  }

  guard({ cause, position, frameOffset }: FaultSite, [condition, ...details]: readonly Expr[]): void {
    const { code } = this;
    this.variables ??= [code.local("i64"), code.local("i64"), code.local("i64")];
    const site = (BigInt(position) << BigInt(CAUSE_BITS + OFFSET_BITS)) + BigInt(frameOffset * 2 ** CAUSE_BITS + cause);
    const values = [constant("i64", site), ...details.map((detail) => convert("i64", detail))];
    code.openIf(rare(condition));
    for (const [at, value] of values.entries()) code.assign(this.variables[at], value);
    code.branch(this.label);
    code.close();
  }
}
