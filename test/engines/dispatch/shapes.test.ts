// All engines give the same results, so only the module shows whether each one dispatches as its name says.
import { expect, test, vi } from "vitest";
import { opcodeIndex } from "../../../src/engines/dispatch/image.ts";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { ModuleBuilder } from "../../../src/wasm/module-builder.ts";
import { assemble } from "../../assembly.ts";
import { censusOf } from "./census.ts";

/** Straight code, with that many `inc` in it. */
const programOf = (length) => assemble(`1 2 3 rot swap over add ${"inc ".repeat(length)}`);

function shapeOf(engine, length = 100) {
  const program = programOf(length);
  const encode = vi.spyOn(ModuleBuilder.prototype, "encode");
  const { image } = new Executable(program, { engine }).build("top", { metered: false });
  const bytes = encode.mock.results[0].value;
  encode.mockRestore();
  const { tables, functions } = censusOf(bytes);
  return {
    tables,
    bytes: bytes.length,
    instructions: program.code.length,
    opcodes: new Set(image.filter((_, at) => at % 4 === 0)).size,
    functions: functions.length,
    /** For each function that has the instruction, how many. */
    having: (name) => functions.map((counts) => counts[name]).filter(Boolean),
    total: (name) => functions.reduce((sum, counts) => sum + counts[name], 0),
  };
}

/** Each handler that goes on has one, and so has the way in. */
const onePerHandler = ({ opcodes }) => new Array(opcodes + 1).fill(1);

const SHAPES = {
  opt(shape) {
    // It starts as a switch, with a table for the regions that it will compile.
    expect([shape.tables, shape.having("br_table"), shape.having("call_indirect")]).toEqual([[0], [1], [1]]);
  },
  switch(shape) {
    expect([shape.tables, shape.having("br_table"), shape.having("loop")]).toEqual([[], [1], [1]]);
    expect(shape.total("call_indirect") + shape.total("return_call_indirect")).toBe(0);
    expect(shape.functions).toBeLessThan(shape.opcodes);
  },
  goto(shape) {
    expect([shape.tables, shape.having("return_call_indirect")]).toEqual([[shape.opcodes], onePerHandler(shape)]);
    expect(shape.total("loop") + shape.total("br_table")).toBe(0);
  },
  direct(shape) {
    expect([shape.tables, shape.having("return_call_indirect")]).toEqual([[shape.instructions], onePerHandler(shape)]);
    expect(shape.total("loop") + shape.total("br_table")).toBe(0);
  },
  call(shape) {
    expect([shape.tables, shape.having("call_indirect"), shape.having("loop")]).toEqual([[shape.opcodes], [1], [1]]);
    expect(shape.total("br_table") + shape.total("return_call_indirect")).toBe(0);
  },
  "repl.sw"(shape) {
    expect([shape.tables, shape.having("br_table")]).toEqual([[], onePerHandler(shape)]);
    expect(shape.having("return_call")).toEqual(onePerHandler(shape).fill(shape.opcodes));
    expect(shape.total("loop") + shape.total("return_call_indirect")).toBe(0);
  },
  "c.call"(shape, longer) {
    expect(longer.total("call") - shape.total("call")).toBe(longer.instructions - shape.instructions);
    expect([longer.functions, longer.total("call_indirect")]).toEqual([shape.functions, 0]);
  },
  "c.inl"(shape, longer) {
    expect(longer.bytes - shape.bytes).toBeGreaterThan(5 * (longer.instructions - shape.instructions));
    expect([longer.functions, longer.total("call")]).toEqual([shape.functions, shape.total("call")]);
  },
};

test.each(ENGINE_NAMES)("the module of %s has the shape of its technique", (engine) => {
  SHAPES[engine](shapeOf(engine), engine.startsWith("c.") && shapeOf(engine, 200));
});

test.each(["switch", "goto", "direct", "call", "repl.sw"])("%s has handlers for combined instructions", (engine) => {
  const { image } = new Executable(assemble("f: 1 add 2 mul"), { engine }).build("top", { metered: false });
  expect(image[opcodeIndex(1)]).not.toBe(image[opcodeIndex(3)]);
});
