import { expect, test } from "vitest";
import { locate } from "../../../src/source/source.ts";
import { filesInMemory } from "../../files-in-memory.ts";
import { sampleOf } from "../../fuzz/frame/trial.ts";
import fuzzer from "../../fuzz/stable.ts";
import { runSource } from "../../run-source.ts";
import { runModel } from "./model.ts";

const PROGRAMS = Number(process.env.STABLE_PROGRAMS ?? 100);

test("random programs give the output, the trace and the fault's place that a plain interpreter gives", () => {
  let traced = 0;
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const sample = sampleOf(fuzzer, seed);
    const { faultAt, ...expected } = runModel(sample);
    const place = faultAt === undefined ? undefined : locate({ source: { text: sample.source }, start: faultAt });
    if (expected.trace) traced++;
    for (const dataFlow of [true, false]) {
      const files = filesInMemory();
      const options = { ...sample, engine: "switch", host: { files }, compileOptions: { dataFlow } };
      const { stdout, exit, fault } = runSource("stable", sample.source, options);
      const trace = String(files.contents.get("trace") ?? "");
      const actual = { stdout, trace, exit, place: fault && { line: fault.line, column: fault.column } };
      expect(actual, `seed ${seed}, dataFlow ${dataFlow}:\n${sample.source}\n`).toEqual({ ...expected, place });
    }
  }
  expect(traced).toBeGreaterThan(PROGRAMS / 30);
});
