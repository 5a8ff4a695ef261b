import { expect } from "vitest";
import { assemble, runProgram } from "../../assembly.ts";
import { AHEAD_OF_TIME, eagerTiers } from "../../tunings.ts";

/** Runs assembly in each way that the optimiser has. Gives what they all agree on. */
export function expectSameAsSwitch(text, cell = "i32") {
  const assembled = assemble(text, cell);
  const reference = runProgram(assembled, "switch");
  expect(runProgram(assembled, "opt")).toEqual(reference);
  for (const { engine, tuning } of [AHEAD_OF_TIME, eagerTiers(text.length)])
    expect(runProgram(assembled, engine, { tuning })).toEqual(reference);
  return reference;
}
