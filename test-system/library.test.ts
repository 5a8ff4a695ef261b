// The published bundle in a real browser.

import { fileURLToPath } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LANGUAGE_NAMES } from "../src/languages/languages.ts";
import { readCases } from "../test/cases.ts";
import { launchChromium } from "./chromium.ts";

let browser: Browser;
let page: Page;

/** A page of a site that holds the project's files, and an empty page at its root. */
async function open(path, headers = {}) {
  const opened = await browser.newPage();
  await opened.route("http://site.test/**", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ body: "", contentType: "text/html", headers });
    return route.fulfill({ path: fileURLToPath(new URL(`..${pathname}`, import.meta.url)) });
  });
  await opened.goto(`http://site.test${path}`);
  return opened;
}

async function withLibrary(headers) {
  const opened = await open("/", headers);
  await opened.evaluate('import("/dist/index.js").then((library) => { globalThis.fabris = library; })');
  return opened;
}

beforeAll(async () => {
  browser = await launchChromium();
  page = await withLibrary();
}, 60_000);

afterAll(() => browser?.close());

/** These cases give modules alone. */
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

test("100,000 runs in a row all work", async () => {
  const sum = await page.evaluate(() => {
    let total = 0;
    for (let at = 0; at < 100_000; at++) total += fabris.run(`${at} 1 add`, { limits: { fuel: 100 } }).stack[0];
    return total;
  });
  expect(sum).toBe((100_000 * 100_001) / 2);
});

test("200,000 nested calls of a dynamic word work in a worker, whose stack is small", async () => {
  // It runs long enough to be compiled.
  const source =
    "dyn down def down dup 0 equal then drop ret end drop dec down inc ret 0 60 times 200000 down add loop";
  const outcome = await page.evaluate((source) => {
    const script = `onmessage = async ({ data }) => {
      const { stack, fault } = (await import("${location.origin}/dist/index.js")).run(data);
      postMessage(fault?.report ?? stack);
    }`;
    const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    worker.postMessage(source);
    return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
  }, source);
  expect(outcome).toEqual([60 * 200_000]);
});

test("a module that is too large for the main thread is a fault", async () => {
  const outcome = await page.evaluate(() => {
    const { fault } = fabris.run("take emit ".repeat(60_000), { engine: "c.inl" });
    return [fault?.message, fault?.line];
  });
  expect(outcome).toEqual(["the program's code is too large for a page's main thread", 1]);
});

test("a page that forbids WebAssembly gets a fault that names the directive", async () => {
  const strict = await withLibrary({ "content-security-policy": "script-src 'self'" });
  const outcome = await strict.evaluate(
    () => new Promise((resolve) => setTimeout(() => resolve(fabris.run("1").fault?.toJSON()))),
  );
  expect(outcome).toMatchObject({ line: 1, message: expect.stringContaining("'wasm-unsafe-eval' in `script-src`") });
});

test("the example game is won, lost and stopped", async () => {
  const game = await open("/examples/embedding/game/index.html");
  const status = (text) => game.locator("#status", { hasText: text }).textContent();
  const play = async (script) => {
    await game.fill("#script", script);
    await game.click("#start");
  };
  await game.click("#start");
  expect(await status("You win.")).toMatch(/^Coins: 10\nGot one!/);
  await play("do loop");
  expect(await status("The battery is flat.")).toMatch(/^Coins: 0/);
  await play("1 moev");
  expect(await status("error")).toContain("did you mean `move`?");
  await play('"waiting" say do 0 0 move drop loop');
  await status("waiting");
  await game.click("#stop");
  expect(await status("Stopped.")).toContain("waiting");
});
