import { add, convert, type Expr, mul, shl, sub, typed } from "../../../../wasm/expression.ts";
import { isConstant } from "../../../../wasm/node.ts";
import { isInteger } from "../../../../wasm/operators.ts";
import { apply } from "../../../../wasm/simplify.ts";
import type { HotPath } from "./hot-path.ts";

/** A value that is `start + round * stride`, wrapping. Both can be computed before the loop. */
export interface Progression {
  readonly start: Expr;
  readonly stride: Expr;
}

// These bound the work for one value.
const DEEPEST_EXPANSION = 10;
const MOST_CHOICES = 2;

export function isInvariant(progression: Progression | undefined): progression is Progression {
  return progression !== undefined && isConstant(progression.stride, 0n);
}

/** Finds how values change from round to round of a hot path. */
export class Induction {
  /** Each value that the loop makes, with the pure values that it is one of. */
  private readonly made = new Map<Expr, readonly Expr[]>();
  private readonly steps = new Map<Expr, Expr | undefined>();

  constructor(path: HotPath) {
    const { header } = path;
    for (const block of path.blocks) {
      const edges = path.incoming(block);
      if (block !== header)
        for (const [at, phi] of block.phis.entries())
          this.made.set(
            phi,
            edges.map(({ args }) => args[at]),
          );
      for (const { kind, args, results } of block.statements) {
        for (const result of results) this.made.set(result, kind === "let" ? args : []);
      }
    }
    for (const [at, phi] of header.phis.entries()) {
      const [step, ...others] = path.incoming(header).map(({ args }) => this.stepFrom(phi, args[at]));
      this.steps.set(phi, step && others.every((other) => other && isConstant(other, step.value)) ? step : undefined);
    }
  }

  progressionOf(expr: Expr): Progression | undefined {
    const start = this.expand(expr, DEEPEST_EXPANSION);
    const stride = start && this.strideOf(start);
    return start && stride && { start, stride };
  }

  private stepFrom(phi: Expr, next: Expr): Expr | undefined {
    const expanded = this.expand(next, DEEPEST_EXPANSION);
    if (expanded === phi) return typed(0);
    return expanded?.op === "add" && expanded.args[0] === phi && isConstant(expanded.args[1])
      ? expanded.args[1]
      : undefined;
  }

  /** The same in terms of the header's phis and of what was there before the loop. */
  private expand(expr: Expr, depthLeft: number): Expr | undefined {
    if (depthLeft < 0 || expr.mayTrap) return undefined;
    const choices = this.made.get(expr);
    if (choices) {
      const [first, ...others] =
        choices.length > MOST_CHOICES ? [] : choices.map((each) => this.expand(each, depthLeft - 1));
      return others.every((other) => other === first) ? first : undefined;
    }
    const args: Expr[] = [];
    for (const arg of expr.args) {
      const expanded = this.expand(arg, depthLeft - 1);
      if (!expanded) return undefined;
      args.push(expanded);
    }
    return args.every((arg, at) => arg === expr.args[at]) ? expr : apply(expr.op, expr.type, args);
  }

  private strideOf(expr: Expr): Expr | undefined {
    const still = typed(0, isInteger(expr.type) ? expr.type : "i32");
    const strides = this.steps.has(expr) ? [this.steps.get(expr)] : expr.args.map((arg) => this.strideOf(arg));
    if (strides.includes(undefined)) return undefined;
    const [a, b] = strides as Expr[];
    if (strides.every((stride) => stride && isConstant(stride, 0n))) return still;
    if (expr.op === "local") return a;
    if (expr.op === "wrap") return convert("i32", a);
    if (expr.op === "add" || expr.op === "sub") return (expr.op === "add" ? add : sub)(a, b);
    if (expr.op === "mul" && isConstant(a, 0n)) return mul(expr.args[0], b);
    if (expr.op !== "mul" && expr.op !== "shl") return undefined;
    return isConstant(b, 0n) ? (expr.op === "mul" ? mul : shl)(a, expr.args[1]) : undefined;
  }
}
