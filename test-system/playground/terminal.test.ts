// Needs Chromium.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withoutSequences } from "../../playground/model/transcript.ts";
import { runSource } from "../../test/run-source.ts";
import { eventually, linkTo, PHONE, run, screenOf, textOf, textsOf, visit, write } from "./visit.ts";

const printing = (text) => `${JSON.stringify(text).replaceAll("\\u00", "\\x")} print`;

test("a finished run shows the stack that it left", async () => {
  const page = await visit();
  await run(page, "1 2 3 add");
  await textsOf(page, "#output-stack .cell").toEqual(["1", "5"]);
  await run(page, "1 drop");
  await textOf(page, "#output-stack").toBe("The stack is empty.");
});

test("colours follow the theme, the cursor moves, and the stepper shows only the text", async () => {
  const page = await visit();
  await run(page, printing("one\ntwo\n\x1b[1;2H\x1b[32mN\x1b[0m"));
  await screenOf(page).toBe("oNe\ntwo");
  const colour = () => eventually(() => page.locator(".xterm-fg-2").evaluate((cell) => getComputedStyle(cell).color));
  await colour().toBe("rgb(34, 121, 74)");
  await page.click("#theme");
  await colour().toBe("rgb(98, 205, 147)");
  await page.click("#step");
  await textOf(page, ".mark-current").toContain("one");
  await page.click("#step-play");
  await textOf(page, "#step-output").toBe("one\ntwo\nN");
});

test("output makes no link, sets no title, leaves the clipboard alone and cannot freeze the page", async () => {
  const page = await visit(undefined, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.evaluate(() => navigator.clipboard.writeText("mine"));
  const link = "\x1b]8;;http://127.0.0.1/\x07link\x1b]8;;\x07";
  const counts = [..."bILMSTZ"].map((final) => `\x1b[2000000000${final}`).join("");
  await run(page, printing(`${link}${counts}\x1b]0;title\x07\x1b]52;c;dGhlaXJz\x07 end`));
  await screenOf(page).toBe("link end");
  const dialogs = [];
  page.on("dialog", (dialog) => dialogs.push(dialog.dismiss()));
  const { x, y } = await page.locator(".xterm-rows").boundingBox();
  await page.mouse.move(x + 4, y + 6);
  await page.mouse.click(x + 10, y + 6);
  expect([dialogs, await page.locator("[class*=xterm-underline]").count()]).toEqual([[], 0]);
  expect([await page.title(), await page.evaluate(() => navigator.clipboard.readText())]).toEqual([
    "fabris playground",
    "mine",
  ]);
});

test("on a phone a picture keeps its lines, and a finger scrolls back through the output", async () => {
  const source = `60 times "${"#".repeat(70)}\\n" print loop 40 times r dup tor dot drop 10 emit loop`;
  const page = await visit(await linkTo({ language: "fabris", source }), PHONE);
  await page.tap("#run");
  await screenOf(page).toMatch(/\n1\n0$/);
  const { x, y } = await page.locator("#terminal").boundingBox();
  const input = await page.context().newCDPSession(page);
  const touch = (type, down) =>
    input.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: x + 5, y: y + down }] });
  for (let swipes = 0; swipes < 5; swipes++) {
    await touch("touchStart", 5);
    for (let down = 25; down < 170; down += 20) await touch("touchMove", down);
    await touch("touchEnd", 170);
  }
  await screenOf(page).toMatch(/^#{70}\n#{70}\n/);
});

const waiting = (page) => page.waitForSelector("[data-state=waiting] .xterm.focus");

test("a program that reads waits with the focus in the terminal, for lines that can be edited", async () => {
  const page = await visit();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await run(page, '"a? " print take-num "b? " print take-num add dot take dot take dot');
  await waiting(page);
  await screenOf(page).toBe("a?");
  await page.keyboard.type(`4${"9".repeat(150)}`);
  for (let count = 0; count < 150; count++) await page.keyboard.press("Backspace");
  await page.keyboard.type("0\n");
  await textOf(page, "#output-text").toBe("a? 40\nb? ");
  await page.keyboard.type("2\n");
  await screenOf(page).toBe("a? 40\nb? 2\n42 10");
  await page.click("#end-input");
  await textsOf(page, "#output-stack .cell").toEqual(["42", "10", "-1"]);
});

test("a wait ends at Ctrl-D, Ctrl-C or Esc, and Tab leaves the terminal", async () => {
  const page = await visit();
  await write(page, "take");
  for (const [key, status] of [
    ["Control+d", /^Finished/],
    ["Control+c", /^Stopped/],
    ["Escape", /^Stopped/],
  ]) {
    await page.keyboard.press("ControlOrMeta+Enter");
    await waiting(page);
    await page.keyboard.press(key);
    await textOf(page, "#output-status").toMatch(status);
  }
  await page.keyboard.press("ControlOrMeta+Enter");
  await waiting(page);
  await page.keyboard.press("Tab");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("end-input");
});

test("2048 is drawn in place, and played with keys or with a phone's arrow buttons", async () => {
  const page = await visit(undefined, PHONE);
  await page.check("#language-stable");
  await page.selectOption("#programs", "2048");
  await page.tap("summary");
  await page.fill("#args", "5");
  await page.tap("#run");
  await waiting(page);
  expect(await page.isVisible("#editor")).toBe(false);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("w");
  await page.tap("#key-down");
  const source = readFileSync(new URL("../../examples/stable/2048.stable", import.meta.url), "utf8");
  const { stdout } = runSource("stable", source, { stdin: "aws", args: ["5"] });
  await screenOf(page).toBe(withoutSequences(stdout.split("\x1b[H")[4]).replace(/ +$/gm, "").trimEnd());
  await page.keyboard.press("q");
  await textOf(page, "#output-status").toMatch(/^Finished/);
});

test("the stepper asks for input at the word that reads", async () => {
  const page = await visit(await linkTo({ language: "fabris", source: "take-num 1 add" }));
  await textOf(page, "#notice").toContain("link");
  await page.click("#step");
  await textOf(page, ".mark-current").toBe("take-num");
  await page.click("#step-forward");
  await page.waitForSelector("#step-typed:focus");
  await page.keyboard.type("41\n");
  await textsOf(page, "#data-stack .cell").toEqual(["41"]);
});

test("the guessing game is played to its end, through a typo", async () => {
  const page = await visit();
  await page.selectOption("#programs", "Guessing game");
  await page.click("#run");
  await waiting(page);
  const answerTo = async (guess) => {
    await page.keyboard.type(`${guess}\n`);
    const answer = new RegExp(`\\? ${guess}\n(.+)\n`);
    await textOf(page, "#output-text").toMatch(answer);
    return answer.exec(await page.textContent("#output-text"))[1];
  };
  expect(await answerTo("5o")).toContain("not a number");
  for (let [low, high, answer] = [1, 100, ""]; !answer.startsWith("Right"); ) {
    const guess = (low + high) >> 1;
    answer = await answerTo(guess);
    [low, high] = answer === "Too low." ? [guess + 1, high] : [low, guess - 1];
  }
  await textOf(page, "#output-status").toMatch(/^Finished/);
});

test("life is drawn in place while it runs", async () => {
  const page = await visit();
  await page.selectOption("#programs", "Game of life");
  await page.click("summary");
  await page.fill("#args", "100000 watch");
  await page.click("#run");
  const boards = new Set();
  await eventually(async () => boards.add(await page.textContent(".xterm-rows")).size).toBeGreaterThan(4);
  await screenOf(page).toMatch(/^([.#]{16}\n){7}[.#]{16}$/);
  expect(await page.textContent("#output-status")).toBe("Running…");
});
