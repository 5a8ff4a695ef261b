import { expect, test } from "vitest";
import { filesInMemory } from "../../files-in-memory.ts";
import { onBothPaths, transcript } from "./run.ts";

const FILES = { data: "abcdef", nul: "é\0b", cut: Buffer.from([0x61, 0xc3]) };
const START = "io #import 64 allot $b set\n";

test.each([
  ['"x" "data" open puti "rw" "data" open puti "r+b" "data" open 0 != puti', "0 0 -1 "],
  [
    '"r+" "data" open $f set 1 b f File.read_bytes drop "X" f File.puts f File.rewind 3 b f File.read_utf8 drop b puts',
    "aXc",
  ],
  [
    '"a+" "data" open $f set "g" f File.puts f File.tell puti f File.rewind 7 b f File.read_utf8 drop b puts',
    "7 abcdefg",
  ],
  [
    '"r" "data" open $f set SEEK_CUR -1 f File.seek puti 3 0 f File.seek puti SEEK_END 4 f File.seek puti f File.tell puti',
    "-1 -1 0 10 ",
  ],
  ['"wx" "data" open puti "rx" "data" open puti "wxx" "new" open puti "wbx" "new" open 0 != puti', "0 0 0 -1 "],
  ['"w+x" "new" open $f set "hi" f File.puts f File.rewind 9 b f File.read_utf8 drop b puts', "hi"],
  ['"r" "nul" open $f set 9 b f File.read_utf8 puti b puts', "4 é"],
  ['"r" "cut" open $f set 9 b f File.read_utf8', "!2:29 the input is not valid UTF-8"],
  ['"r" "data" open $f set 9 0 f File.read_bytes', "!2:30 address 0 is outside memory"],
  ['"r" "data" open $f set f File.close drop f File.close', expect.stringMatching(/^!2:44 \d+ is not an open file/)],
])("%s", (source, expected) => {
  expect(onBothPaths(START + source, () => ({ host: { files: filesInMemory(FILES) } }))).toEqual(expected);
});

test.each(["", "exit", "0 fetch"])("what was written is kept when the program ends with `%s`", (ending) => {
  const files = filesInMemory();
  transcript(`${START} "w" "log" open $f set 7 "n=%d" f File.printf ${ending}`, { host: { files } });
  expect(String(files.contents.get("log"))).toBe("n=7");
});

test.each(["", "f File.close"])("a full disk is a fault, also with `%s`", (ending) => {
  const host = { files: filesInMemory({}, 2) };
  expect(transcript(`${START} "w" "log" open $f set "text" f File.puts ${ending}`, { host })).toMatch(/no space left/);
});

test("a file that cannot be written at the end does not hide a fault", () => {
  const host = { files: filesInMemory({}, 2) };
  expect(transcript(`${START} "w" "log" open $f set "text" f File.puts 0 fetch`, { host })).toMatch(/outside memory/);
});

test("files are written before a wait for input", () => {
  const files = filesInMemory();
  const read = (into) => files.contents.get("log").copy(into);
  expect(transcript(`${START} "w" "log" open $f set "7" f File.puts getc putc`, { host: { files, read } })).toBe("7");
});
