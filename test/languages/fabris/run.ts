import { expect } from "vitest";
import { runSource } from "../../run-source.ts";

/** Runs a program interpreted and optimised, which must agree. */
export function run(text, options) {
  const reference = runSource("fabris", text, { ...options, engine: "switch" });
  expect(runSource("fabris", text, { ...options, engine: "opt" })).toEqual(reference);
  return reference;
}

/** The items that a program leaves, or the message of its fault. */
export function stackOf(text, options) {
  const { stdout, fault } = run(`${text}\nsprint`, options);
  return fault?.message ?? stdout.split("->")[1].trim();
}
