import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { HostError } from "../../../src/machine/host.ts";
import { MOST_SOURCE_LENGTH } from "../../../src/source/decode.ts";
import { filesInMemory } from "../../files-in-memory.ts";
import { runSource } from "../../run-source.ts";
import { dataFile, runStable } from "./run.ts";

describe("code blocks", () => {
  test("keep memory, the data block and unread input", () => {
    const files = { 1: "z;.3999p:?.12'.1000p:?.^,2", 2: "^,^." };
    expect(runStable("7z:3999p:8!4 9'1000p:9!^,1", { files, stdin: "xyz" }).stdout).toBe("x7849yz0");
  });

  test("start with an empty stack", () => {
    expect(runStable("5 6 1 8'", { files: { 1: "#." } }).stdout).toBe("0");
  });

  test("may have a negative number", () => {
    expect(runStable("3_", { files: { "-3": '"here"' } }).stdout).toBe("here");
  });

  test("are read afresh at each load", () => {
    const files = filesInMemory({ 1: '"old "1 7\'1' });
    const terminal = { readKeys() {}, edit: (path) => files.contents.set(path, Buffer.from('"new"')) };
    expect(runSource("stable", "1", { host: { files, terminal } }).stdout).toBe("old new");
  });

  test.each([
    ["\n 1 0/", "division by zero", 2, 5],
    ['"b"\n]', "this `]` has no `[`", 2, 1],
    [Buffer.from([49, 0xff]), "this is not valid UTF-8 text", 1, 2],
  ])("have faults of their own: %j", (text, message, line, column) => {
    expect(runStable('"a"4', { files: { 4: text } })).toMatchObject({
      stdout: "a",
      fault: { message: `${message}, in code block 4`, file: "4", line, column },
    });
  });

  test("may not be longer than any other program", () => {
    const host = { files: filesInMemory({ 1: Buffer.alloc(MOST_SOURCE_LENGTH + 1) }) };
    const { message } = runSource("stable", "1", { host }).fault;
    expect(message).toBe("cannot read code block 1: it is too long for a program");
  });

  test("can follow one another many times", () => {
    const host = { files: filesInMemory({ 1: "n+;300<(1 8')n;." }) };
    expect(runSource("stable", "1", { host }).stdout).toBe("300");
  });

  test.each([
    [{ fuel: 1_000_000 }, /^out of fuel/],
    [{ timeoutMs: 50 }, /^out of time/],
    [{ outputBytes: 10 }, /^too much output/],
  ])("share the limit %j", (limits, message) => {
    const { fault, stdout } = runSource("stable", "1", { host: { files: filesInMemory({ 1: '"abc"1' }) }, limits });
    expect(fault.message).toMatch(message);
    expect(stdout.length).toBeLessThanOrEqual(limits.outputBytes ?? Number.POSITIVE_INFINITY);
  });
});

describe("the data file", () => {
  const saved = (source, options) => runStable(source, options).files["stable.db"];

  test("of the first format opens", () => {
    const files = { "stable.db": readFileSync(new URL("../../fixtures/stable.db", import.meta.url)) };
    const outcome = runStable("{N1000p:?.32,1999p:?.32,}N1 9'N2 9'N3 9'N", { files });
    expect(outcome).toMatchObject({ stdout: "1 -2 0 0 305419896 -2147483648 0 0 ", files });
  });

  test("is made only by a change", () => {
    expect(saved("1000p:5!0!7 9'999p:1!2000p:1!")).toBeUndefined();
  });

  test.each(["", "0", "5", "3 11'", "1 9'1 0/"])("is saved by %j, with zeros in its gaps", (ending) => {
    expect(saved(`2 9'1001p:7_!${ending}`)).toEqual(dataFile(3, { 2001: -7 }));
  });

  test("is not saved after a fault, or by a load", () => {
    expect(saved("1000p:7!1 0/")).toBeUndefined();
    expect(saved("1000p:7!1", { files: { 1: "1 0/" } })).toBeUndefined();
  });

  test("keeps its other blocks, and bytes after the last whole one", () => {
    const withTail = (bytes) => Buffer.concat([bytes, Buffer.from("tail")]);
    const files = { "stable.db": withTail(dataFile(3, { 999: 1, 1000: 2, 2000: 3 })) };
    expect(saved("1 9'1999p:9!", { files })).toEqual(withTail(dataFile(3, { 999: 1, 1000: 2, 1999: 9, 2000: 3 })));
  });

  test("gets no half block on a full disk", () => {
    const files = { "stable.db": dataFile(1, { 0: 1 }) };
    const outcome = runStable("1 9'1000p:7!\n0 9'", { files, room: 400 });
    const message = "cannot save data block 1 in stable.db: no space left on device";
    expect(outcome.fault).toMatchObject({ message, line: 2, column: 4 });
    expect(outcome.files["stable.db"]).toEqual(dataFile(1.1, { 0: 1 }));
  });

  test("may be read-only until a block changes", () => {
    const { open } = filesInMemory({ "stable.db": dataFile(1, { 0: 4 }) });
    const files = {
      open(path, mode) {
        if (mode !== "r") throw new HostError("permission denied", "EACCES");
        return open(path, mode);
      },
    };
    expect(runSource("stable", "1000p:?.1 9'", { host: { files } })).toMatchObject({ stdout: "4", exit: 0 });
    expect(runSource("stable", '1000p:5!\n"done"\n', { host: { files } })).toMatchObject({
      stdout: "done",
      fault: { message: "cannot save data block 0 in stable.db: permission denied", line: 2 },
    });
  });
});

describe("a host without files", () => {
  test("has no code blocks, no editor and no trace", () => {
    expect(runSource("stable", "3'1 7'1.5")).toMatchObject({ stdout: "1", exit: 0 });
    expect(runSource("stable", "5 8'").fault.hint).toBe("this program is run without files");
  });

  test("keeps data blocks for the run, within the memory limit", () => {
    const fill = (count) => `1000p:${count}[#9'#p!1-#]\\2 9'?.`;
    const limits = { memoryBytes: 100 * 4000 };
    expect(runSource("stable", fill(100), { limits }).stdout).toBe("2");
    expect(runSource("stable", fill(101), { limits }).fault.message).toMatch(/^out of memory/);
  });
});
