// The published bundle in a real browser.

import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LANGUAGE_NAMES } from "../src/languages/languages.ts";
import { readCases } from "../test/cases.ts";
import { launchChromium } from "./chromium.ts";

let browser: Browser;
let page: Page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  const bundle = readFileSync(new URL("../dist/index.js", import.meta.url)).toString("base64");
  const content = `import * as fabris from "data:text/javascript;base64,${bundle}"; globalThis.fabris = fabris;`;
  await page.addScriptTag({ type: "module", content });
  await page.waitForFunction("globalThis.fabris");
}, 60_000);

afterAll(() => browser?.close());

/** A library has modules, but no files for a program to open or to load as code blocks. */
const needsFiles = ({ files, source }, language) => (language === "stable" ? files : /\bopen\b/.test(source));

test.each(LANGUAGE_NAMES)("the cases of %s pass", async (language) => {
  const cases = readCases(language).filter((each) => !needsFiles(each, language));
  const outcomes = await page.evaluate(
    ([language, cases]) =>
      cases.map(({ name, source, args, stdin, files, errorLine }) => {
        const { stdout, exitCode, fault } = fabris.run(source, { language, args, stdin, modules: files });
        return { name, stdout, exit: exitCode, errorLine: errorLine && fault?.line };
      }),
    [language, cases],
  );
  expect(outcomes).toEqual(cases.map(({ name, stdout, exit = 0, errorLine }) => ({ name, stdout, exit, errorLine })));
});

test("every engine takes host words, deep calls and a timeout", async () => {
  const outcomes = await page.evaluate(() =>
    ["opt", "switch", "goto", "direct", "call", "repl.sw", "c.call", "c.inl"].map((engine) => {
      const source = "def down dup 0 equal then drop twice ret end drop dec down inc ret";
      const words = { twice: { inputs: 1, outputs: 1, run: (x) => [2 * x + 1] } };
      const deep = fabris.compile(source, { engine, words }).start().call("down", [200_000]);
      return [deep, fabris.run("do loop", { engine, limits: { timeoutMs: 20 } }).fault.limit];
    }),
  );
  expect(outcomes).toEqual(new Array(8).fill([[200_001], "time"]));
});

test("machines that are held until there is no room end in a fault, and come back once let go", async () => {
  const { held, limit, again } = await page.evaluate(() => {
    const program = fabris.compile("7");
    const machines = [];
    let limit: string | undefined;
    try {
      while (machines.length < 500) machines.push(program.start());
    } catch (fault) {
      limit = fault.limit ?? String(fault);
    }
    const held = machines.splice(0).length;
    return { held, limit, again: program.start().stack };
  });
  expect(held).toBeGreaterThanOrEqual(100);
  expect([limit, again]).toEqual([held < 500 ? "memory" : undefined, [7]]);
});
