import { describe, expect, test } from "vitest";
import { readCases } from "../../cases.ts";
import { filesInMemory } from "../../files-in-memory.ts";
import { runSource } from "../../run-source.ts";

describe.each([
  ["with every name looked up at run time", { dynamicNames: true }],
  ["compiled for a host to call", { callable: true }],
])("%s", (_, compileOptions) => {
  test.each(readCases("sabr"))("$name", ({ source, stdout, exit = 0, errorLine, files, stdin }) => {
    const outcome = runSource("sabr", source, { files, stdin, host: { files: filesInMemory(files) }, compileOptions });
    expect(outcome).toMatchObject({ stdout, exit, ...(errorLine && { fault: { line: errorLine } }) });
  });
});
