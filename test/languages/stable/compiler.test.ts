import { describe, expect, test } from "vitest";
import { findFlaw } from "../../../src/bytecode/verifier.ts";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { analyse } from "../../../src/languages/stable/analysis/flow.ts";
import { planWithoutAnalysis } from "../../../src/languages/stable/analysis/plan.ts";
import { parse } from "../../../src/languages/stable/parser.ts";
import { stable } from "../../../src/languages/stable/stable.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { runSource } from "../../run-source.ts";

const compile = (text, options = {}) => stable.compile({ name: "test.stable", text }, options);

/** Each routine's instructions, without the top level's reading of arguments. */
function listing(text) {
  const { code, routines } = compile(text);
  const skipped = compile("").code.length - 1;
  return routines.map(({ name, start, end }) => {
    const ops = code.slice(Math.max(start, skipped), end).map(({ op }) => op.name);
    return `${name}: ${ops.join(" ")}`;
  });
}

/** What a program keeps in variables beside its registers. */
const runTimeState = (text) =>
  compile(text)
    .variables.slice(26)
    .map(({ name }) => name);
const testsDepth = (text) => compile(text).code.some(({ op }) => op.name === "depth");

describe("data flow", () => {
  test("makes straight code and direct calls", () => {
    expect(listing("0( it's Fibonacci's ){F#1>(#1-F$2-F+)}n;F.")).toEqual([
      "top: variable.get call print.signed return",
      "F: dup const gt jump-unless dup const sub call swap const sub call add return",
    ]);
  });

  test("copies a function for each mode and register that it depends on", () => {
    expect(listing("{S#*}x1S y1S 0'1.S").slice(1)).toEqual(["S: dup mul return", "S: dup float.mul return"]);
    expect(listing("{G;}{HG}xH yH xH")).toHaveLength(5);
  });

  test("adds zeros at once where the depth is known", () => {
    expect(listing("\\7$")).toEqual(["top: const const swap swap return"]);
    expect(listing("{F#}F")[1]).toBe("F: const dup return");
  });

  test.each([
    "{F#(1-G)}{G#(1-F)}^F#",
    "^[#1-#]\\",
    "1[^]\\",
    "{P^[1-#]\\}1 2P$",
    "{D$\\}1 2D 1 2 3 4D",
    `{F^(F)\\1}${"1 ".repeat(30)}F${"\\".repeat(30)}`,
  ])("proves that %j needs no zeros", (text) => {
    expect(testsDepth(text)).toBe(false);
  });

  test.each(["^(1)#", "1 2 3 1[\\^]", "{F#}F1 F"])("tests the depth in %j", (text) => {
    expect(testsDepth(text)).toBe(true);
  });

  test.each([
    ["{Fx}^(y)F;^(0')1'+", []],
    ["{F1}{GF}G{F2}G", []],
    ["^(y);", ["selected"]],
    ["^(0')1 2+", ["float"]],
    ["^({F})F", ["F"]],
    ["{Fx10'}F", ["returns"]],
  ])("keeps for %j just %j", (text, names) => {
    expect(runTimeState(text)).toEqual(names);
  });

  test("leaves services out of a program that cannot reach one", () => {
    expect(compile("{T3'10'}0(T)1 2+.").services).toEqual([]);
  });
});

describe("large programs", () => {
  const stdoutOf = (text) => runSource("stable", text, { engine: "switch" }).stdout;

  test("copies of functions are bounded", () => {
    const letters = [..."abcdefghijklmnopqrstuvwxyz"];
    const text = `{F${";1+:".repeat(2500)}}${letters.join("F")}Fa;.z;.`;
    expect(compile(text).routines.length).toBeLessThan(8);
    expect(stdoutOf(text)).toBe("25002500");
  });

  test("an analysis that takes too many steps is given up as a whole", () => {
    const text = parse({ name: "test.stable", text: "{F#(1-F)}3[F^]" }, undefined);
    expect(analyse(text, false, 10)).toEqual(planWithoutAnalysis(text));
    expect(analyse(text, false, 100).top.callees.size).toBe(1);
  });

  test("100,000 lines, with many definitions of one letter, compile", () => {
    expect(findFlaw(compile("{Fn+}\na;(\nF\n)\n".repeat(25_000)))).toBeUndefined();
  });
});

describe.each(ENGINE_NAMES)("the host calls functions on %s", (engine) => {
  function start(text) {
    const program = compile(text, { callable: true });
    const machine = stable.start(new Executable(program, { engine, callable: true }), { host: new MemoryHost() });
    return (name, ...cells) => {
      machine.memory.depth = cells.length;
      for (const [index, cell] of cells.entries()) machine.memory.setItem(index, BigInt(cell));
      machine.run(program.words.get(name));
      return machine.stack().map(Number);
    };
  }

  test("as they are bound after the top level, on a stack of any depth", () => {
    const call = start("{F#1>(#1-F$2-F+)}{S1}{S$}0({N})");
    expect([call("F", 20), call("F"), call("S", 7)]).toEqual([[6765], [0], [7, 0]]);
    expect(() => call("N")).toThrow("function `N` is not defined");
  });

  test("in the state that the last code left", () => {
    const call = start("{G;}{Yy}{K5'}{E=}1x:2y:x");
    expect([call("G"), call("Y"), call("G")]).toEqual([[1], [], [2]]);
    expect([call("E", 3, 3), call("K"), call("E", 3, 3)]).toEqual([[-1], [], [3, -1]]);
  });
});

test("a fault counts the calls from one place together, though their function is compiled for two states", () => {
  const { fault } = runSource("stable", "q{G^(aG\n)\n:}\nG", { stdin: "some keys\n", args: ["23", "20"] });
  expect(fault.notes).toEqual(["in `G`", "in `G`, 10 times", "at the top level"]);
});
