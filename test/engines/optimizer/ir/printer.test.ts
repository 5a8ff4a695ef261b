import { expect, test } from "vitest";
import { layoutOf } from "../../../../src/bytecode/frames.ts";
import { verifyFunction } from "../../../../src/engines/optimizer/ir/verifier.ts";
import { listIr, STAGES } from "../../../../src/engines/optimizer/listing.ts";
import { assemble } from "../../../assembly.ts";
import { folderWith, runCommand } from "../../../command.ts";
import { parseIr, printIr } from "./parser.ts";

test.each(["i32", "i64"])("what is printed after each stage reads back as sound IR, with %s cells", (cell) => {
  const cases = [1, 2, 3, 4, 5, 6].map((key) => `dup ${key} eq jump-unless(k${key}) ${key} print.signed @k${key}`);
  const program = assemble(
    `variable.get(v) local.set(n) 1 @again call(f) float.from float.sqrt float.truncate count-down(again,n)
     reference(f) call-ref print.signed
     f: ${cases.map((each) => each.replace("@", "return @")).join(" ")} 3 over div call(f) dup variable.set(v) lt`,
    cell,
  );
  for (const { name, isSsa } of STAGES) {
    for (const text of listIr(program, name).split(/\n(?=function)/)) {
      const fn = parseIr(text, layoutOf(program));
      verifyFunction(fn, isSsa);
      expect(printIr(fn)).toBe(text);
    }
  }
});

test("`disasm --passes` lists the stages in order, and shows where SSA form ends", () => {
  const { status, stdout } = runCommand("fabris", ["disasm", "--passes"]);
  const namesIn = (text) => [...text.matchAll(/^ +(\S+)/gm)].map(([, name]) => name);
  const namesOf = (isSsa) => STAGES.filter((stage) => stage.isSsa === isSsa).map(({ name }) => name);
  expect([status, ...stdout.split("After SSA form:").map(namesIn)]).toEqual([0, namesOf(true), namesOf(false)]);
});

test("`disasm --after` lists the IR as that pass leaves it, and refuses a name that is no pass", () => {
  const cwd = folderWith({ "main.fabris": "take 65 less then 1 add else 2 mul end print" });
  const after = (pass) => runCommand("fabris", ["disasm", "--after", pass, "main.fabris"], { cwd });
  expect(after("build").stdout).toMatch(/branch \w+\(v\d+, 65\)/);
  expect(after("selects").stdout).toMatch(/select\(.*\(v\d+, 65\)\)/);
  expect(after("select")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("selects") });
});
