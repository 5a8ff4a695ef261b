import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { folderWith, runInShell } from "../../../command.ts";
import { filesInMemory } from "../../../files-in-memory.ts";
import { buildCommand } from "../../../wasi.ts";
import { run, stackOf } from "../run.ts";

const SAVED = "\ufeffone\r\n\r\ntwo";

test("read-file gives clean text, and read-bytes what was saved", () => {
  const host = { files: filesInMemory({ é: SAVED, empty: "" }) };
  const text = 'use io "é" read-file over tor print r free "é" read-bytes print "empty" read-file dot drop peek dot';
  expect(run(text, { host }).stdout).toBe(`one\n\ntwo${SAVED}0 0 `);
});

test("without the host's files, nothing is read or written", () => {
  expect(stackOf('use io "a" read-file "x" "a" write-file')).toBe("0 -1 0");
});

test("a write that is refused gives false", () => {
  const files = filesInMemory({ a: "old" }, 3);
  expect(stackOf('use io "too long" "a" write-file "new" "b" write-file', { host: { files } })).toBe("0 -1");
  expect(Object.fromEntries(files.contents)).toEqual({ a: Buffer.from("old"), b: Buffer.from("new") });
});

test("a file that does not fit in memory is a fault", () => {
  const options = { host: { files: filesInMemory({ a: "x".repeat(100_000) }) }, limits: { memoryBytes: 50_000 } };
  expect(stackOf('use io "a" read-file', options)).toBe("out of memory: `read-file` finds no room for so many bytes");
});

const PROGRAM = `use io use random
"data/big" read-file dot "data/copy" write-file dot drop
"missing" read-file dot drop2 "data" read-file dot drop2 "" read-file dot drop2
"new" "old" write-file dot drop "x" "missing/x" write-file dot drop "x" "data" write-file dot drop
1000000 random 1000000 random equal dot`;

function runWasi(folder) {
  writeFileSync(join(folder, "main"), buildCommand("fabris", PROGRAM).bytes);
  const runner = fileURLToPath(new URL("../../../run-wasi.mjs", import.meta.url));
  return spawnSync(process.execPath, ["--no-turbo-fast-api-calls", runner, "main"], { cwd: folder, encoding: "utf8" });
}

describe("on a disk", () => {
  test.each([
    ["the command", (folder) => runInShell("fabris main", folder)],
    ["a WASI command", runWasi],
  ])("%s reads and replaces whole files", (_, runIn) => {
    const big = Buffer.from(Array.from({ length: 100_000 }, (_, at) => [0, 13, 10, at][at % 4]));
    const folder = folderWith({ main: PROGRAM, old: "much longer", "data/big": big });
    expect(runIn(folder).stdout).toBe("100000 -1 -1 -1 -1 -1 0 0 0 ");
    expect(readFileSync(join(folder, "data/copy")).equals(big)).toBe(true);
    expect(readFileSync(join(folder, "old"), "utf8")).toBe("new");
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual(["data", "data/big", "data/copy", "main", "old"]);
  });

  test("--no-files hides them", () => {
    const folder = folderWith({ main: 'use io "main" read-file dot "x" "new" write-file dot' });
    expect(runInShell("fabris run --no-files main; ls", folder).stdout).toBe("-1 0 main\n");
  });

  test("the standard streams are read and added to, in order", () => {
    const folder = folderWith({ main: 'use io "<" print "/dev/stdin" read-file "/dev/stdout" write-file ">" print' });
    expect(runInShell("printf hi | fabris main > out; cat out", folder).stdout).toBe("<hi>");
  });
});
