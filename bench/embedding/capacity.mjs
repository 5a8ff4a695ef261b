// Counts the runs in a row that work and the live machines that fit, and writes that for each host to descriptor 3.
import { existsSync, readFileSync, writeSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const LIBRARY = new URL("../../dist/index.js", import.meta.url);

/** It also runs in the page, so it uses nothing from around it. */
async function count(libraryUrl) {
  const { compile, run } = await import(libraryUrl);
  const limits = { fuel: 1000, memoryBytes: 1 << 16, stackCells: 1000, callDepth: 100 };
  let runs = 0;
  while (runs < 100_000 && run(`${runs} 1 add`, { limits }).stack[0] === runs + 1) runs++;
  const program = compile("1", { limits });
  const machines = [];
  try {
    while (machines.length < 100_000) machines.push(program.start());
  } catch (fault) {
    if (fault.limit !== "memory") throw fault;
  }
  return { runs, machines: machines.length };
}

async function countInChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) return undefined;
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  try {
    const page = await browser.newPage();
    return await page.evaluate(count, `data:text/javascript;base64,${readFileSync(LIBRARY, "base64")}`);
  } finally {
    await browser.close();
  }
}

// Node comes last, since it is left with no address space.
writeSync(3, JSON.stringify({ Chromium: await countInChromium(), Node: await count(LIBRARY.href) }));
