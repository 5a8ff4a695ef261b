import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BOOKS } from "../../playground/lazy/manual.ts";
import { LANGUAGE_NAMES } from "../../src/languages/languages.ts";
import { anchorsOf, examplesOf, fencedBlocks } from "../markdown.ts";

test.each(BOOKS)("$language's $title has all headings and programs, each with its input", ({ language, chapters }) => {
  const read = (file) => readFileSync(new URL(`../../docs/${file}`, import.meta.url), "utf8");
  const links = chapters.flatMap(({ links }) => links);
  const files = links.filter((link) => !link.includes("#"));
  expect(links).toEqual(files.flatMap((file) => [file, ...anchorsOf(read(file)).map((anchor) => `${file}#${anchor}`)]));
  const page = files.map(read).join("\n");
  const programs = chapters.flatMap(({ blocks }) => blocks.filter((block) => typeof block !== "string"));
  const fenced = fencedBlocks(page).filter(({ tag }) => tag === language);
  expect(programs.map(({ source }) => source)).toEqual(fenced.map(({ text }) => text));
  for (const { source, stdin = "" } of examplesOf(page, [language]).examples) {
    expect(programs).toContainEqual(expect.objectContaining({ source, stdin }));
  }
});

test("each language has a list of words", () => {
  expect(BOOKS.flatMap(({ language, isWordList }) => (isWordList ? language : []))).toEqual(LANGUAGE_NAMES);
});
