import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectSameAsSwitch } from "./agreement.ts";

const ROUTINES = ["f", "g", "h"];
const LABELS = ["p", "q", "r", "s"];

const of = (...choices) => fc.constantFrom(...choices);
const number = of(0, 1, 2, 3, 5, -1, 7, 2147483647, -2147483648).map(String);
const routine = of(...ROUTINES);

/** Each jump and call takes from one counter, so that any graph of them ends. */
const TICK = "variable.get(ticks) dec dup variable.set(ticks) 0 gt fail-unless(done)";

const balanced = fc.oneof(
  fc.tuple(number, of("add", "xor", "mul", "lt", "div", "mod", "shl", "max")).map((pair) => pair.join(" ")),
  of(
    "swap",
    "rot",
    "inc",
    "not",
    "over add",
    "over swap div",
    "dup print.signed",
    "depth xor",
    "2 pick add",
    "3 reverse",
  ),
  of(
    "dup local.set(x)",
    "local.get(x) add",
    "local.get(y) swap local.set(y)",
    "dup variable.set(v)",
    "variable.get(v) sub",
  ),
  of("float.from 3 float.from float.div float.truncate", "local.get(z) over float.from float.add local.set(z)"),
  fc
    .tuple(of("dup 1 and", "dup 2 and", "dup 4 lt"), of(...LABELS))
    .map(([flag, to]) => `${TICK} ${flag} jump-if(${to})`),
  of(...LABELS).map((to) => `${TICK} count-down(${to},y)`),
  routine.map((name) => `${TICK} call(${name})`),
  routine.map((name) => `${TICK} reference(${name}) call-ref`),
);

const unbalanced = fc.oneof(
  number,
  of("dup", "drop", "add", "dup 1 and ndrop", "dup 3 and pick", "3 keep(2)", "2 need", "return"),
  routine.map((name) => `reference(${name}) variable.set(hook)`),
  of(`${TICK} variable.get(hook) call-ref`),
  routine.map((name) => `${TICK} tail-call(${name})`),
);

const body = fc
  .tuple(
    fc.array(fc.oneof({ arbitrary: balanced, weight: 7 }, { arbitrary: unbalanced, weight: 1 }), { maxLength: 14 }),
    fc.array(fc.nat(14), { minLength: LABELS.length, maxLength: LABELS.length }),
  )
  .map(([steps, places]) => {
    const parts = [...steps];
    for (const [at, label] of LABELS.entries()) parts.splice(places[at], 0, `@${label}`);
    return `1 local.set(x) 2 local.set(y) 0 local.set(z) ${parts.join(" ")} local.get(z) float.truncate print.signed`;
  });

const program = fc
  .tuple(body, body, body, body)
  .map(
    ([top, ...others]) =>
      `300 variable.set(ticks) reference(f) variable.set(hook) 9 8 7 6 5 4 ${top} ${ROUTINES.map((name, at) => `${name}: ${others[at]}`).join(" ")}`,
  );

