// The published bundle in Bun and Deno. Each must be on the PATH, or named in BUN or DENO.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const SCRIPT = `
  import { compile, run, runAsync } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
  const words = { shout: { async: true, inputs: ["string"], outputs: ["string"], run: async (text) => text.toUpperCase() } };
  using machine = compile("$half func 2.0 f/ end", { language: "sabr" }).start();
  console.log(JSON.stringify([
    run("def down dup 0 equal then drop ret end drop dec down inc ret 200000 down").stack,
    run("0 0 div").fault.column,
    run("do loop", { limits: { timeoutMs: 20 } }).fault.limit,
    Array.from({ length: 2000 }, (_, at) => run(String(at)).stack[0]).at(-1),
    (await runAsync('"é" shout print take emit', { words, stdin: new Blob(["!"]).stream() })).stdout,
    machine.word("half", { inputs: ["float"], outputs: ["float"] })(3),
  ]));`;

test.each([
  ["Bun", process.env.BUN ?? "bun", "--eval"],
  ["Deno", process.env.DENO ?? "deno", "eval"],
])("the library runs in %s", (_, command, flag) => {
  const printed = execFileSync(command, [flag, SCRIPT], { encoding: "utf8" });
  expect(JSON.parse(printed)).toEqual([[200_000], 5, "time", 1999, "É!", 1.5]);
});
