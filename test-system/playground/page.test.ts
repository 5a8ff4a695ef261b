// Needs Chromium and python3.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../../test/command.ts";
import { serve } from "../../test/playground/serve.ts";
import { eventually, linkTo, PHONE, run, screenOf, server, sourceOf, textOf, textsOf, visit, write } from "./visit.ts";

const PROGRAMS = {
  fabris: {
    echo: "take emit 1 argv print",
    echoed: "x42",
    fault: "1 0\ndiv",
    endless: '"on\\n" print do loop',
    shuffle: "1 2 3 rot",
    shuffled: ["1", "3", "2"],
    word: "rot",
  },
  sabr: {
    echo: "getc putc",
    echoed: "x",
    fault: "1 0\n/",
    endless: "111 putc 110 putc 10 putc loop end",
    shuffle: "1 2 3 rot",
    shuffled: ["1", "3", "2"],
    word: "rot",
  },
  stable: {
    echo: "^, a;.",
    echoed: "x42",
    fault: "1 0\n/",
    endless: '"on" 10, 1[#]',
    shuffle: "1 2 3 $",
    shuffled: ["2", "3", "1"],
    word: "$",
  },
};

describe.each(Object.entries(PROGRAMS))("%s", (language, programs) => {
  test("runs, faults, is stopped in an endless loop, and steps both ways", async () => {
    const page = await visit();
    await page.check(`#language-${language}`);
    await page.click("#run");
    await textOf(page, "#output-text").toMatch(/^Hello, world!\n.*\n25/);

    await run(page, programs.fault);
    await textOf(page, "#output-fault").toMatch(/^main\.\w+:2:1: error: .*zero/);
    await textOf(page, ".mark-fault").toBe(programs.fault.split("\n")[1]);

    await run(page, programs.endless);
    await screenOf(page).toBe("on");
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    await textOf(page, "#output-status").toBe("Stopped");

    await write(page, programs.shuffle);
    await page.click("#step");
    await textOf(page, ".mark-current").toBe("1");
    await page.focus("#step-forward");
    for (let count = 0; count < 4; count++) await page.keyboard.press("ArrowRight");
    await textsOf(page, "#data-stack .cell").toEqual(programs.shuffled);
    await page.click("#step-back");
    await textsOf(page, "#data-stack .cell").toEqual(["3", "2", "1"]);
    await textOf(page, ".mark-current").toBe(programs.word);
    await page.click("#step-play");
    await textOf(page, "#step-status").toMatch(/^Finished/);
    await textOf(page, "#step-play").toBe("Play");
  });

  test("is shared with its input and arguments, and opens for another visitor without running", async () => {
    const page = await visit();
    await page.check(`#language-${language}`);
    await write(page, programs.echo);
    await page.click("summary");
    await page.fill("#stdin", "x");
    if (language !== "sabr") await page.fill("#args", "42");
    await page.click("#share");

    const other = await visit(await page.getByLabel("Share link").inputValue());
    await textOf(other, "#notice").toContain("has not been run");
    await textsOf(other, ".cm-line:has([class*=token])").toEqual([programs.echo]);
    expect(await other.getAttribute("#output", "data-state")).toBe("idle");
    await other.click("#run");
    await textOf(other, "#output-text").toBe(programs.echoed);
    expect(await other.textContent("#notice")).toBe("");
  });
});

test("work outlasts a reload, an example, links good and bad, and an undone deletion", async () => {
  const page = await visit();
  const expectProgram = (source) => textOf(page, ".cm-content").toBe(source);
  await write(page, "1 dot -- mine");
  await page.reload();
  await expectProgram("1 dot -- mine");
  const mine = await page.inputValue("#programs");

  const link = await linkTo({ language: "fabris", source: "2 dot" });
  const badLinks = { damaged: link.slice(0, -9), newer: link.replace("#v1", "#v2"), more: link + "A".repeat(60_000) };
  for (const [word, bad] of Object.entries(badLinks)) {
    await page.goto(bad);
    await textOf(page, "#notice .error").toContain(word);
    await expectProgram("1 dot -- mine");
  }
  await page.goto(link);
  await expectProgram("2 dot");
  await write(page, "3 dot");
  await eventually(() => page.url()).toBe(server.url.href);
  await page.reload();
  await expectProgram("3 dot");
  await page.selectOption("#programs", "Towers of Hanoi");
  await write(page, "4 dot");

  await page.selectOption("#programs", mine);
  await page.click("#delete");
  await page.getByRole("button", { name: "Undo" }).click();
  await page.reload();
  await expectProgram("1 dot -- mine");
  expect(await page.locator("optgroup[label='Your programs'] option").count()).toBe(3);
});

