import fc from "fast-check";
import { expect, test } from "vitest";
import { layoutOf } from "../../../src/bytecode/frames.ts";
import { combinedImageOf } from "../../../src/engines/dispatch/combining.ts";
import { opcodeIndex } from "../../../src/engines/dispatch/image.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { assemble } from "../../assembly.ts";

/** For each instruction, what its handler does. */
function handlersOf(text, most) {
  const program = assemble(text);
  const { words, sequences } = combinedImageOf(program, most);
  return program.code.map((_, pc) => sequences[words[opcodeIndex(pc)]].map(({ name }) => name).join(" "));
}

/** The handlers that a walk straight through a word comes to. */
function walk(body, most) {
  const handlers = handlersOf(`f: ${body}`, most);
  const walked = [];
  for (let pc = 1; pc < handlers.length; pc += handlers[pc].split(" ").length) walked.push(handlers[pc]);
  return walked;
}

test.each([
  ["suppliers, a consumer and a sink", "local.get(x) 1 add local.set(x)", ["local.get const add local.set", "return"]],
  ["a comparison and its branch", "lt jump-if(end) @end", ["lt jump-if", "return"]],
  ["shuffles and a call", "swap variable.get(v) call(f) dup", ["swap variable.get call", "dup return"]],
  ["no two consumers", "add mul", ["add", "mul", "return"]],
  ["at most three suppliers", "1 2 3 4 add", ["const const const", "const add", "return"]],
  ["nothing across the start of a block", "1 @in 2 add jump(in)", ["const", "const add", "jump", "return"]],
  ["nothing that waits", "1 take local.set(x)", ["const", "take", "local.set", "return"]],
])("a handler takes %s", (_, body, expected) => {
  expect(walk(body)).toEqual(expected);
});

test("an instruction inside a sequence has a handler that starts with it", () => {
  expect(handlersOf("f: dup 1 add 2 add")).toEqual([
    "return",
    "dup const add",
    "const add",
    "add",
    "const add",
    "add",
    "return",
  ]);
});

test("code that runs once gets no handlers of its own", () => {
  expect(handlersOf("1 2 add")).toEqual(["const", "const", "add", "return"]);
});

test("a phrase in a loop is preferred to one that is only more common", () => {
  expect(walk("1 add 2 add @again 3 mul jump(again)", 1)).toContain("const mul");
});

function outcomeOf(program, engine, stackCells, fuel) {
  const host = new MemoryHost();
  const executable = new Executable(program, { engine }, layoutOf(program, { stackCells }));
  const machine = new Machine(executable, { host, limits: { fuel } });
  const outcome = {};
  try {
    machine.run();
    outcome.stack = machine.stack();
  } catch ({ message, column }) {
    Object.assign(outcome, { message, column });
  }
  return { ...outcome, fuelUsed: machine.fuelUsed, stdout: new TextDecoder().decode(host.stdout.view()) };
}

test("combined instructions fault at the same place, and use the same fuel, as single ones", () => {
  const step = fc.constantFrom(
    ..."0 1 -7 4294967298 dup swap over rot tuck drop dup2 local.get(x) variable.get(v) depth".split(" "),
    ..."add mul div lt lt.keep abs pick fetch local.set(x) variable.set(v) print.signed".split(" "),
    ..."jump-if(end) jump-unless(end) call(g)".split(" "),
  );
  const body = fc.array(step, { minLength: 4, maxLength: 12 }).map((steps) => steps.join(" "));
  const fuel = fc.option(fc.integer({ min: 8, max: 24 }), { nil: undefined, freq: 2 });
  const engine = fc.constantFrom("switch", "goto", "direct", "call", "repl.sw");
  const faults = new Set();
  fc.assert(
    fc.property(body, fc.constantFrom("i32", "i64"), fc.integer({ min: 3, max: 8 }), fuel, engine, (...drawn) => {
      const [text, cell, stackCells, fuel, engine] = drawn;
      const program = assemble(`1 0 2 call(f) f: 5 local.set(x) ${text} @end g: swap`, cell);
      const single = outcomeOf(program, "c.inl", stackCells, fuel);
      expect(outcomeOf(program, engine, stackCells, fuel)).toEqual(single);
      faults.add(/underflow|overflow|fuel|zero|outside/.exec(single.message)?.[0] ?? "none");
    }),
    { seed: 1, numRuns: 250 },
  );
  expect([...faults].sort()).toEqual(["fuel", "none", "outside", "overflow", "underflow", "zero"]);
});
