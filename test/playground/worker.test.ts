import { expect, onTestFinished, test, vi } from "vitest";
import { BOOKS } from "../../playground/lazy/manual.ts";
import { EXAMPLES } from "../../playground/model/examples.ts";
import { review } from "../../playground/worker/analysing.ts";
import { list, listOptimised, MOST_LISTED_LINES } from "../../playground/worker/listing.ts";
import { run } from "../../playground/worker/running.ts";
import { begin, move, supply } from "../../playground/worker/stepping.ts";
import { time } from "../../playground/worker/timing.ts";

const draftOf = (source, language = "fabris") => ({ language, source, stdin: "", args: "" });

/** The visitor types the next of the texts at each wait, and then ends the input. */
async function runDraft(draft, typed = []) {
  const [pieces, waits] = [[], []];
  const shown = () => pieces.map(({ text }) => text).join("");
  const send = ({ output, readsKeys }) => (output ? pieces.push(...output.pieces) : waits.push([shown(), readsKeys]));
  return { ...(await run(draft, send, async () => typed.shift() ?? "")), pieces, waits, text: shown() };
}

test.each(EXAMPLES)("the example $id runs on its input and arguments", async (example) => {
  // An animation waits for the clock, so that runs fast here.
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 1000 * now());
  onTestFinished(() => clock.mockRestore());
  const { fault, exitCode = 0, pieces, text } = await runDraft(example);
  expect([fault, exitCode, pieces.filter(({ isError }) => isError)]).toEqual([undefined, 0, []]);
  expect(text.length).toBeGreaterThan(10);
});

test.each([
  [
    "fabris",
    '"? " print take-num dot take-num dot',
    ["1\n", "2\n"],
    "? 1 2 ",
    [
      ["? ", false],
      ["? 1 ", false],
    ],
  ],
  [
    "sabr",
    "63 putc geti puti",
    ["\n", "7\n"],
    "?7 ",
    [
      ["?", false],
      ["?", false],
    ],
  ],
  [
    "stable",
    '"?" ^, ^, ^. ^.',
    ["ab"],
    "?ab00",
    [
      ["?", true],
      ["?ab", true],
    ],
  ],
])("a run in %s shows its prompt, and then waits for typing", async (language, source, typed, text, waits) => {
  expect(await runDraft(draftOf(source, language), typed)).toMatchObject({ text, waits });
});

test("input that is filled in is all that there is, however long", async () => {
  const source = "0 do take negative then drop break end drop inc loop dot";
  expect(await runDraft({ ...draftOf(source), stdin: "é".repeat(100_000) })).toMatchObject({
    text: "200000 ",
    waits: [],
  });
});

test("the input is also a file, and each run has files of its own, also when the stepper goes back", async () => {
  const source = 'use io "input.txt" read-file print "new" "input.txt" write-file drop "input.txt" read-file print';
  const draft = { ...draftOf(source), stdin: "old " };
  expect([(await runDraft(draft)).text, (await runDraft(draft)).text]).toEqual(["old new", "old new"]);
  let frame = begin(draft);
  while (frame.status === "step") frame = move("next");
  move("back");
  expect(move("next").output).toBe("old new");
});

test("STABLE keeps even its last data block during a run", async () => {
  expect((await runDraft(draftOf("65535 9' 1000p: 7! 1 9' ?. 65535 9' ?.", "stable"))).text).toBe("07");
});

const LESSONS = BOOKS.flatMap(({ chapters }) => chapters).flatMap(({ title, blocks }) =>
  blocks.flatMap((draft, at) => {
    const isMeantToFail = typeof blocks[at + 1] === "string" && blocks[at + 1].includes("error: ");
    return typeof draft === "string" || isMeantToFail ? [] : { title, draft };
  }),
);

test.each(LESSONS)("a program of the chapter $title runs here too", async ({ draft }) => {
  const { fault, exitCode = 0 } = await runDraft(draft);
  expect([fault, exitCode]).toEqual([undefined, 0]);
});

test("a step that reads waits for typing, which is kept for going back", () => {
  begin(draftOf("7 take-num add"));
  move("step");
  expect(move("step")).toMatchObject({ steps: 2, awaited: "line", word: { text: "take-num" } });
  supply("5\n");
  const after = move("step");
  expect(after).toMatchObject({ steps: 3, awaited: undefined, data: { items: ["7", "5"] } });
  expect(move("back").word.text).toBe("take-num");
  expect(move("step")).toEqual(after);
});

