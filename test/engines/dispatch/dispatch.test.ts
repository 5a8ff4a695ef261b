import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHUNK_INSTRUCTIONS } from "../../../src/engines/dispatch/chunk-plan.ts";
import { directThreading } from "../../../src/engines/dispatch/direct.ts";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { assemble, runProgram } from "../../assembly.ts";
import { quickHost } from "../../fuzz/frame/quick-host.ts";

const STRATEGIES = ENGINE_NAMES.filter((engine) => engine !== "opt");

test("the compiling strategies take any graph, wherever their chunks end", () => {
  const labels = ["p", "q", "r", "s"];
  const routine = fc.constantFrom("f", "g");
  const label = fc.constantFrom(...labels);
  const step = fc.oneof(
    fc.constantFrom("inc", "3 mul", "dup print.signed", "dup", "swap", "xor", "return"),
    fc.nat(CHUNK_INSTRUCTIONS / 2).map((count) => "nop ".repeat(count)),
    label.map((to) => `inc dup 2 and jump-if(${to})`),
    label.map((to) => `count-down(${to},n)`),
    routine.chain((name) => fc.constantFrom(`call(${name})`, `reference(${name}) call-ref`, `tail-call(${name})`)),
  );
  const body = fc
    .tuple(fc.array(step, { minLength: 6, maxLength: 14 }), fc.array(fc.nat(16), { minLength: 4, maxLength: 4 }))
    .map(([steps, places]) => labels.reduce((all, name, at) => all.toSpliced(places[at], 0, `@${name}`), steps))
    .map((steps) => `3 local.set(n) ${steps.join(" ")}`);
  fc.assert(
    fc.property(body, body, body, (top, f, g) => {
      // The strategies count fuel alike, so even a program that never ends stops at one place.
      const limits = { fuel: 5000, memoryBytes: 1000 };
      const program = assemble(`1 2 3 ${top} f: ${f} g: ${g}`);
      const run = (engine) => runProgram(program, engine, { limits, host: quickHost() });
      const reference = run("switch");
      for (const engine of ["c.call", "c.inl"]) expect(run(engine), engine).toEqual(reference);
    }),
    { seed: 1, numRuns: 150 },
  );
});

describe.each(STRATEGIES)("%s", (engine) => {
  test("keeps its state when it enters itself anew", () => {
    const text = `7 call(f) f: 0 99999 local.set(n) @again 2 add count-down(again,n) 200000 tail-call(g)
      g: dup jump-unless(end) dec swap inc swap tail-call(g) @end`;
    expect(runProgram(assemble(text, "i64"), engine).stack).toEqual([7, 400_000, 0]);
  });

  test("starts a reference in the middle of a loop", () => {
    const program = assemble("1 reference(f) call-ref f: @again 100 add 2 mul dup 1000 lt jump-if(again)");
    const references = [program.references[0] + 2];
    expect(runProgram({ ...program, references }, engine).stack).toEqual([1416]);
  });

  test("lets the host call a word", () => {
    const program = { ...assemble("21 f: dup add"), words: new Map([["f", 1]]) };
    const machine = new Machine(new Executable(program, { engine }), { host: new MemoryHost() });
    machine.run();
    machine.run(1);
    expect(machine.stack()).toEqual([42n]);
  });
});

test("every strategy takes a routine with more calls than one `br_table` has targets", () => {
  const program = assemble(`0 1 local.set(n) @again ${"call(f) ".repeat(70_000)} count-down(again,n) f: inc`);
  for (const engine of STRATEGIES) expect(runProgram(program, engine).stack, engine).toEqual([140_000]);
});

test("direct threading goes on by opcode past the largest table", () => {
  const program = assemble("0 2 local.set(n) @again call(f) count-down(again,n) f: 5 add");
  for (let size = 0; size <= program.code.length; size++) {
    const executable = new Executable(program, { engine: "direct" });
    executable.engineFor = () => directThreading(size);
    const machine = new Machine(executable, { host: new MemoryHost() });
    machine.run();
    expect(machine.stack()).toEqual([15n]);
  }
});
