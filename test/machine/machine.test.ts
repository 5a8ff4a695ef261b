import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { assemble, runProgram } from "../assembly.ts";

test("a fault under millions of calls shows only their ends", () => {
  const locals = Array.from({ length: 15 }, (_, index) => `local.get(x${index})`).join(" ");
  const { notes } = runProgram(assemble(`call(f) f: call(g) g: call(f) wide: ${locals}`), "switch");
  const ends = ["in `g`", "in `f`", "in `g`", "in `f`", "in `g`", "in `f`"];
  expect(notes).toEqual([...ends.toReversed(), "… 3999990 more calls", ...ends.slice(1), "at the top level"]);
});

describe.each(
  ENGINE_NAMES.flatMap((engine) => [
    [engine, "i32"],
    [engine, "i64"],
  ]),
)("%s with %s cells", (engine, cell) => {
  const run = (text, options) => runProgram(assemble(text, cell), engine, options);

  test("computes and prints", () => {
    expect(run("6 -7 mul dup print.signed 10 emit 255 print.hex 7 2 div")).toMatchObject({
      stdout: "-42\nff",
      stack: [-42, 3],
    });
  });

  test("reaches down the stack", () => {
    expect(run("1 2 3 4 2 pick 3 reverse 2 reverse2 3 keep(2) 1 ndrop depth").stack).toEqual([1, 4, 2, 3]);
  });

  test("calls routines, references and closures", () => {
    const text = `5 closure.new(adder,1) field.put(0) local.set(c) 1 local.get(c) call-ref reference(twice) call-ref call(twice)
      adder: closure.current field.get(0) nip add twice: dup add`;
    expect(run(text).stack).toEqual([24]);
  });

  test("names the fault's place and the active words", () => {
    expect(run("1 call(f) f: call(g) g: add")).toMatchObject({
      fault: "stack underflow: `add` needs 2 items, but the stack holds 1",
      column: 25,
      notes: ["in `g`", "in `f`", "at the top level"],
    });
  });

  test("nests 200,000 calls, and stops endless recursion and endless pushing", () => {
    expect(run("200000 call(f) f: dup jump-unless(done) dec call(f) inc @done").stack).toEqual([200000]);
    expect(run("call(f) f: call(f)").fault).toBe("calls are nested too deep");
    expect(run("@again 1 jump(again)").fault).toBe("stack overflow");
  });

  test("reads input, and what was put back first", () => {
    expect(run("take 300 untake take take take", { stdin: "ab" }).stack).toEqual([97, 300, 98, -1]);
  });

  test("stops at each limit", () => {
    expect(run("@again jump(again)", { limits: { fuel: 1e6 } }).fault).toBe("out of fuel: the limit is 1000000");
    expect(run("@again 65 emit jump(again)", { limits: { outputBytes: 3 } })).toMatchObject({
      stdout: "AAA",
      column: 11,
    });
    expect(run("999000 alloc not 2000 alloc not", { limits: { memoryBytes: 1e6 } }).stack).toEqual([0, -1]);
  });

  test("keeps heap blocks apart, zeroed and whole", () => {
    const size = fc.oneof(fc.integer({ min: 8, max: 300 }), fc.integer({ min: 8, max: 60000 }));
    const step = fc.tuple(fc.nat(7), fc.boolean(), size);
    fc.assert(
      fc.property(fc.array(step, { minLength: 60, maxLength: 120 }), (steps) => {
        const sizes = new Map();
        const text = steps.map(([slot, resizes, bytes]) => {
          const block = `variable.get(b${slot})`;
          const at = (offset) => `${block} ${offset} add`;
          const expectByte = (offset, byte) => `${at(offset)} fetch.byte ${byte} eq fail-unless(wrong)`;
          const old = sizes.get(slot);
          const isKept = old !== undefined && resizes;
          sizes.set(slot, bytes);
          return [
            old === undefined ? "" : `${expectByte(0, slot + 1)} ${expectByte(old - 1, slot + 1)}`,
            isKept ? `${block} ${bytes} resize` : `${block} free ${bytes} alloc`,
            `dup fail-unless(full) variable.set(b${slot})`,
            expectByte(0, isKept ? slot + 1 : 0),
            isKept && bytes <= old ? "" : expectByte(bytes - 1, 0),
            `${slot + 1} ${at(0)} store.byte ${slot + 1} ${at(bytes - 1)} store.byte`,
          ].join(" ");
        });
        expect(run(text.join("\n"), { limits: { memoryBytes: 900_000 } }).fault).toBeUndefined();
      }),
      { seed: 1, numRuns: 6 },
    );
  });
});
