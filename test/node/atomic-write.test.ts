import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeAtomically } from "../../src/node/atomic-write.ts";
import { folderWith, runInShell } from "../command.ts";

function folder(files) {
  const root = folderWith(files);
  const at = (name) => join(root, name);
  const write = (name, text) => writeAtomically(at(name), Buffer.from(text));
  return {
    root,
    at,
    write,
    read: (name) => fs.readFileSync(at(name), "utf8"),
    list: () => fs.readdirSync(root).sort(),
  };
}

describe.skipIf(process.platform === "win32")("replacing a file", () => {
  test("does not touch the old content, which a reader may have open", () => {
    const { at, write, read } = folder({ a: "old" });
    const reader = fs.openSync(at("a"));
    write("a", "new");
    expect([fs.readFileSync(reader, "utf8"), read("a")]).toEqual(["old", "new"]);
    fs.closeSync(reader);
  });

  test.skipIf(process.getuid?.() !== 0)("keeps its owner, its group and all of its mode", () => {
    const { at, write } = folder({ a: "old" });
    fs.chownSync(at("a"), 1234, 5678);
    fs.chmodSync(at("a"), 0o2750);
    write("a", "new");
    expect(fs.statSync(at("a"))).toMatchObject({ uid: 1234, gid: 5678, mode: 0o102750 });
  });

  test.each(["", "a", "longer than before"])("with %j keeps its hard links", (text) => {
    const { at, write, read, list } = folder({ a: "old" });
    fs.linkSync(at("a"), at("b"));
    write("a", text);
    expect([read("a"), read("b"), list()]).toEqual([text, text, ["a", "b"]]);
  });

  test("makes the file that dangling links lead to", () => {
    const { at, write, read } = folder({ "deep/inner/other": "" });
    fs.symlinkSync("deep/inner", at("short"));
    fs.symlinkSync("../target", at("deep/inner/second"));
    fs.symlinkSync("short/second", at("first"));
    write("first", "new");
    expect([read("deep/target"), fs.readlinkSync(at("first"))]).toEqual(["new", "short/second"]);
  });

  test("refuses links that go round in a circle", () => {
    const { at, write } = folder();
    fs.symlinkSync("a", at("a"));
    expect(() => write("a", "new")).toThrow("ELOOP");
  });

  test("leaves it as it was when there is no room", () => {
    const { root, at, read, list } = folder({ "a.fabris": `"${"x".repeat(5000)}"`, out: "old" });
    fs.linkSync(at("out"), at("twin"));
    expect(runInShell("ulimit -f 1; fabris build a.fabris -o out", root).stderr).toContain("file too large");
    expect([read("out"), list()]).toEqual(["old", ["a.fabris", "out", "twin"]]);
  });
});
