import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, runCommand, runInShell } from "../command.ts";

const printed = (stdout) => ({ status: 0, stdout, stderr: "" });

describe.skipIf(process.platform === "win32")("Sabr's open", () => {
  const copy = (from, to) => `io #import 800 allot $b set "r" "${from}" open $in set "w" "${to}" open $out set
    SEEK_SET 0 in File.seek in File.tell 99 b in File.read_utf8 "%d %d %d " out File.printf b out File.puts`;

  test("reads and writes the standard streams by name, be they sockets, pipes or files", () => {
    const cwd = folderWith({ "a.sabrc": copy("/dev/stdin", "/dev/stdout"), text: "abc" });
    expect(runCommand("fabris", ["a.sabrc"], { cwd, input: "abc" })).toEqual(printed("3 -1 -1 abc"));
    expect(runInShell("cat text | fabris a.sabrc | cat", cwd)).toEqual(printed("3 -1 -1 abc"));
    expect(runInShell("fabris a.sabrc < text", cwd)).toEqual(printed("3 0 0 abc"));
  });

  test("reads and writes named pipes", () => {
    const cwd = folderWith({ "a.sabrc": copy("in", "out") });
    spawnSync("mkfifo", ["in", "out"], { cwd });
    expect(runInShell("printf abc > in & fabris a.sabrc & cat out", cwd)).toEqual(printed("3 -1 -1 abc"));
  });

  test("leaves a file alone in mode wx", () => {
    const cwd = folderWith({ "a.sabrc": 'io #import "wx" "old" open puti "wx" "new" open 0 != puti', old: "kept" });
    expect(runCommand("fabris", ["a.sabrc"], { cwd })).toEqual(printed("0 -1 "));
    expect(readFileSync(join(cwd, "old"), "utf8")).toBe("kept");
  });
});

test.each([
  ["fabris", "a.sabrc", 'io #import "r" "1" open puti "w" "new" open puti', "0 0 "],
  ["stable", "a", "3'1000p:7!1 9'0 9'?.1", "7"],
])("under --no-files, %s %s reaches no file", (name, file, source, stdout) => {
  const cwd = folderWith({ [file]: source, 1: '"block"' });
  expect(runCommand(name, ["--no-files", file], { cwd })).toEqual(printed(stdout));
  expect(readdirSync(cwd).sort()).toEqual(["1", file]);
});
