import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { onBothPaths } from "./run.ts";

function mandelbrot() {
  const shade = (cx, cy) => {
    let [x, y, time] = [0, 0, 0];
    for (; time < 36 && x * x + y * y <= 4; time++) [x, y] = [x * x - y * y + cx, 2 * x * y + cy];
    return " .:-=+*%@#"[time >> 2];
  };
  const row = (y) => Array.from({ length: 64 }, (_, x) => shade(x / 24 - 2, y / 10 - 1)).join("");
  return Array.from({ length: 21 }, (_, y) => `${row(y)}\n`).join("");
}

test.each([
  ["mandelbrot", "", mandelbrot()],
  ["sort", "", "4 5 26 31 97 159 358 \n358 159 97 31 26 5 4 \n31 4 5 26 97 358 159 \n"],
  ["calculator", "2 * (3 + 4.5)\n1 - 2 - -3 / 4\n1 +\n5", "15\n-0.25\n"],
  ["word-frequency", "The cat; THE cats, the cat", "   3 the\n   2 cat\n   1 cats\n"],
  ["monte-carlo", "", expect.stringMatching(/\n1000000 points: 3\.14\d\d, off by 0\.00\d\d\n$/)],
  ["word-frequency", "", ""],
])("%s", (name, stdin, output) => {
  const source = readFileSync(new URL(`../../../examples/sabr/${name}.sabrc`, import.meta.url), "utf8");
  expect(onBothPaths(source, () => ({ stdin }))).toEqual(output);
});
