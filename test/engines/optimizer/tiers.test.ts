// What gets compiled, and when. The number of samples tells how much the interpreter has done.
import { afterEach, expect, test, vi } from "vitest";
import { Tiering } from "../../../src/engines/optimizer/tiers/tiering.ts";
import { compile } from "../../../src/index.ts";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { runSource } from "../../run-source.ts";

afterEach(() => vi.restoreAllMocks());

const repeat = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join(" ");

/** Runs Fabris on `opt`, which must print what `switch` does. Gives the regions, and their functions by name. */
function observe(text) {
  const sample = vi.spyOn(Tiering.prototype, "sample");
  const functions = [];
  const inspect = ({ name }, { blocks }, unit) => {
    const statements = blocks.flatMap((block) => block.statements);
    if (name === "dead-code") functions.push({ name: unit.routine.name, statements });
  };
  const result = runSource("fabris", text, { tuning: { inspect } });
  expect(result).toEqual({ ...runSource("fabris", text, { engine: "switch" }), exit: 0 });
  const regions = sample.mock.results.map(({ value }) => value).filter(Boolean);
  return { samples: sample.mock.calls.length, regions, functions };
}

const countOf = (kind, { statements }) => statements.filter((each) => each.kind === kind).length;

const MIX = `def mix ${repeat(6, (at) => `${at + 3} mul ${at} xor`)} ret`;

test("a short run compiles nothing", () => {
  expect(observe(`${MIX} 1 10000 times mix loop dot`).regions).toEqual([]);
});

test("a hot loop is compiled once, with its callee inlined, and the interpreter then rests", () => {
  const { samples, regions, functions } = observe(`${MIX} 1 1000000 times mix mix loop dot`);
  expect([regions.length, functions.length, countOf("call", functions[0])]).toEqual([1, 1, 0]);
  expect(samples).toBeLessThan(20);
});

test("a path that has not run is left out, and is taken in once it is hot", () => {
  const { samples, regions } = observe(
    `${MIX} 1 3000000 times r dup tor 1500000 less nip then mix else inc end loop dot`,
  );
  expect(regions).toHaveLength(2);
  expect(regions[1].pcs.length - regions[0].pcs.length).toBeGreaterThan(20);
  expect(samples).toBeLessThan(60);
});

test("words that are never called cost nothing", () => {
  const loop = `${MIX} 1 300000 times mix loop dot`;
  const sizes = (text) => {
    vi.restoreAllMocks();
    return observe(text).regions.map(({ pcs }) => pcs.length);
  };
  expect(sizes(`${repeat(300, (at) => `def unused${at} ${at} times dup dot loop ret`)} ${loop}`)).toEqual(sizes(loop));
});

test("a variable that has kept its value is taken for a constant, until it changes", () => {
  const work = "def work 0 1000000 times 7 add modulus mod loop dot ret";
  const { regions } = observe(`argc 100 add var modulus ${work} work 13 into modulus work`);
  expect(regions.map(({ assumptions }) => assumptions.map(({ value }) => value.value))).toEqual([[101n], []]);
});

test("the blocks that a call has gone to are inlined, and any other still runs", () => {
  const table = "12 alloc var refs [ 3 add ] refs store [ 5 mul ] refs 4 add store [ neg ] refs 8 add store";
  const pick = "r dup tor dup then 1 and else drop 2 end 4 mul refs add fetch";
  const { regions, functions } = observe(`${table} 1 1000000 times ${pick} call loop dot`);
  expect([regions.length, functions.length, countOf("call", functions[0])]).toEqual([1, 1, 0]);
});

test("words that call one another stay compiled at any depth", () => {
  const word = (name, other) => `def ${name} of n as n not then 0 ret end 0 2 times n add loop n dec ${other} add ret`;
  const { samples } = observe(`${word("even", "odd")} ${word("odd", "even")} 0 100 times 100000 even add loop dot`);
  expect(samples).toBeLessThan(70);
});

test("a function that is over budget is left to the interpreter, which then gets combined instructions", () => {
  const combine = vi.spyOn(Executable.prototype, "combiningBuild");
  const names = repeat(600, (at) => `a${at}`);
  const word = `def f of ${names} as 20000 times ${repeat(600, (at) => `a${at} ndrop`)} loop ret`;
  const { regions } = observe(`${word} 600 times 0 loop f 7 dot`);
  expect(regions.map(({ entries }) => entries)).toEqual([[]]);
  expect(combine).toHaveBeenCalledOnce();
});

test.each([
  [400, 1],
  [500, 0],
])("a loop that holds %i items across as many checks gets %i functions", (count, entries) => {
  const items = `p ${repeat(count - 1, () => "dup fetch")}`;
  const text = `def f of p as 0 40000 times ${items} ${repeat(count, () => "xor")} loop ret 4 alloc dup dup store f dot`;
  expect(observe(text).regions.map((region) => region.entries.length)).toEqual([entries]);
});

test("the interpreter is replaced only outside a call back, and its machine goes on with what it has compiled", () => {
  const combine = vi.spyOn(Executable.prototype, "combiningBuild");
  const cold = `def cold 2 times ${"1 times ".repeat(24)} 7000000 times 1 add loop ${"loop ".repeat(25)} ret`;
  const back = {
    inputs: 1,
    outputs: 1,
    run(x) {
      return this.call("cold", [x]);
    },
  };
  const machine = compile(`${cold} def hot 2000000 times 2 add loop ret def outer back 1 add ret`, {
    words: { back },
  }).start();
  expect([machine.call("hot", [0]), machine.call("outer", [0])]).toEqual([[4_000_000], [14_000_001]]);
  expect(combine).not.toHaveBeenCalled();
  expect(machine.call("cold", [0])).toEqual([14_000_000]);
  expect(combine).toHaveBeenCalledOnce();
  const sample = vi.spyOn(Tiering.prototype, "sample");
  expect(machine.call("hot", [1])).toEqual([4_000_001]);
  expect(sample.mock.calls.length).toBeLessThan(2);
});

test.each([
  [23, 1],
  [24, 0],
])("a hot loop inside %i others makes %i regions", (depth, count) => {
  const { regions } = observe(`1 ${"argc times ".repeat(depth)} 900000 times 3 mul loop ${"loop ".repeat(depth)} dot`);
  expect(regions).toHaveLength(count);
});

test("a run takes the same fuel, whatever earlier machines of its program have compiled", () => {
  const source = { name: "main.fabris", text: `${MIX} 1 400000 times dup 1 and then 1 mix else 3 end add loop` };
  const executable = new Executable(LANGUAGES.fabris.compile(source, {}), { engine: "opt" });
  const fuelUsed = (limits) => LANGUAGES.fabris.start(executable, { host: new MemoryHost(), limits }).fuelUsed;
  const first = fuelUsed({ fuel: 1e9 });
  fuelUsed({ timeoutMs: 60_000 });
  expect([fuelUsed({ fuel: 1e9 }), fuelUsed({ fuel: 2e9 })]).toEqual([first, first]);
  expect(first).toBeGreaterThan(2_000_000);
});
