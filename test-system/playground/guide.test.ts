// Needs Chromium.
import { expect, test } from "vitest";
import { eventually, PHONE, server, sourceOf, textOf, textsOf, visit, write } from "./visit.ts";

const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

test("an example of the tutorial runs and steps in the editor, and the reader's work and place are kept", async () => {
  const page = await visit();
  await write(page, "1 dot -- mine");
  await press(page, "Next: The stack");
  await textOf(page, ".example .token-number").toBe("2");
  const [source, output] = [await page.textContent(".example code"), await page.textContent(".language-output")];
  await press(page, "Edit and run");
  await sourceOf(page).toBe(source);
  await textOf(page, "#output-text").toContain(output.trim());
  await page.locator(".example .quiet").first().click();
  await textOf(page, ".mark-current").toBe("2");

  await page.reload();
  await sourceOf(page).toBe("1 dot -- mine");
  await textOf(page, "#guide-pane h2").toBe("The stack");
  await press(page, "Close Learn");
  await page.reload();
  await sourceOf(page).toBe("1 dot -- mine");
  expect(await page.isVisible("#guide")).toBe(false);
});

test("words are found by name and by meaning in each language, and links stay in the page", async () => {
  const page = await visit();
  const topmost = (cells) =>
    cells.sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)[0]?.textContent;
  const bestMatch = () => eventually(() => page.locator("#guide-pane td:first-child:visible").evaluateAll(topmost));
  for (const [language, book, query, word] of [
    ["sabr", "Words", "swap", "swap"],
    ["stable", "Instructions", "Exchanges", "$"],
    ["fabris", "Words", "or", "or"],
  ]) {
    await page.check(`#language-${language}`);
    await press(page, book);
    await page.fill("#guide-search", query);
    await bestMatch().toBe(word);
  }
  await page.fill("#guide-search", "<b>?");
  await textOf(page, ".no-match").toBe("No word matches “<b>?”.");
  await page.fill("#guide-search", "");
  await press(page, "language reference");
  await textsOf(page, "#guide-books [aria-current=true]").toEqual(["Language"]);
  expect(page.url()).toBe(server.url.href);
});

test("a phone loads the guide only when it is asked for, and an example leads back to the editor", async () => {
  const page = await visit(undefined, PHONE);
  const loaded = () =>
    page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name)
        .join(),
    );
  await page.waitForSelector(".token-comment");
  expect(await loaded()).not.toMatch(/manual|terminal/);
  await page.tap("#learn");
  await press(page, "Edit and run");
  await textOf(page, "#output-text").toBe("Hello, world!\n");
  expect([await page.isVisible("#guide"), await page.isVisible("#terminal")]).toEqual([false, true]);
  expect(await loaded()).toMatch(/manual.*terminal/);
});
