// Source as people save it, and as they paste it.
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.ts";
import { locate, locateAll } from "../../src/source/source.ts";
import { folderWith, runCommand } from "../command.ts";

/** Each has a comment, a string over two lines, and a fault on its last line. */
const SAMPLES = {
  fabris: '-- café\n"é\n😀" print\n1 0 div\n',
  sabr: '\\ café\n"é\n😀" puts\n1 0 /\n',
  stable: '0( café )\n"é\n😀"\n1 0 /\n',
};

const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVINGS = {
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "a string with a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 with CRLF": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replaceAll(" ", "\t"),
  "no final line end": (text) => text.trimEnd(),
};

describe.each(Object.entries(SAMPLES))("%s", (language, sample) => {
  const faultOf = (source) => run(source, { language }).fault;

  test.each(Object.entries(SAVINGS))("saved as %s is the same program", (_, save) => {
    const { stdout, fault } = run(save(sample), { language });
    expect([stdout, fault.message, fault.line, fault.column]).toEqual(["é\n😀", "division by zero", 4, 5]);
  });

  test("an encoding that would be a guess is refused", () => {
    expect(faultOf(Buffer.from(sample, "latin1"))).toMatchObject({ message: "this is not valid UTF-8 text", line: 1 });
    expect(faultOf(utf16(sample)).message).toBe("this file seems to be UTF-16 without a byte-order mark");
    expect(faultOf(utf16(sample).swap16()).message).toBe("this file seems to be UTF-16 without a byte-order mark");
    expect(faultOf(new Uint8Array(Uint32Array.of(0xfeff, 49).buffer)).message).toBe("this file seems to be UTF-32");
    expect(faultOf(utf16(`\ufeff${sample}`).subarray(0, -1)).message).toBe("this is not valid UTF-16LE text");
  });

  test.each([
    ["“hello there”", "curly quote"],
    ['"hello”', "curly quote"],
    ['“hello"', "curly quote"],
    ["‘a’", "curly apostrophe"],
    ["1\u00a02", "non-breaking space"],
    ["1\u20032", "typographic space"],
    ["1 \u200b2", "zero-width space"],
    ["1 –2", "typographic dash"],
  ])("%s is explained", (source, cause) => expect(faultOf(source).report).toContain(cause));

  test("control characters do not reach the terminal", () => {
    const { report } = run('"\x1b[2J\x07\x9b\u202e', { language, file: "\x1b]0;x" }).fault;
    expect(report).toContain(String.raw`"\x1b[2J\x07\x9b\u202e`);
    expect(report.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });
});

test.each([
  ["fabris", "5 var a\u00a0\na dot", "main.fabris:1:8"],
  ["sabr", "$f\u00a0func\n1 end", "main.sabrc:1:3"],
])("in %s a non-breaking space is found from a fault on another line", (language, source, place) => {
  expect(run(source, { language }).fault.report).toMatch(new RegExp(`the cause may be a non-breaking space.*${place}`));
});

test("paths may have spaces and accents, and modules are read as the main file is", () => {
  const cwd = folderWith({
    "mes données/é 1.fabris": "use été f",
    "mes données/été.fabris": SAVINGS["UTF-16 with CRLF"]('def f\n"a\nb" print ret'),
  });
  expect(runCommand("fabris", ["mes données/é 1.fabris"], { cwd })).toEqual({ status: 0, stdout: "a\nb", stderr: "" });
});

test("many places are located as each one is", () => {
  const sources = ["a😀b\n\nc d", "x\ny"].map((text) => ({ name: "", text }));
  const spans = [
    [0, 8],
    [1, 2],
    [0, 3],
    [0, 3],
    [0, 0],
    [0, 5],
  ].map(([at, start]) => ({ source: sources[at], start }));
  expect(locateAll(spans)).toEqual(spans.map(locate));
});
