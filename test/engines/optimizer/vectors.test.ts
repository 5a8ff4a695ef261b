import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, runProgram } from "../../assembly.ts";
import { AHEAD_OF_TIME } from "../../tunings.ts";

const of = (...choices) => fc.constantFrom(...choices);

/** Fills 2,000 bytes with no pattern. Each stays below 64, so that as floats they are numbers. */
const FILL = `2000 alloc local.set(base) 1999 local.set(i)
  @fill local.get(i) dup mul 61 mod local.get(base) local.get(i) add store.byte count-down(fill,i)`;

function randomLoop(width, suffix) {
  const known = fc
    .oneof(of(0, width, -width, 3, 16, -16, 15), fc.integer({ min: -400, max: 400 }))
    .map((offset) => `local.get(i) ${width} mul local.get(base) add ${offset + 600} add`);
  const late = of("local.get(near)", "local.get(far)").map((start) => `local.get(i) ${width} mul ${start} add`);
  const place = fc.oneof(known, late);
  const leaf = fc.oneof(
    { arbitrary: place.map((text) => `${text} fetch${suffix}`), weight: 4 },
    { arbitrary: of("7", "-3", "local.get(i)", "local.get(k)", "local.get(i) 5 mul"), weight: 2 },
  );
  const operator = suffix
    ? of("add", "sub", "xor", "and", "or", "mul", "lt")
    : of("add", "sub", "xor", "and", "or", "mul", "lt", "eq 1 and", "max", "min", "3 shl add", "2 shr sub", "div");
  const join = (parts) => parts.join(" ");
  const whole = fc.oneof(leaf, fc.tuple(leaf, leaf, operator).map(join));
  const float = fc
    .tuple(known, known, of("add", "sub", "mul", "lt"))
    .map(([a, b, op]) => `${a} fetch ${b} fetch float.${op}`);
  const value = fc.oneof(whole, fc.tuple(whole, leaf, operator).map(join), suffix ? whole : float);
  const statement = fc.oneof(
    { arbitrary: fc.tuple(value, place).map(([x, to]) => `${x} ${to} store${suffix}`), weight: 3 },
    { arbitrary: fc.tuple(value, of("add", "sub", "xor", "or", "and", "swap sub")).map(join), weight: 1 },
    { arbitrary: value.map((x) => `${x} variable.set(v)`), weight: 1 },
  );
  const body = fc.array(statement, { minLength: 1, maxLength: 3 }).map(join);
  return fc
    .tuple(body, fc.boolean(), fc.nat(70), fc.integer({ min: -20, max: 20 }))
    .map(([round, isUp, count, gap]) => {
      const loop = isUp
        ? `0 local.set(i) @again local.get(i) local.get(n) lt jump-unless(end) ${round} local.get(i) inc local.set(i) jump(again) @end`
        : `local.get(n) local.set(i) @again ${round} count-down(again,i)`;
      const unknown = (number) => `take ${number + 1} add`;
      return `${FILL} ${unknown(count)} local.set(n) ${unknown(9)} local.set(k)
      local.get(base) ${unknown(600)} add dup local.set(near) ${unknown(gap)} add local.set(far)
      12345 ${loop} local.get(i) variable.get(v) local.get(base) 2000 text.hash`;
    });
}

test.each([
  ["i32", 4, ""],
  ["i64", 8, ""],
  ["i32", 1, ".byte"],
  ["i64", 1, ".byte"],
])("a loop on vectors leaves what single rounds do, with %s cells and items of %i bytes", (cell, width, suffix) => {
  let vectorised = 0;
  const inspect = (stage, fn) => {
    AHEAD_OF_TIME.tuning.inspect(stage, fn);
    const hasVectors = fn.blocks.some(({ statements }) => statements.some(({ access }) => access === "v128"));
    if (stage.name === "vectorise" && hasVectors) vectorised++;
  };
  fc.assert(
    fc.property(randomLoop(width, suffix), of(undefined, { fuel: 1e9 }), (text, limits) => {
      const program = assemble(text, cell);
      const result = runProgram(program, AHEAD_OF_TIME.engine, { tuning: { inspect }, limits });
      expect(result).toEqual(runProgram(program, "switch"));
    }),
    { seed: 1, numRuns: 40 },
  );
  expect(vectorised).toBeGreaterThan(8);
});
