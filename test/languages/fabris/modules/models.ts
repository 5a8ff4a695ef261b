import fc from "fast-check";
import { expect } from "vitest";
import { runSource } from "../../../run-source.ts";
import { run } from "../run.ts";

/** Bytes as a string literal. */
export const literal = (bytes) => `"${[...bytes].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;

export const cells = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer(), fc.constantFrom(-(2 ** 31), 2 ** 31 - 1));

/**
 * Holds programs to a model. For each value that is made, `model` gives lines of Fabris, each with the numbers that it
 * must leave. They run as one program, after the prelude.
 */
export function holdToModel(prelude, arbitrary, model, count) {
  const lines = fc.sample(arbitrary, { seed: 16, numRuns: count }).flatMap(model);
  const program = `${prelude}\ndef flush sprint depth ndrop ret\n${lines.map(([code]) => `${code} flush`).join("\n")}`;
  const { stdout, fault } = runSource("fabris", program, { engine: "switch" });
  expect(fault).toBeUndefined();
  const printed = stdout.split("\n");
  for (const [at, [code, ...stack]] of lines.entries()) {
    expect(printed[at].split("->")[1].trim(), code).toBe(stack.join(" "));
  }
}

/** The fault of a misuse, which must be at the last word of the program. */
export function misuse(text) {
  const { fault } = run(text);
  expect(fault).toMatchObject({ file: "main.fabris", column: text.lastIndexOf(" ") + 2 });
  return fault.message;
}
