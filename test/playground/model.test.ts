import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { splitArguments } from "../../playground/model/draft.ts";
import { EXAMPLES } from "../../playground/model/examples.ts";
import { originsOf, parseEffect } from "../../playground/model/movement.ts";
import { Shelf } from "../../playground/model/shelf.ts";
import { MOST_CHARACTERS, MOST_LINES, MOST_PIECES, Transcript } from "../../playground/model/transcript.ts";

test.each([
  ["  ", []],
  ["1  -2", ["1", "-2"]],
  [`"3 4 +" 'a "b"' "" x"y z"`, ["3 4 +", 'a "b"', "", "xy z"]],
  ["it's open", ["it's", "open"]],
])("the arguments %j are split", (line, words) => {
  expect(splitArguments(line)).toEqual(words);
});

test("the menu has every example that runs by itself, without its shell command", () => {
  const folder = new URL("../../examples/", import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => /\.(fabris|sabrc|stable)$/.test(name) && !name.startsWith("embedding"),
  );
  const sources = EXAMPLES.map(({ source }) => source);
  const shown = (name) => readFileSync(new URL(name, folder), "utf8").replace(/^.*examples\/.*\n/gm, "");
  expect(names.filter((name) => !sources.includes(shown(name)))).toEqual([]);
  expect(sources.filter((source) => /(fabris|sabr|stable) \S+\.(fabris|sabrc|stable)\b/.test(source))).toEqual([]);
});

describe("the shelf", () => {
  const DRAFT = { language: "stable", source: "6 7*.", stdin: "x", args: "1" };
  const FIXTURE = JSON.parse(readFileSync(new URL("../fixtures/playground-storage-1.json", import.meta.url), "utf8"));

  function storageWith(contents, room = 1000) {
    const items = new Map(Object.entries(contents));
    return {
      get length() {
        return items.size;
      },
      key: (at) => [...items.keys()][at],
      getItem: (key) => items.get(key) ?? null,
      removeItem: (key) => items.delete(key),
      setItem(key, value) {
        if (value.length > room) throw new Error("full");
        items.set(key, value);
      },
    };
  }

  test("reads format 1, and passes over what it cannot read", () => {
    const shelf = new Shelf(storageWith({ ...FIXTURE, "fabris.program.1.bad": "{", "fabris.program.2.new": "{}" }));
    expect(shelf.list()).toEqual([{ ...DRAFT, id: "k3x9", title: "My program" }]);
    expect(shelf.setting("language")).toBe("stable");
  });

  test("gives a new program a place and a title of its own", () => {
    const storage = storageWith(FIXTURE);
    const shelf = new Shelf(storage);
    shelf.save(shelf.create({ ...DRAFT, id: "k3x9" }, "My program"));
    expect(new Shelf(storage).list().map(({ title }) => title)).toEqual(["My program", "My program 2"]);
  });

  test("holds what the browser refuses, and keeps the last saved version too", () => {
    const storage = storageWith(FIXTURE);
    const shelf = new Shelf(storage);
    const large = { ...shelf.get("k3x9"), source: "1".repeat(2000) };
    expect([shelf.save(large), shelf.hasUnsaved, shelf.list()]).toEqual([false, true, [large]]);
    expect(new Shelf(storage).get("k3x9").source).toBe(DRAFT.source);
    expect([shelf.save({ ...large, source: "1" }), shelf.hasUnsaved]).toEqual([true, false]);
  });
});

describe("a transcript", () => {
  function excerptOf(texts, isError = () => false) {
    const transcript = new Transcript();
    for (const [at, text] of texts.entries()) transcript.add({ text, isError: isError(at) });
    const { pieces, isCut } = transcript.excerpt();
    return { text: pieces.map(({ text }) => text).join(""), isCut };
  }

  test.each([
    ["lines", MOST_LINES, (at) => `${at}\n`],
    ["characters", MOST_CHARACTERS, (at) => `${at % 7}`],
    ["changes of stream", MOST_PIECES, (at) => `${at} `, (at) => at % 2 === 0],
  ])("keeps many %s, and the last of too many", (_, most, textAt, isError) => {
    const texts = (count) => Array.from({ length: count }, (_, at) => textAt(at));
    expect(excerptOf(texts(most), isError)).toEqual({ text: texts(most).join(""), isCut: false });
    for (const all of [texts(most + 1), texts(3 * most)]) {
      expect(excerptOf(all, isError)).toEqual({ text: all.slice(-most).join(""), isCut: true });
    }
  });

  test("joins nothing across a gap", () => {
    const transcript = new Transcript();
    const later = { pieces: [{ text: "later", isError: false }], isCut: true };
    transcript.add({ text: "early", isError: false });
    transcript.append(later);
    expect(transcript.excerpt()).toEqual(later);
  });
});

test.each([
  ["rot", "1 2 3|", "2 3 1|", "a b c -- b c a", "1 2 0|"],
  ["rot of equal items", "5 5 5|", "5 5 5|", "(a b c -- b c a)", "1 2 0|"],
  ["rot with no known effect", "9 1 2 3|", "9 2 3 1|", "", "0 2 3 1|"],
  ["over", "1 2|", "1 2 1|", "a b -- a b a", "0 1 0|"],
  ["a sum that equals an input", "7 0|", "7|", "a b -- sum", "new|"],
  ["a move to the other stack", "1 2|", "1|2", "a --", "0|1"],
  ["a move back", "1|2", "1 2|", "-- a", "0 r0|"],
  ["an effect that does not fit", "1 2|", "1 2|", "a -- a a", "0 1|"],
])("items are followed through %s", (_, before, after, effect, expected) => {
  const stacks = (text) => text.split("|").map((side) => ({ below: 0, items: side.match(/\S+/g) ?? [] }));
  const name = (place) => (place ? `${place.stack ? "r" : ""}${place.height}` : "new");
  const origins = originsOf(stacks(before), stacks(after), parseEffect(effect));
  expect(origins.map((places) => places.map(name).join(" ")).join("|")).toBe(expected);
});