test("agrees with the switch engine on any control-flow graph", () => {
  fc.assert(
    fc.property(program, of("i32", "i64"), (text, cell) => {
      expectSameAsSwitch(text, cell);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("a loop with two entries", () => {
  const text = "0 take 1 and jump-if(b) @a 3 add @b 2 mul inc dup 1000 lt jump-if(a)";
  expect(expectSameAsSwitch(text).stack).toEqual([1017]);
});

test("a word may need more items than there are, on a path that it does not take", () => {
  const rare = `dup jump-if(end) rot rot rot ${"nop ".repeat(20)} @end inc`;
  expect(expectSameAsSwitch(`take local.set(x) take call(f) local.get(x) f: ${rare}`).stack).toEqual([0, -1]);
});

test("the stack overflows at the same instruction inside inlined words", () => {
  expect(expectSameAsSwitch("@again call(f) jump(again) f: 1 2 call(g) drop2 g: 3").notes).toHaveLength(3);
});

test("a recursion that holds many items overflows the stack before the calls run out", () => {
  const text = `call(f) f: ${"1 ".repeat(20)} take jump-unless(end) call(f) @end 20 ndrop`;
  expect(expectSameAsSwitch(text).fault).toBe("stack overflow");
});

test("a long routine keeps its locals and its loop across pieces", () => {
  const text = `call(f) f: 0 2 local.set(n) @again ${"local.get(n) add dup jump-unless(end) ".repeat(2000)} count-down(again,n) @end`;
  expect(expectSameAsSwitch(text).stack).toEqual([6000]);
});

test("a variable is constant only if it is set before every read", () => {
  expect(expectSameAsSwitch("call(f) 5 variable.set(v) call(f) f: variable.get(v)").stack).toEqual([0, 5]);
  expect(expectSameAsSwitch("take jump-if(skip) 5 variable.set(v) @skip variable.get(v)").stack).toEqual([0]);
});

test("hot loops and deep words among much cold code", () => {
  const cold = "1 drop ".repeat(3000);
  const text = `${cold} 0 99999 local.set(n) @again call(f) count-down(again,n) 25 call(fib)
    f: 3 add fib: 2 lt.keep jump-if(end) dec dup call(fib) swap dec call(fib) add @end`;
  expect(expectSameAsSwitch(text).stack).toEqual([300000, 75025]);
  const deep = `${cold} 100000 call(f) f: dup jump-unless(end) dec call(f) inc return @end 0 div`;
  expect(expectSameAsSwitch(deep).notes).toEqual(["in `f`", "in `f`, 100000 times", "at the top level"]);
});

test.each(["i32", "i64"])("a stretch of bytes must end inside memory, with %s cells", (cell) => {
  const faultOf = (address, length) => expectSameAsSwitch(`${address} take inc ${length} add text.hash`, cell).fault;
  const [end, greatest] = [65024, cell === "i32" ? 2n ** 31n - 1n : 2n ** 63n - 1n];
  expect([faultOf(end - 9, 9), faultOf(-5, 0), faultOf(-5, -1), faultOf(8, -greatest)]).toEqual(
    Array(4).fill(undefined),
  );
  for (const [address, length] of [
    [end - 9, 10],
    [end, 1],
    [-5, 6],
    [8, greatest],
    [-greatest, greatest],
  ]) {
    expect(faultOf(address, length)).toMatch(/outside memory/);
  }
});

test("a result may be the very number that a function gives when it leaves to the interpreter", () => {
  const text = "30 call(f) f: dup jump-unless(end) dec call(f) return @end drop -2146290601";
  expect(expectSameAsSwitch(text).stack).toEqual([-2146290601]);
});

test("a block that takes many items faults at the first that is missing", () => {
  const { fault, column } = expectSameAsSwitch(`1 2 3 4 take inc ndrop ${"add ".repeat(12)}`);
  expect([fault, column]).toEqual(["stack underflow: `add` needs 2 items, but the stack holds 1", 36]);
});

describe("a recursion deeper than the host's stack", () => {
  const DOWN = "down: dup jump-unless(end) dup dec call(down) add @end";

  test.each([
    [
      "with several calls",
      "f: dup jump-unless(end) dup 1 and jump-if(odd) dec call(f) 3 mul return @odd dup dec call(f) xor @end",
    ],
    ["that calls another", `f: dup jump-unless(end) dup dec call(f) swap 15 and call(down) add @end ${DOWN}`],
    ["that ends in a tail call", `f: dup jump-unless(end) dec call(f) 255 and tail-call(down) @end inc ${DOWN}`],
    ["whose depth varies", "f: dup jump-unless(end) dup dup 1 and ndrop dup dec call(f) depth xor @end 1 ndrop 5 5"],
    ["that faults at the bottom", "f: dup dup div drop dec call(f) inc"],
    [
      "that keeps many items across its call",
      `f: dup jump-unless(end) ${"take swap ".repeat(12)} dec call(f) ${"xor 3 mul ".repeat(12)} @end`,
    ],
  ])("%s", (_, routines) => {
    const { stack, fault } = expectSameAsSwitch(`120000 call(f) depth keep(1) ${routines}`, "i64");
    expect(stack?.length ?? fault).toBe(routines.includes("div") ? "division by zero" : 1);
  });
});