test("a link and saved work of the first release open whole", async () => {
  const fixture = (name) => readFileSync(new URL(`../../test/fixtures/${name}`, import.meta.url), "utf8");
  const page = await visit(`${server.url.href}#${fixture("share-link-1.txt").trim()}`);
  await sourceOf(page).toBe("\\ é 😀 <b>\n6 7 * puti\n");
  expect([await page.inputValue("#stdin"), await page.inputValue("#args")]).toEqual(["one\ntwo\n", '1 "a b"']);

  await page.evaluate((items) => Object.assign(localStorage, items), JSON.parse(fixture("playground-storage-1.json")));
  await page.goto(server.url.href);
  await page.selectOption("#programs", "My program");
  await page.click("#run");
  await textOf(page, "#output-text").toBe("42");
  expect([await page.inputValue("#stdin"), await page.inputValue("#args")]).toEqual(["x", "1"]);
});

test("Format indents as one step of Undo, or says why it cannot", async () => {
  const page = await visit();
  await write(page, "3 times\n1 drop\n    loop");
  await page.click("#format");
  await sourceOf(page).toBe("3 times\n  1 drop\nloop");
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+z");
  await sourceOf(page).toBe("3 times\n1 drop\n    loop");
  await write(page, "\n3 times");
  await page.keyboard.press("Shift+Alt+F");
  await textOf(page, "#notice").toContain("cannot be formatted yet. Line 2");
  await page.check("#language-stable");
  await page.waitForSelector("#format", { state: "hidden" });
});

test("text stays text in every view", async () => {
  const markup = "<img/src=x><b>&amp;</b>";
  const source = `-- ${markup}\ndef ${markup} "${markup}" print 1 0 div ret ${markup}`;
  const page = await visit(await linkTo({ language: "fabris", source, stdin: `</textarea>${markup}`, args: markup }));
  await textOf(page, ".definition").toBe(markup);
  await page.click("#run");
  await textOf(page, "#output-text").toBe(markup);
  await textOf(page, "#output-fault").toContain(markup);
  await page.click("#bytecode-tab");
  await textOf(page, "#listing").toContain(`word ${markup}`);
  await page.click("#step");
  await textOf(page, "#step-word b").toBe(markup);
  await page.click("#step-forward");
  await textOf(page, "#return-stack").toBe(`in ${markup}`);
  expect(await page.locator("img[src=x]").count()).toBe(0);
});

test("a flood of output, a greedy program and an endless step leave the page working", async () => {
  const page = await visit();
  await run(page, "0 do inc dot 10 emit loop");
  await page.getByText("Earlier output is not shown").waitFor();
  await page.keyboard.press("Escape");
  await textOf(page, "#output-status").toBe("Stopped");
  await textOf(page, "#output-text").not.toBe("");
  expect((await page.textContent("#output-text")).split("\n").length).toBeLessThan(2100);

  await run(page, "300000000 alloc");
  await textOf(page, "#output-fault").toContain("out of memory");

  await write(page, "def spin do loop ret spin");
  await page.click("#step");
  await textOf(page, ".mark-current").toBe("spin");
  await page.click("#step-over");
  await page.getByRole("button", { name: "Pause" }).click();
  await page.click("#step-restart");
  await textOf(page, "#step-status").toMatch(/^Step 1 /);
});

test("recursion goes as deep as anywhere else, though a worker's stack is small", async () => {
  const page = await visit();
  await run(
    page,
    '"once\\n" print def down zero then ret end dec down 2 mod inc ret 9 times 200000 down drop loop 200000 down dot',
  );
  await textOf(page, "#output-status").toMatch(/^Finished/);
  await textOf(page, "#output-text").toBe("once\n2 ");
});

test("the editor shows findings, effects, help and suggestions, and lets Tab leave", async () => {
  const page = await visit();
  await write(page, "def square dup mul ret");
  await textOf(page, ".effect").toMatch(/^\( \S+ -- \S+ \)$/);
  await page.locator(".token-word", { hasText: "dup" }).hover();
  await textOf(page, ".cm-tooltip .help").toContain("a -- a a");
  await write(page, "1 2 swa");
  await textOf(page, ".finding.error").toContain("swa");
  await page.keyboard.press("Control+Space");
  await textOf(page, ".cm-tooltip-autocomplete [aria-selected]").toMatch(/^swap/);
  await page.keyboard.press("Tab");
  expect(await page.evaluate(() => document.activeElement.tagName)).toBe("SUMMARY");
});

