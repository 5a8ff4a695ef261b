import fc from "fast-check";
import { expect, test } from "vitest";
import { Executable } from "../../../src/machine/executable.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { assemble, runProgram } from "../../assembly.ts";
import { AHEAD_OF_TIME } from "../../tunings.ts";
import { expectSameAsSwitch } from "./agreement.ts";

const of = (...choices) => fc.constantFrom(...choices);

test("a variable that a loop keeps in a register is in memory after every way out, a fault too", () => {
  const round =
    "local.get(i) 9 mul local.get(base) add dup variable.set(v) fetch.byte jump-if(end) count-down(again,i)";
  for (const [base, isMarked] of [
    [100, false],
    [100, true],
    [-40, false],
  ]) {
    const mark = isMarked ? "1 145 store.byte" : "";
    const program = assemble(`${mark} take ${base + 1} add local.set(base) 20 local.set(i) @again ${round} @end`);
    const machine = new Machine(new Executable(program, AHEAD_OF_TIME), { host: new MemoryHost() });
    if (base < 0) expect(() => machine.run()).toThrow("address -4 is outside memory");
    else machine.run();
    expect(machine.memory.getVariable(0)).toBe(base < 0 ? -4n : isMarked ? 145n : 100n);
  }
});

test.each(["i32", "i64"])("checks moved before a loop let it fault in the same round, with %s cells", (cell) => {
  const edge = of(-2147483648, -40, -1, 0, 1, 7, 64990, 65010, 65023, 65024, 2147483640, 2147483647);
  const loop = fc.tuple(
    edge,
    edge,
    of(-3, -1, 1, 2, 9),
    of("lt", "le", "gt", "ge"),
    edge,
    of(-8, -1, 0, 1, 4, 65536),
    fc.boolean(),
  );
  fc.assert(
    fc.property(loop, ([first, limit, step, comparison, base, stride, testsFirst]) => {
      const unknown = (value) => `take inc ${value} add`;
      const exit = `local.get(i) local.get(limit) ${comparison} jump-unless(end)`;
      const round = `local.get(i) ${first} sub ${stride} mul local.get(base) add dup fetch.byte drop nip`;
      const counted = "count-down(on,n) jump(end) @on";
      const advance = `local.get(i) ${step} add local.set(i)`;
      expectSameAsSwitch(
        `0 ${unknown(first)} local.set(i) ${unknown(limit)} local.set(limit) ${unknown(base)} local.set(base) 99 local.set(n)
        @again ${testsFirst ? `${exit} ${round} ${counted} ${advance}` : `${round} ${advance} ${exit} ${counted}`} jump(again) @end`,
        cell,
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each(["i32", "i64"])("addresses that step through a loop reach the same bytes, with %s cells", (cell) => {
  const factor = of(-7, -1, 1, 3, 8);
  fc.assert(
    fc.property(factor, factor, of("add", "sub"), (first, second, sign) => {
      const address = (step) => `local.get(base) local.get(i) local.get(${step}) mul ${sign}`;
      const { fault } = expectSameAsSwitch(
        `1000 alloc 500 add local.set(base) take ${first + 1} add local.set(p) take ${second + 1} add local.set(q)
        0 40 local.set(i) @again local.get(i) ${address("p")} store.byte 31 mul ${address("q")} fetch.byte add
        count-down(again,i) local.get(base) 500 sub 1000 text.hash`,
        cell,
      );
      expect(fault).toBeUndefined();
    }),
    { seed: 1, numRuns: 10 },
  );
});

test.each(["i32", "i64"])("neighbouring accesses fault at the one that first leaves memory, with %s cells", (cell) => {
  const offsets = fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 3, maxLength: 5 });
  fc.assert(
    fc.property(offsets, of(-10, 20, 64950, 64990), of("add", "sub"), (each, base, sign) => {
      const fetches = each.map((offset) => `local.get(base) local.get(i) ${sign} ${offset} add fetch.byte add`);
      expectSameAsSwitch(
        `0 take ${base + 1} add local.set(base) 0 local.set(i)
        @again ${fetches.join(" ")} local.get(i) inc dup local.set(i) 40 lt jump-if(again)`,
        cell,
      );
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("a loop that seldom enters an inner one has its checks moved before it too", () => {
  const inner = "3 local.set(j) @inner inc count-down(inner,j)";
  const round = `local.get(i) 4 mul fetch add local.get(i) 63 and jump-if(on) ${inner} @on`;
  const program = assemble(
    `0 2000 local.set(n) @outer 1000 local.set(i) @again ${round} count-down(again,i) count-down(outer,n)`,
  );
  const checks = {};
  const inspect = ({ name }, { blocks }) => {
    const statements = blocks.filter(({ frequency }) => frequency > 0).flatMap((block) => block.statements);
    checks[name] = statements.filter(({ isBoundsCheck }) => isBoundsCheck).length;
  };
  expect(runProgram(program, "opt", { tuning: { inspect } })).toEqual(runProgram(program, "switch"));
  expect([checks.selects, checks["version-loops"]]).toEqual([1, 0]);
});
