import fc from "fast-check";
import { expect, test } from "vitest";
import { upperBound } from "../../src/wasm/bounds.ts";
import { add, and, convertU, geU, lt, mask, mul, or, shl, shrU, sub } from "../../src/wasm/expression.ts";
import { FunctionBuilder } from "../../src/wasm/function-builder.ts";
import { ModuleBuilder } from "../../src/wasm/module-builder.ts";
import { constant, Expr, local } from "../../src/wasm/node.ts";
import { apply } from "../../src/wasm/simplify.ts";

const of = (...choices) => fc.constantFrom(...choices);
const NUMBERS = of(0, 1, -1, 2, 7, 8, 24, 31, 32, 56, 255, 256, 2 ** 31 - 1, -(2 ** 31));

/** A tree is a number, the name of a parameter, or an operator and two trees. */
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    of("x", "y"),
    NUMBERS,
    fc.tuple(of("add", "sub", "mul", "and", "or", "xor", "shl", "shr", "shrU"), tie("tree"), tie("tree")),
    fc.tuple(
      of("add", "sub", "mul", "and", "or", "xor", "shl", "shrU", "eq", "ne", "ltU", "geU"),
      tie("tree"),
      NUMBERS,
    ),
    fc.tuple(of("eq", "ne", "lt", "geU"), tie("tree"), tie("tree")),
  ),
}));

function build(node, type, leaves, make) {
  if (!Array.isArray(node)) return leaves[node] ?? constant(type, node);
  const [op, ...operands] = node;
  const args = operands.map((each) => build(each, type, leaves, make));
  return /^(eq|ne|lt|ge)/.test(op) ? make("mask", type, [make(op, "i32", args)]) : make(op, type, args);
}

function evaluator(expr) {
  const module = new ModuleBuilder();
  const code = new FunctionBuilder(module.declare({ params: [expr.type, expr.type], results: [expr.type] }));
  code.return(expr);
  module.define(code);
  module.export("f", code.handle);
  const { f } = new WebAssembly.Instance(new WebAssembly.Module(module.encode())).exports;
  return (...numbers) => BigInt(f(...numbers.map(expr.type === "i64" ? BigInt : Number)));
}

test.each(["i32", "i64"])("a simplified %s expression keeps its value, and stays under its bound", (type) => {
  const leaves = { x: local(type, 0), y: local(type, 1) };
  fc.assert(
    fc.property(tree, NUMBERS, NUMBERS, (node, x, y) => {
      const simplified = build(node, type, leaves, apply);
      const expected = evaluator(build(node, type, leaves, (...parts) => new Expr(...parts)))(x, y);
      expect(evaluator(simplified)(x, y)).toBe(expected);
      expect(BigInt.asUintN(type === "i32" ? 32 : 64, expected)).toBeLessThanOrEqual(upperBound(simplified));
    }),
    { seed: 1, numRuns: 1500 },
  );
});

const [x, y] = [local("i32", 0), local("i32", 1)];

test.each([
  ["two shifts make a rotate", or(shl(x, 25), shrU(x, 7)), new Expr("rotr", "i32", [x, constant("i32", 7)])],
  ["constants meet outside a sum", sub(add(x, 5), add(y, 2)), add(sub(x, y), 3)],
  ["neighbouring addresses share their product", mul(add(x, 1), 4), add(mul(x, 4), 4)],
  ["a masked index needs no check", geU(add(and(x, 255), 100), 356), constant("i32", 0)],
  ["the last bit of a flag is its condition", and(mask("i64", lt(x, y)), 1), convertU("i64", lt(x, y))],
])("%s", (_, simplified, expected) => {
  expect(simplified).toEqual(expected);
});
