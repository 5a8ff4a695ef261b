// Turns what one round of a loop computes into what several rounds do side by side.
import { add, convert, mask, mul, typed } from "../../../../wasm/expression.ts";
import { Expr } from "../../../../wasm/node.ts";
import {
  type Access,
  BYTES_OF,
  type IntType,
  isInteger,
  OPPOSITES,
  typeOfAccess,
  widthOf,
} from "../../../../wasm/operators.ts";
import { isCondition } from "../../../../wasm/simplify.ts";
import { type Lane, VECTOR_BYTES, type VectorOp, vectorOpcode } from "../../../../wasm/vectors.ts";
import { type Statement, Value } from "../../ir/ir.ts";
import { type Induction, isInvariant, type Progression } from "./induction.ts";

export class NotVectorisable extends Error {}

export function requireVectorisable(holds: unknown): asserts holds {
  if (!holds) throw new NotVectorisable();
}

export function vector(lane: Lane, name: string, ...args: Expr[]): Expr {
  const op: VectorOp = `${lane}.${name}`;
  requireVectorisable(vectorOpcode(op));
  return new Expr(op, "v128", args);
}

/** A vector that goes from one step of the loop to the next. */
export interface Carried {
  readonly phi: Value;
  readonly first: Expr;
  readonly next: Expr;
}

export class Lanes {
  readonly count: number;
  /** The integer type that fills a lane. */
  readonly integer: Lane;
  /** What must run before the loop. */
  readonly setUp: Statement[] = [];
  readonly carried: Carried[] = [];
  private readonly vectors = new Map<Expr, Expr>();

  constructor(
    private readonly induction: Induction,
    /** What each of the loop's pure values stands for. */
    private readonly definitions: ReadonlyMap<Expr, Expr>,
    access: Access,
    /** Whether the last lane has the earliest round. */
    private readonly isDescending: boolean,
    /** Memory in which a vector can be put together. */
    private readonly scratch: number,
  ) {
    this.count = VECTOR_BYTES / widthOf(access);
    this.integer = access === "u8" ? access : widthOf(access) === 4 ? "i32" : "i64";
  }

  /** Says which vector stands for a loaded value. */
  define(scalar: Value, lanes: Value): void {
    this.vectors.set(scalar, lanes);
  }

  /** Bytes are held in wider values. Only operators whose low bits come from low bits apply to them, so that is sound. */
  of(expr: Expr): Expr {
    const known = this.vectors.get(expr) ?? this.compute(expr);
    this.vectors.set(expr, known);
    return known;
  }

  splat(scalar: Expr): Value {
    const lane = this.laneOf(scalar);
    const value = new Value("v128");
    this.setUp.push({ kind: "let", args: [vector(lane, "splat", this.narrowed(scalar))], results: [value] });
    return value;
  }

  /** Adds statements that take the vector apart. */
  unpack(lanes: Expr, statements: Statement[]): Value[] {
    const { integer: access, scratch } = this;
    statements.push({ kind: "store", access: "v128", offset: scratch, args: [typed(0), lanes], results: [] });
    return Array.from({ length: this.count }, (_, at) => {
      const [offset, value] = [scratch + at * widthOf(access), new Value(typeOfAccess(access))];
      statements.push({ kind: "load", access, offset, args: [typed(0)], results: [value] });
      return value;
    });
  }

  private laneOf({ type }: Expr): Lane {
    const fits = this.integer === "u8" ? isInteger(type) : BYTES_OF[type] === BYTES_OF[this.integer];
    requireVectorisable(fits);
    return this.integer === "u8" ? "u8" : (type as Lane);
  }

  private narrowed(scalar: Expr): Expr {
    return this.integer === "u8" ? convert("i32", scalar) : scalar;
  }

  private compute(expr: Expr): Expr {
    const lane = this.laneOf(expr);
    const progression = this.induction.progressionOf(expr);
    if (isInvariant(progression)) return this.splat(progression.start);
    if (progression && isInteger(expr.type)) return this.stepped(progression);
    const definition = this.definitions.get(expr);
    if (definition) return this.of(definition);
    const { op, args } = expr;
    const condition = op === "extendU" ? args[0] : expr;
    if (isCondition(condition))
      return vector(lane, "and", this.ofCondition(condition), this.splat(typed(1, expr.type)));
    switch (op) {
      case "reinterpret":
      case "wrap":
      case "extend":
      case "extendU":
        // The operand must fit the lanes too, so only a byte gets through a change of width.
        return this.of(args[0]);
      case "mask":
        return this.ofCondition(args[0]);
      case "select":
        return vector(lane, op, this.of(args[0]), this.of(args[1]), this.ofCondition(args[2]));
      case "shl":
      case "shr":
      case "shrU": {
        const count = this.induction.progressionOf(args[1]);
        requireVectorisable(isInvariant(count));
        return vector(lane, op, this.of(args[0]), convert("i32", count.start));
      }
      default:
        requireVectorisable(args.length === 2);
        return vector(lane, op, this.of(args[0]), this.of(args[1]));
    }
  }

  /** All ones in the lanes where it holds. */
  private ofCondition(condition: Expr): Expr {
    const { op, args } = condition;
    requireVectorisable(this.integer !== "u8" && isCondition(condition));
    const progression = this.induction.progressionOf(condition);
    if (isInvariant(progression)) return this.splat(mask(this.integer as IntType, progression.start));
    if (OPPOSITES[op]) return vector(this.laneOf(args[0]), op, this.of(args[0]), this.of(args[1]));
    return vector(this.integer, op, this.ofCondition(args[0]), this.ofCondition(args[1]));
  }

  private stepped({ start, stride }: Progression): Value {
    const { integer: access, count, scratch } = this;
    for (let at = 0; at < count; at++) {
      const value = this.narrowed(add(start, mul(stride, this.isDescending ? count - 1 - at : at)));
      const offset = scratch + at * widthOf(access);
      this.setUp.push({ kind: "store", access, offset, args: [typed(0), value], results: [] });
    }
    const [first, phi] = [new Value("v128"), new Value("v128")];
    this.setUp.push({ kind: "load", access: "v128", offset: scratch, args: [typed(0)], results: [first] });
    this.carried.push({ phi, first, next: vector(access, "add", phi, this.splat(mul(stride, count))) });
    return phi;
  }
}
