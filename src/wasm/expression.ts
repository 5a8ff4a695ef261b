// The vocabulary in which instructions and the runtime compute. A plain number takes the type of its neighbour.
import { constant, type Expr } from "./node.ts";
import { type IntType, isInteger, type OperatorName, REINTERPRETED, type ValueType } from "./operators.ts";
import { apply } from "./simplify.ts";

export type { Expr };
export type Operand = Expr | number;
type Binary = (a: Operand, b: Operand) => Expr;

function floatConstant(type: ValueType, value: number): Expr {
  const view = new DataView(new ArrayBuffer(8));
  if (type === "f32") view.setFloat32(0, value);
  else view.setFloat64(0, value);
  return reinterpret(type === "f32" ? constant("i32", view.getInt32(0)) : constant("i64", view.getBigInt64(0)));
}

export function typed(operand: Operand, type: ValueType = "i32"): Expr {
  if (typeof operand !== "number") return operand;
  return isInteger(type) ? constant(type, operand) : floatConstant(type, operand);
}

function commonType(a: Operand, b: Operand): ValueType {
  return typeof a !== "number" ? a.type : typeof b !== "number" ? b.type : "i32";
}

function binary(op: OperatorName, result?: ValueType): Binary {
  return (a, b) => {
    const type = commonType(a, b);
    return apply(op, result ?? type, [typed(a, type), typed(b, type)]);
  };
}

export const add = binary("add");
export const sub = binary("sub");
export const mul = binary("mul");
export const div = binary("div");
export const divU = binary("divU");
export const rem = binary("rem");
export const remU = binary("remU");
export const and = binary("and");
export const or = binary("or");
export const xor = binary("xor");
export const shl = binary("shl");
export const shr = binary("shr");
export const shrU = binary("shrU");
export const rotr = binary("rotr");

// Comparisons give a condition: an i32 that is 0 or 1.
export const eq = binary("eq", "i32");
export const ne = binary("ne", "i32");
export const lt = binary("lt", "i32");
export const gt = binary("gt", "i32");
export const le = binary("le", "i32");
export const ge = binary("ge", "i32");
export const ltU = binary("ltU", "i32");
export const gtU = binary("gtU", "i32");
export const leU = binary("leU", "i32");
export const geU = binary("geU", "i32");

export const TRUE = constant("i32", 1);
export const not = (a: Expr): Expr => eq(a, 0);
export const neg = (a: Expr): Expr => (isInteger(a.type) ? sub(0, a) : apply("negate", a.type, [a]));
export const ctz = (a: Expr): Expr => apply("ctz", a.type, [a]);
export const clz = (a: Expr): Expr => apply("clz", a.type, [a]);
export const popcount = (a: Expr): Expr => apply("popcount", a.type, [a]);

// For floats. `nearest` rounds a half to the even side.
export const magnitude = (a: Expr): Expr => apply("magnitude", a.type, [a]);
export const ceil = (a: Expr): Expr => apply("ceil", a.type, [a]);
export const floor = (a: Expr): Expr => apply("floor", a.type, [a]);
export const nearest = (a: Expr): Expr => apply("nearest", a.type, [a]);
export const sqrt = (a: Expr): Expr => apply("sqrt", a.type, [a]);

export function select(condition: Expr, yes: Operand, no: Operand): Expr {
  const type = commonType(yes, no);
  return apply("select", type, [typed(yes, type), typed(no, type), condition]);
}

export const min: Binary = (a, b) => select(lt(a, b), a, b);
export const max: Binary = (a, b) => select(gt(a, b), a, b);
export const minU: Binary = (a, b) => select(ltU(a, b), a, b);
export const abs = (a: Expr): Expr => select(lt(a, 0), neg(a), a);

/** -1 if the condition holds, else 0. */
export const mask = (type: IntType, condition: Expr): Expr => apply("mask", type, [condition]);

/** The same bits as a float, or as an integer. */
export const reinterpret = (a: Expr): Expr => apply("reinterpret", REINTERPRETED[a.type], [a]);

// Between an integer and a float of the same width. Truncation saturates, and gives 0 for a NaN.
export const toFloat = (a: Expr): Expr => apply("toFloat", REINTERPRETED[a.type], [a]);
export const toFloatU = (a: Expr): Expr => apply("toFloatU", REINTERPRETED[a.type], [a]);
export const truncate = (a: Expr): Expr => apply("truncate", REINTERPRETED[a.type], [a]);
export const truncateU = (a: Expr): Expr => apply("truncateU", REINTERPRETED[a.type], [a]);

/** A float at another width. */
export function convertFloat(type: "f32" | "f64", a: Expr): Expr {
  return a.type === type ? a : apply(type === "f32" ? "demote" : "promote", type, [a]);
}

/** A signed integer at another width. */
export function convert(type: IntType, a: Expr): Expr {
  return a.type === type ? a : apply(type === "i32" ? "wrap" : "extend", type, [a]);
}

/** An unsigned integer at another width. */
export function convertU(type: IntType, a: Expr): Expr {
  return a.type === type ? a : apply(type === "i32" ? "wrap" : "extendU", type, [a]);
}
