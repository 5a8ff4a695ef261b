// Runs the examples in the docs. A block tagged `fabris`, `sabr` or `stable` must print what the `output` block after
// it shows, given the `stdin` block between them, if any. With no `output` block it must run without a fault.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { LANGUAGE_NAMES } from "../src/languages/languages.ts";
import { filesInMemory } from "./files-in-memory.ts";
import { anchorsOf, examplesOf, relativeLinksOf } from "./markdown.ts";
import { runSource } from "./run-source.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const read = (path) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
const exists = (path) => existsSync(join(ROOT, path));

function pagesIn(folder) {
  const names = readdirSync(join(ROOT, folder), { recursive: true });
  return names.filter((name) => name.endsWith(".md")).map((name) => join(folder, name));
}

const PAGES = [
  ...readdirSync(ROOT).filter((name) => name.endsWith(".md")),
  ...["docs", "examples", "bench"].filter(exists).flatMap(pagesIn),
];

const trimmed = (text) => text.replace(/[ \t]+$/gm, "").trimEnd();

/** A page may show a fault as the command's first line, or with the marked source and the hints that follow it. */
function checkExample({ language, source, stdin, output }) {
  // As in the playground, the input is also a file.
  const host = { files: filesInMemory({ "input.txt": stdin ?? "" }) };
  const { stdout, stderr, fault, faultText } = runSource(language, source, { stdin, host, rendersFault: true });
  if (output === undefined) return expect(fault).toBeUndefined();
  const printed = stdout + stderr;
  if (!fault) return expect(trimmed(printed)).toBe(trimmed(output));

  const before = printed === "" || printed.endsWith("\n") ? printed : `${printed}\n`;
  const isBrief = trimmed(output).split("\n").at(-1).includes(fault.message);
  // The page may call its file anything.
  const unnamed = (text) => trimmed(text).replace(/[^\s(]+(?=:\d+:\d+)/g, "FILE");
  expect(unnamed(before + (isBrief ? faultText.split("\n")[0] : faultText))).toBe(unnamed(output));
}

function isBroken(page, link) {
  const [file, anchor] = link.split("#").map(decodeURIComponent);
  const path = file === "" ? page : join(dirname(page), file);
  if (!exists(path)) return true;
  return anchor !== undefined && path.endsWith(".md") && !anchorsOf(read(path)).includes(anchor);
}

describe.each(PAGES)("%s", (page) => {
  const { examples, strays } = examplesOf(read(page), LANGUAGE_NAMES);

  for (const example of examples) test(`the example at line ${example.line}`, () => checkExample(example));

  test("every stdin and output block follows a program", () => expect(strays).toEqual([]));

  test("the relative links resolve", () => {
    expect(relativeLinksOf(read(page)).filter((link) => isBroken(page, link))).toEqual([]);
  });
});

test("a page's examples, links and anchors are found", () => {
  const page = [
    "# The `dot` word\n[a](a.md#b) ![c](c.svg) [far](https://example.com) `[x](y)`",
    "```fabris\ntake [1](2)\n```\n\n```stdin\nA\n```\n```output\n65\n```",
    "- item\n  ```fabris\n  1\n  ```\nProse.\n```output\n1\n```\n# The dot word",
  ].join("\n");
  expect(examplesOf(page, ["fabris"])).toEqual({
    examples: [
      { language: "fabris", source: "take [1](2)\n", line: 3, stdin: "A\n", output: "65\n" },
      { language: "fabris", source: "1\n", line: 14 },
    ],
    strays: [18],
  });
  expect(relativeLinksOf(page)).toEqual(["a.md#b", "c.svg"]);
  expect(anchorsOf(page)).toEqual(["the-dot-word", "the-dot-word-1"]);
});
