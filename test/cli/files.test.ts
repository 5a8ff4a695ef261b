import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, runCommand, runInShell, startCommand } from "../command.ts";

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
  ["fabris", "a.fabris", 'use io "1" read-file dot "text" "new" write-file dot', "-1 0 "],
  ["stable", "a", "3'1000p:7!1 9'0 9'?.1", "7"],
])("under --no-files, %s %s reaches no file", (name, file, source, stdout) => {
  const cwd = folderWith({ [file]: source, 1: '"block"' });
  expect(runCommand(name, ["--no-files", file], { cwd })).toEqual(printed(stdout));
  expect(readdirSync(cwd).sort()).toEqual(["1", file]);
});

test.each([
  ["fabris", "use near use far", "1 dot", "2 dot"],
  ["sabrc", ":near #import :far #import", "1 puti", "2 puti"],
])("a linked .%s script finds modules beside the link, and beside its real file", (extension, main, near, far) => {
  const sources = { "app/main": main, "bin/near": near, "app/near": "oops", "app/far": far };
  const cwd = folderWith(
    Object.fromEntries(Object.entries(sources).map(([path, text]) => [`${path}.${extension}`, text])),
  );
  symlinkSync(`../app/main.${extension}`, join(cwd, `bin/tool.${extension}`));
  expect(runCommand("fabris", [`bin/tool.${extension}`], { cwd })).toEqual(printed("1 2 "));
});

test.each([
  ["sabr", "-c a.sabrc -o b.sabrc"],
  ["sabr", "-c a.sabrc -o link.sabre"],
  ["fabris", "build a.sabrc -o c.ST"],
])("%s %s overwrites no other source", (name, line) => {
  const cwd = folderWith({ "a.sabrc": "1 puti", "b.sabrc": "2 puti", "c.ST": "3." });
  symlinkSync("b.sabrc", join(cwd, "link.sabre"));
  const refusal = { status: 2, stderr: expect.stringContaining("it is a source file") };
  expect(runCommand(name, line.split(" "), { cwd })).toMatchObject(refusal);
  expect(["b.sabrc", "c.ST"].map((file) => readFileSync(join(cwd, file), "utf8"))).toEqual(["2 puti", "3."]);
});

test("bytecode under a source's name can be made again", () => {
  const cwd = folderWith({ "a.sabrc": "1 puti" });
  for (const _ of [1, 2]) expect(runCommand("sabr", ["-c", "a.sabrc", "-o", "b.sabr"], { cwd })).toEqual(printed(""));
});

test("two runs that share stable.db keep each other's blocks", async () => {
  const cwd = folderWith({
    "slow.st": '1 9\'1000p:11!"ready"^0',
    "quick.st": "1000p:33!2 9'22!",
    "show.st": "1000p:?.1 9'?.2 9'?.",
  });
  const slow = startCommand(["slow.st"], { cwd });
  await slow.next();
  runCommand("fabris", ["quick.st"], { cwd });
  slow.child.stdin.end();
  await slow.ended;
  expect(runCommand("fabris", ["show.st"], { cwd })).toEqual(printed("331122"));
});
