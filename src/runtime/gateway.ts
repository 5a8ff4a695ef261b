// V8 takes about a millisecond to compile the wrapper for each signature that a module imports. So a module imports
// one function, which takes the index of the host's function and its i32s. Its i64s wait in the exchange.
import { convert, type Expr, truncate, typed } from "../wasm/expression.ts";
import type { FunctionBuilder, FunctionHandle, Signature } from "../wasm/function-builder.ts";
import type { IntType } from "../wasm/operators.ts";
import { IMPORTS } from "./imports.ts";
import type { Layout } from "./layout.ts";
import type { ImportedHelper } from "./operations.ts";

export const GATEWAY: Signature = { params: ["i32", "i32", "i32", "i32"], results: ["f64"] };

export type HostFunctions = Record<keyof typeof IMPORTS, (a: number, b: number, c: number) => unknown>;

/** Writes the body of a function that has the helper's own signature. */
export function passToGateway(
  code: FunctionBuilder,
  gateway: FunctionHandle,
  helper: ImportedHelper,
  { exchange }: Layout,
): void {
  const ofType = (type: IntType): Expr[] => code.params.filter((param) => param.type === type);
  for (const [slot, wide] of ofType("i64").entries()) code.store("i64", 0, wide, exchange + 8 * slot);
  const [a = typed(0), b = typed(0), c = typed(0)] = ofType("i32");
  const [result] = code.invoke(gateway, [Object.values<ImportedHelper>(IMPORTS).indexOf(helper), a, b, c]);
  code.return(...code.handle.results.map((type) => convert(type as IntType, truncate(result))));
}

const NAMES = Object.keys(IMPORTS) as (keyof HostFunctions)[];
const SERVICE = NAMES.indexOf("service");

/** An instance may serve one machine after another, so it asks for their functions each time. */
export function gatewayTo(
  functions: () => Omit<HostFunctions, "fault">,
  fault: HostFunctions["fault"],
): (index: number, a: number, b: number, c: number) => unknown {
  return (index, a, b, c) => {
    // A lookup by name would double the cost of a host word.
    if (index === SERVICE) return functions().service(a, b, c) ?? 0;
    const name = NAMES[index];
    return (name === "fault" ? fault(a, b, c) : functions()[name](a, b, c)) ?? 0;
  };
}