test("a quick fix is applied from the end of its line, from its tooltip or by a key", async () => {
  const page = await visit();
  const ways = [
    () => page.click(".finding .fix"),
    () => page.hover(".cm-lintRange").then(() => page.click(".cm-diagnosticAction")),
    () => page.keyboard.press("ControlOrMeta+."),
  ];
  for (const [at, apply] of ways.entries()) {
    await write(page, `"😀" print ${at} 3 + dot`);
    await textOf(page, ".finding .fix").toBe("Write “add”");
    await apply();
    await sourceOf(page).toBe(`"😀" print ${at} 3 add dot`);
  }
});

test("the IR lies beside the bytecode, and follows the chosen pass and the text", async () => {
  const page = await visit();
  await write(page, "0 100 times take 12345 mul add loop dot");
  await page.click("#bytecode-tab");
  await textOf(page, "#ir-listing").toMatch(/function top.*12345/);
  const [bytecode, ir] = [await page.locator("#listing").boundingBox(), await page.locator("#ir").boundingBox()];
  expect(ir.x).toBeGreaterThanOrEqual(bytecode.x + bytecode.width);
  await page.selectOption("#ir-pass", "build");
  await write(page, "take 54321 mul dot");
  await textOf(page, "#ir-listing").toMatch(/^Turns bytecode into SSA form.*54321/);
});

test("typing over a program leaves nothing of a finding's label in it", async () => {
  const page = await visit();
  await write(page, "1\nnonesuch");
  await textOf(page, ".finding").toContain("nonesuch");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("2");
  await sourceOf(page).toBe("2");
});

test("a copy of the folder works on a plain host, under any path, and times all eight engines", async () => {
  const root = folderWith();
  cpSync(new URL("../../dist/playground", import.meta.url), join(root, "my site/play"), { recursive: true });
  const host = await serve("python3", ["-u", "-m", "http.server", "0", "-b", "127.0.0.1", "-d", root], "ignore");
  onTestFinished(host.stop);
  const page = await visit(`${host.url.href}my%20site/play/`);
  await page.click("#engines-tab");
  await page.click("#race");
  await textOf(page, "#engines-status").toMatch(/^All eight engines gave the same output/);
  await textsOf(page, "#engines .time").toEqual(Array(8).fill(expect.stringMatching(/^[\d.]+ m?s$/)));
});

test("on a phone every view fits, and rot moves three items", async () => {
  const page = await visit(await linkTo({ language: "fabris", source: "9 5 5 5 rot" }), {
    viewport: { width: 340, height: 700 },
  });
  await textOf(page, ".cm-content").toBe("9 5 5 5 rot");
  for (const tab of ["engines", "bytecode", "output", "stepper"]) {
    await page.click(`#${tab}-tab`);
    const isTooWide = (boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth);
    expect(await page.locator("html, .card, .pane:not(#ir-listing)").evaluateAll(isTooWide)).toBe(false);
  }
  for (let count = 0; count < 4; count++) await page.click("#step-forward");
  await textOf(page, ".mark-current").toBe("rot");
  const moving = await page.evaluate(async () => {
    const stack = document.getElementById("data-stack");
    const shown = stack.firstChild;
    document.getElementById("step-forward").click();
    while (shown.parentNode) await new Promise((resolve) => setTimeout(resolve));
    return [...stack.children].map((cell) => cell.getAnimations().length);
  });
  expect(moving).toEqual([1, 1, 1, 0]);
});

test("at 375 by 667 the marked word, the buttons and the top of a deep stack are in view together", async () => {
  const source = "def f of a as a a a a a a a 9 dup ret\n7 dot f";
  const page = await visit(await linkTo({ language: "fabris", source, args: "1", stdin: "x" }), PHONE);
  await textOf(page, "#notice").toContain("has not been run");
  await page.tap("#step");
  await textOf(page, ".mark-current").toBe("7");
  while ((await page.textContent("#step-word b")) !== "dup") {
    const status = await page.textContent("#step-status");
    await page.tap("#step-forward");
    await textOf(page, "#step-status").not.toBe(status);
  }
  await textOf(page, "#data-stack .cell").toBe("9");
  const isSeen = (box) => {
    const { left, right, top, bottom } = box.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => box.contains(document.elementFromPoint((left + right) / 2, y)));
  };
  for (const part of [".mark-current", "#step-forward", "#data-stack .cell", "#return-stack .cell", "#step-output"]) {
    await eventually(() => page.locator(part).first().evaluate(isSeen)).toBe(true);
  }
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(667);
});
