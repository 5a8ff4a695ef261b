import { expect } from "vitest";
import { runSource } from "../../run-source.ts";

/** What a program prints, and then its fault as `!line:column message`. */
export function transcript(source, options = {}) {
  const { stdout, fault } = runSource("sabr", source, options);
  return fault ? `${stdout}!${fault.line}:${fault.column} ${fault.message}` : stdout;
}

/** The transcript, which must be the same with names resolved and optimised as with neither. */
export function onBothPaths(source, makeOptions = () => ({})) {
  const resolved = transcript(source, makeOptions());
  const dynamic = transcript(source, { ...makeOptions(), engine: "switch", compileOptions: { dynamicNames: true } });
  expect(dynamic, "with dynamic names").toBe(resolved);
  return resolved;
}