test.each(EXAMPLES)("the example $id has no findings, one effect at most for a word, and can be stepped", (example) => {
  const { remarks, effects } = review(example);
  expect(remarks).toEqual([]);
  expect(new Set(effects.map(({ offset }) => offset)).size).toBe(effects.length);
  expect([begin(example).steps, move("step").steps]).toEqual([1, 2]);
});

test("a run tells its two streams apart, and gives its exit status", async () => {
  expect(await runDraft(draftOf('"é" print "no" 2 write 3 exit'))).toMatchObject({
    exitCode: 3,
    pieces: [
      { text: "é", isError: false },
      { text: "no", isError: true },
    ],
  });
});

test("a timing's fingerprint follows the output, and not the engine", () => {
  const fingerprint = (source, engine) => time({ draft: draftOf(source), engine }).fingerprint;
  expect(fingerprint("1 dot", "opt")).toBe(fingerprint("1 dot", "call"));
  const random = "use random 1000000 random dot";
  expect(fingerprint(random, "opt")).toBe(fingerprint(random, "call"));
  expect(fingerprint("1 dot", "opt")).not.toBe(fingerprint("2 dot", "opt"));
});

test("a listing gives each instruction its place, and is cut if it is too long", () => {
  const { lines, omitted } = list(draftOf("1 dup"));
  expect(lines).toContainEqual({ position: 1, name: "dup", operands: "", range: { from: 2, to: 5 } });
  expect(omitted).toBe(0);
  const long = list(draftOf("dup ".repeat(MOST_LISTED_LINES)));
  expect([long.lines.length, long.omitted > 0]).toEqual([MOST_LISTED_LINES, true]);
});

test("a frame has the calls with what they put on the return stack, and the top of a deep stack", () => {
  let frame = begin(draftOf("def keep of n as n tor 0 drop r drop ret 0 1 2 3 4 5 6 7 8 9 keep"));
  while (frame.word.text !== "r") frame = move("step");
  expect(frame).toMatchObject({
    data: { below: 1, items: [..."12345678"] },
    returns: { below: 0, items: ["in keep", "9"] },
    names: [["n", "9"]],
  });
});

test.each([
  ["fabris", "def f ret 2000000000 ref f", ["2000000000", "ref f"]],
  ["sabr", "-7 2.5 -3.0 $x", ["-7", "2.5", "-3.0", "$x"]],
  ["fabris", '"hi" 3', [expect.any(String), '2 "hi"', "3"]],
  ["stable", "7 0' 2.5", ["7", "2.500000"]],
])("a cell in %s is shown as what it stands for: %j", (language, source, items) => {
  let frame = begin(draftOf(source, language));
  while (frame.status === "step") frame = move("step");
  expect(frame.data.items).toEqual(items);
});

test("a program that does not compile is refused with its place", () => {
  expect(begin(draftOf("1 nonesuch")).refusal.range).toEqual({ from: 2, to: 10 });
  expect(move("step")).toBeUndefined();
});

test.each([
  ["fabris", "2 3 add", 0, ["5"]],
  ["fabris", "30 times 7 loop", 6, Array(24).fill("7")],
  ["fabris", '"hi"', 0, [expect.any(String), '2 "hi"']],
  ["sabr", "-7 2.5", 0, ["-7", "2.5"]],
  ["stable", "1 2$", 0, ["2", "1"]],
])("a run in %s gives the top of the stack that it left: %j", async (language, source, below, items) => {
  expect((await runDraft(draftOf(source, language))).stack).toEqual({ below, items });
});

test("the IR is listed after the pass that is asked for, or else after the last", () => {
  const draft = draftOf("0 100 times take dup mul add loop dot");
  const { stages, chosen, lines } = listOptimised({ draft, after: "" });
  expect(chosen).toBe(stages.length - 1);
  const built = listOptimised({ draft, after: "build" });
  expect([built.chosen, built.lines.join("\n")]).toEqual([0, expect.stringMatching(/^function top.*mul\(/s)]);
  expect(built.lines).not.toEqual(lines);
});
