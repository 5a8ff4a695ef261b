import { upperBound } from "./bounds.ts";
import { constant, Expr, isConstant, type Op } from "./node.ts";
import {
  BYTES_OF,
  type IntType,
  isInteger,
  OPERATORS,
  OPPOSITES,
  type OperatorName,
  type ValueType,
} from "./operators.ts";

const COMMUTATIVE: ReadonlySet<Op> = new Set(["add", "mul", "and", "or", "xor", "eq", "ne"]);

/** Looking further seldom shows anything. */
const DEEPEST_LOGIC = 6;

/** Whether the value is sure to be 0 or 1. */
export function isCondition(expr: Expr, depthLeft = DEEPEST_LOGIC): boolean {
  if (OPPOSITES[expr.op]) return true;
  const isLogic = expr.op === "and" || expr.op === "or" || expr.op === "xor";
  return isLogic && depthLeft > 0 && expr.args.every((arg) => isCondition(arg, depthLeft - 1));
}

function negate(condition: Expr): Expr {
  const opposite = OPPOSITES[condition.op];
  if (opposite && isInteger(condition.args[0].type)) return new Expr(opposite, "i32", condition.args);
  return new Expr("eq", "i32", [condition, constant("i32", 0)]);
}

function foldConstants(op: Op, type: ValueType, a: Expr, b?: Expr): Expr | undefined {
  if (!isInteger(type) || op === "const" || op === "local" || op === "select") return undefined;
  if (op === "mask") return constant(type, -a.value);
  const result = OPERATORS[op as OperatorName].fold?.(a.value, b?.value ?? 0n, 8 * BYTES_OF[a.type]);
  return result === undefined ? undefined : constant(type, BigInt(result));
}

function compareWithZero(op: "eq" | "ne", a: Expr): Expr | undefined {
  const condition = a.op === "mask" ? a.args[0] : isCondition(a) ? a : undefined;
  if (condition) return op === "ne" ? condition : negate(condition);
  return a.op === "sub" ? apply(op, "i32", a.args) : undefined;
}

/** Whether it is x + c, for a constant c. */
function hasAddend({ op, args }: Expr): boolean {
  return op === "add" && args[1].op === "const";
}

/** For `a op c`, where c is a constant. */
function withConstant(op: Op, type: IntType, a: Expr, c: Expr): Expr | undefined {
  const { value } = c;
  // (x op b) op c = x op (b op c)
  if (a.op === op && isConstant(a.args[1]) && COMMUTATIVE.has(op) && !OPPOSITES[op])
    return apply(op, type, [a.args[0], apply(op, type, [a.args[1], c])]);
  // (x + b) * c = x * c + b * c, so that neighbouring addresses share their product.
  if ((op === "mul" || op === "shl") && hasAddend(a))
    return apply("add", type, [apply(op, type, [a.args[0], c]), apply(op, type, [a.args[1], c])]);
  switch (op) {
    // x - c = x + -c
    case "sub":
      return apply("add", type, [a, constant(type, -value)]);
    // x + 0 = x << 0 = x >> 0 = x
    case "add":
    case "shl":
    case "shr":
    case "shrU":
      return value === 0n ? a : undefined;
    // x * 1 = x, x * 0 = 0
    case "mul":
      return value === 1n ? a : value === 0n ? c : undefined;
    // x / 1 = x
    case "div":
    case "divU":
      return value === 1n ? a : undefined;
    // mask(p) & 1 = p, x & -1 = x, x & 0 = 0, and a condition & 1 is itself
    case "and":
      if (value === 1n && a.op === "mask") return type === "i32" ? a.args[0] : apply("extendU", type, a.args);
      return value === -1n || (value === 1n && isCondition(a)) ? a : value === 0n ? c : undefined;
    // x | 0 = x, x | -1 = -1, and a condition | 1 is 1
    case "or":
      return value === 0n ? a : value === -1n || (value === 1n && isCondition(a)) ? c : undefined;
    // ~mask(p) = mask(not p), x ^ 0 = x
    case "xor":
      if (value === -1n && a.op === "mask") return apply("mask", type, [negate(a.args[0])]);
      return value === 0n ? a : undefined;
    // (mask(p) == -1) = p
    case "eq":
    case "ne":
      if (value === -1n && a.op === "mask") return compareWithZero(op === "eq" ? "ne" : "eq", a);
      return value === 0n ? compareWithZero(op, a) : undefined;
    // x < c holds for any x whose bound is below c. That removes the check of a masked index.
    case "geU":
    case "ltU":
      return value > 0n && upperBound(a) < value ? constant("i32", op === "ltU" ? 1 : 0) : undefined;
    default:
      return undefined;
  }
}

