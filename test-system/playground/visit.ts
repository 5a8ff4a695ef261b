import { afterAll, expect, onTestFinished } from "vitest";
import { encodeLink } from "../../playground/model/share-link.ts";
import { servePlayground } from "../../test/playground/serve.ts";
import { launchChromium } from "../chromium.ts";

const browser = await launchChromium();
export const server = await servePlayground();
afterAll(async () => {
  server.stop();
  await browser.close();
});

/** A new visitor. The test fails if the page throws, breaks its own policy, or asks for anything outside its folder. */
export async function visit(url = server.url.href, options = {}) {
  const context = await browser.newContext(options);
  const problems = [];
  const [folder] = url.split("#");
  context.on("request", (request) => request.url().startsWith(folder) || problems.push(request.url()));
  context.on("weberror", (error) => problems.push(error.error().stack));
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });
export const textOf = (page, selector) => eventually(() => page.textContent(selector));
export const textsOf = (page, selector) => eventually(() => page.locator(selector).allTextContents());
export const linkTo = async (draft) => `${server.url.href}#${await encodeLink(draft)}`;

export async function write(page, source) {
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

export async function run(page, source) {
  await write(page, source);
  await page.keyboard.press("ControlOrMeta+Enter");
}

export const PHONE = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true };

/** The rows that the terminal shows now, without the empty ones at the end. */
export function screenOf(page) {
  const rows = () => page.locator(".xterm-rows > div").allTextContents();
  return eventually(async () =>
    (await rows())
      .map((row) => row.replaceAll("\u00a0", " ").trimEnd())
      .join("\n")
      .trimEnd(),
  );
}

export const sourceOf = (page) => eventually(async () => (await page.locator(".cm-line").allTextContents()).join("\n"));
