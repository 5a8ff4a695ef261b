// Each `js` block in docs/library.md runs against the built package, and must print the `console` block after it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const cwd = new URL("../..", import.meta.url);
const page = readFileSync(new URL("docs/library.md", cwd), "utf8").replaceAll("\r\n", "\n");
const examples = [...page.matchAll(/^```js\n(.*?)^```\n(?:\n```console\n(.*?)^```$)?/gms)];

test.each(examples.map(([, input, output], index) => [index + 1, input, output]))("example %i", (_, input, output) => {
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    cwd,
    input,
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  expect(printed.trimEnd()).toBe(output.trimEnd());
});
