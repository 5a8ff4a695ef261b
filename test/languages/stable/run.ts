import { expect } from "vitest";
import { filesInMemory } from "../../files-in-memory.ts";
import { runSource } from "../../run-source.ts";

/** Runs a program among these files, and gives the files afterwards too. Data flow must make no difference. */
export function runStable(source, { files = {}, room = undefined, compileOptions = {}, ...options } = {}) {
  const run = (dataFlow, engine) => {
    const folder = filesInMemory(files, room);
    const outcome = runSource("stable", source, {
      engine,
      host: { files: folder },
      compileOptions: { ...compileOptions, dataFlow },
      ...options,
    });
    return { ...outcome, files: Object.fromEntries(folder.contents) };
  };
  const outcome = run(true, "opt");
  expect(run(false, "switch")).toEqual(outcome);
  return outcome;
}

/** The bytes of a data file whose cells are zero but for these. */
export function dataFile(blocks, cells) {
  const bytes = Buffer.alloc(4000 * blocks);
  for (const [index, value] of Object.entries(cells)) bytes.writeInt32LE(value, 4 * Number(index));
  return bytes;
}
