import { expect, test } from "vitest";
import { verifyFunction } from "../../../../src/engines/optimizer/ir/verifier.ts";
import { parseIr } from "./parser.ts";

const SOUND = `function f(n: i32, wide: i64)
entry:
  branch n then left else right
left:
  x: i32 = load.i32 user[n]
  y: i32 = add(x, 1)
  jump join(y)
right:
  fault-if eq(n, 7)
  store.i64 user[n], wide
  call g(wide)
  switch n to other else last
other:
  jump join(select(1, 2, n))
last:
  jump join(mask.i32(n))
join(z: i32):
  return z`;

test("sound IR passes", () => {
  expect(() => verifyFunction(parseIr(SOUND), true)).not.toThrow();
});

test.each([
  ["only the entry has no predecessor", "  return z", "  jump entry"],
  ["only the entry has no predecessor", "  return z", "  return z\nlost:\n  return"],
  ["the edges of a switch do not fit it", "to other", "to join(1) other"],
  ["an edge's arguments do not match its target's phis", "join(y)", "join"],
  ["an edge's arguments do not match its target's phis", "join(y)", "join(wide)"],
  ["the operands of a let have the wrong types", "add(x, 1)", "wide"],
  ["the operands of a load have the wrong types", "load.i32", "load.i64"],
  ["the operands of a load have the wrong types", "load.i32 user[n]", "load.i32 user[wide]"],
  ["the operands of a store have the wrong types", "store.i64", "store.u8"],
  ["the operands of a guard have the wrong types", "eq(n, 7)", "wide"],
  ["the operands of add have the wrong types", "add(x, 1)", "add(x, 1L)"],
  ["the operands of sqrt have the wrong types", "add(x, 1)", "sqrt(x)"],
  ["the operands of select have the wrong types", "select(1, 2, n)", "select(1, 2, wide)"],
  ["the operands of mask have the wrong types", "mask.i32(n)", "mask.i32(wide)"],
  ["a value may be read before it is assigned", "return z", "return x"],
  ["a value may be read before it is assigned", "add(x, 1)", "add(y, 1)"],
  ["a value is assigned twice", "call g(wide)", "x: i32 = call g(wide)"],
  ["a value is assigned twice", "call g(wide)", "n: i32 = call g(wide)"],
])("finds that %s, with `%s` turned into `%s`", (flaw, sound, flawed) => {
  const fn = parseIr(SOUND.replace(sound, flawed));
  expect(() => verifyFunction(fn, true)).toThrow(`bad IR: ${flaw}`);
});

test.each([
  ["the edges of a branch do not fit it", ([entry]) => entry.outgoing.pop()],
  ["the edges of a switch do not fit it", ([, , right]) => right.terminator.cases.push(2)],
  ["an edge is missing at its target", (blocks) => blocks.at(-1).incoming.pop()],
  ["an edge is missing at its source", (blocks) => blocks[1].incoming.push({ ...blocks[1].incoming[0] })],
  ["an edge leads out of the function", (blocks) => blocks.pop()],
  ["the operands of a call have the wrong types", ([, , right]) => right.statements[2].args.pop()],
])("finds that %s", (flaw, damage) => {
  const fn = parseIr(SOUND);
  damage(fn.blocks);
  expect(() => verifyFunction(fn, true)).toThrow(`bad IR: ${flaw}`);
});

test("after SSA form, a value may be assigned twice", () => {
  const fn = parseIr(SOUND.replace("call g", "x: i32 = call g").replace("return z", "return x"));
  expect(() => verifyFunction(fn, false)).not.toThrow();
});
