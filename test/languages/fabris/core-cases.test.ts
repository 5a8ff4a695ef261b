import { expect, test } from "vitest";
import { readCases } from "../../cases.ts";
import { runSource } from "../../run-source.ts";

test.each(readCases("fabris"))("$name with --core", ({ source, stdout, exit = 0, files, args, stdin }) => {
  const run = (engine, core) => runSource("fabris", source, { engine, files, args, stdin, compileOptions: { core } });
  const line = exit === 1 && run("switch", false).fault?.line;
  for (const engine of ["switch", "opt"]) {
    expect(run(engine, true), engine).toMatchObject({ stdout, exit, ...(line && { fault: { line } }) });
  }
});

test.each(["ndrop", "pick", "reverse", "reverse2", "0 map"])("%s has the same fault for the greatest count", (code) => {
  const faultOf = (core) => runSource("fabris", `2147483647 ${code}`, { compileOptions: { core } }).fault.message;
  expect(faultOf(true)).toBe(faultOf(false));
});
