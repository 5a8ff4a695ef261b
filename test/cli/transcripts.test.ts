// Runs the sessions in the docs. A `repl` block is typed into `fabris repl`. A `terminal` block starts with a command,
// whose file is the nearest program above. What follows a prompt is input, and the rest must be what is printed.

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LANGUAGE_NAMES } from "../../src/languages/languages.ts";
import { folderWith, runMerged } from "../command.ts";
import { fencedBlocks } from "../markdown.ts";

const DOCS = new URL("../../docs/", import.meta.url);
const TYPED = /^(?:\$|\w+>| +\.\.\.|\(debug\)) (.*)\n/gm;

const trimmed = (text) => text.replace(/[ \t]+$/gm, "");

function replay({ tag, text }, program) {
  const typed = Array.from(text.matchAll(TYPED), ([, line]) => `${line}\n`);
  const args = tag === "repl" ? ["repl", "--lang", /^\w+/.exec(text)[0]] : typed.shift().trim().split(" ").slice(1);
  const cwd = folderWith(tag === "repl" ? {} : { [args.at(-1)]: program.text });
  expect(trimmed(runMerged(args, { cwd, input: typed.join("") }).screen)).toBe(trimmed(text.replace(TYPED, "")));
}

const isSession = ({ tag }) => tag === "repl" || tag === "terminal";

const PAGES = readdirSync(DOCS)
  .filter((name) => name.endsWith(".md"))
  .map((name) => [name, fencedBlocks(readFileSync(new URL(name, DOCS), "utf8").replaceAll("\r\n", "\n"))])
  .filter(([, blocks]) => blocks.some(isSession));

describe.each(PAGES)("%s", (_, blocks) => {
  for (const block of blocks.filter(isSession)) {
    const program = blocks.findLast(({ tag, line }) => line < block.line && LANGUAGE_NAMES.includes(tag));
    test(`the session at line ${block.line}`, () => replay(block, program));
  }
});
