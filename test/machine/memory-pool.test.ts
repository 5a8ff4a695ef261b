// The pool clears the stacks only as far as they seem to have been used. That is safe since compiled source reads
// nothing there that it has not written, which this shows by filling them with noise.
import { expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { LANGUAGE_NAMES } from "../../src/languages/languages.ts";
import { MemoryLease } from "../../src/machine/memory-pool.ts";
import { readCases } from "../cases.ts";
import { runSource } from "../run-source.ts";

const NOISE_BYTES = 1 << 14;

test.each(LANGUAGE_NAMES)("the cases of %s see nothing that the stacks held before", (language) => {
  const cases = readCases(language).filter(({ files, source }) => !files && !/\bopen\b/.test(source));
  for (const [index, { name, source, args, stdin, stdout, exit = 0 }] of cases.entries()) {
    const lease = new MemoryLease(true);
    const allocate = (pages, layout) => {
      const memory = lease.allocate(pages, layout);
      for (const area of ["stackMargin", "stack", "aux", "pushback", "frames"]) {
        new Uint8Array(memory.buffer).fill(0xa5, layout[area], layout[area] + NOISE_BYTES);
      }
      return memory;
    };
    const engine = index % 2 ? "opt" : ENGINE_NAMES[(index >> 1) % ENGINE_NAMES.length];
    expect(runSource(language, source, { args, stdin, engine, host: { allocate } }), name).toMatchObject({
      stdout,
      exit,
    });
    lease.release();
  }
});