/** x >> n | x << (width - n) is x rotated right by n. */
function asRotation(type: IntType, right: Expr, left: Expr): Expr | undefined {
  if (right.op !== "shrU" || left.op !== "shl" || right.args[0] !== left.args[0]) return undefined;
  const [n, m] = [right.args[1], left.args[1]];
  const isWhole =
    isConstant(n) && isConstant(m) && n.value > 0n && m.value > 0n && n.value + m.value === BigInt(8 * BYTES_OF[type]);
  return isWhole ? apply("rotr", type, right.args) : undefined;
}

/** Constants move to the outside of a sum, where they meet. */
function simplifySum(op: "add" | "sub", type: IntType, a: Expr, b: Expr): Expr | undefined {
  // x - x = 0
  if (op === "sub" && a === b) return constant(type, 0);
  // (x + y) - x = y
  if (op === "sub" && a.op === "add" && a.args[0] === b) return a.args[1];
  // (x + c) op y = (x op y) + c
  if (hasAddend(a)) return apply("add", type, [apply(op, type, [a.args[0], b]), a.args[1]]);
  // c - (y + d) = (c - d) - y
  if (hasAddend(b) && isConstant(a)) return apply(op, type, [apply(op, type, [a, b.args[1]]), b.args[0]]);
  // x op (y + c) = (x op y) op c
  if (hasAddend(b)) return apply(op, type, [apply(op, type, [a, b.args[0]]), b.args[1]]);
  return undefined;
}

function simplifyIntegers(op: Op, type: IntType, a: Expr, b: Expr): Expr | undefined {
  if (b.op === "const") return withConstant(op, type, a, b);
  // c op x = x op c
  if (a.op === "const" && COMMUTATIVE.has(op)) return apply(op, type, [b, a]);
  if (op === "add" || op === "sub") return simplifySum(op, type, a, b);
  if (op !== "and" && op !== "or" && op !== "xor") return undefined;
  // x ^ x = 0
  if (op === "xor" && a === b) return constant(type, 0);
  // mask(p) op mask(q) = mask(p op q)
  if (a.op === "mask" && b.op === "mask") return apply("mask", type, [apply(op, "i32", [a.args[0], b.args[0]])]);
  return op === "and" ? undefined : (asRotation(type, a, b) ?? asRotation(type, b, a));
}

function simplify(op: Op, type: ValueType, args: readonly Expr[]): Expr | undefined {
  const a = args[0];
  const b = args[1];
  if (op === "select") return isConstant(args[2]) ? (args[2].value ? a : b) : a === b ? a : undefined;
  if (isConstant(a) && (!b || isConstant(b))) return foldConstants(op, type, a, b);
  if (op === "reinterpret") return a.op === "reinterpret" ? a.args[0] : undefined;
  if (op === "wrap") return a.op === "extend" || a.op === "extendU" ? a.args[0] : undefined;
  return b && isInteger(a.type) && isInteger(type) ? simplifyIntegers(op, type, a, b) : undefined;
}

/** Makes an expression in its simplest form. All constant folding happens here, for every engine. */
export function apply(op: Op, type: ValueType, args: readonly Expr[]): Expr {
  return simplify(op, type, args) ?? new Expr(op, type, args);
}
