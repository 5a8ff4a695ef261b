import { expect, test } from "vitest";
import { findConstants } from "../../src/analysis/constants.ts";
import { ModRef } from "../../src/analysis/mod-ref.ts";
import { Outline } from "../../src/analysis/outline.ts";
import { layoutOf } from "../../src/bytecode/frames.ts";
import { Linker } from "../../src/runtime/linker.ts";
import { assemble } from "../assembly.ts";

test.each([
  ["call(f) call(g) f: 5 variable.set(v) g: variable.get(v)", [5]],
  ["call(f) f: 5 variable.set(v) call(g) g: variable.get(v)", [5]],
  ["call(f) f: tail-call(g) g: 5 variable.set(v) variable.get(v)", [5]],
  ["call(g) call(f) f: 5 variable.set(v) g: variable.get(v)", []],
  ["5 call(f) 6 call(f) variable.get(v) f: variable.set(v)", []],
  ["call(f) variable.get(v) f: take jump-unless(on) return @on 5 variable.set(v)", []],
  ["take jump-if(skip) call(f) @skip variable.get(v) f: 5 variable.set(v)", []],
])("constants are found in the calls that are sure to be made: %s", (text, values) => {
  const program = assemble(text);
  const layout = layoutOf(program);
  const modRef = new ModRef(new Outline(program), new Linker(layout, [], false));
  expect([...findConstants(program, layout, modRef).values()].map(({ value }) => Number(value))).toEqual(values);
});
