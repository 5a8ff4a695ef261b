import { describe, expect, test } from "vitest";
import { readCases, testCases } from "../../cases.ts";
import { filesInMemory } from "../../files-in-memory.ts";
import { runSource } from "../../run-source.ts";

testCases("stable", ({ files }) => ({ host: { files: filesInMemory(files) } }));

describe("without data flow", () => {
  test.each(readCases("stable"))("$name", ({ source, files, args, stdin, stdout, exit = 0, errorLine }) => {
    const options = { args, stdin, host: { files: filesInMemory(files) }, compileOptions: { dataFlow: false } };
    const fault = errorLine && { fault: { line: errorLine } };
    expect(runSource("stable", source, options)).toMatchObject({ stdout, exit, ...fault });
  });
});
