import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runSource } from "./run-source.ts";

const read = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url), "utf8");
const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

function mandelbrot() {
  const fmul = (a, b) => Math.trunc((a * b) / 10_000);
  const shade = (cx, cy) => {
    let [x, y, time] = [0, 0, 0];
    for (; time < 36 && fmul(x, x) + fmul(y, y) <= 40_000; time++) {
      [x, y] = [fmul(x, x) - fmul(y, y) + cx, 2 * fmul(x, y) + cy];
    }
    return " .:-=+*%@#"[time >> 2];
  };
  const row = (y) => Array.from({ length: 70 }, (_, x) => shade(400 * x - 21_000, 1000 * y - 11_000)).join("");
  return lines(...Array.from({ length: 23 }, (_, y) => row(y)));
}

/** By Machin's formula, which the example does not use. */
function pi(digits) {
  const arctanOfInverse = (x) => {
    let sum = 0n;
    for (let k = 1n, term = 10n ** BigInt(digits + 20) / x; term !== 0n; k += 2n, term /= -x * x) sum += term / k;
    return sum;
  };
  return `3.${String(16n * arctanOfInverse(5n) - 4n * arctanOfInverse(239n)).slice(1, digits + 1)}\n`;
}

/** The board with the glider's top left corner at a place, wrapped around the edges. */
function glider(left, top) {
  const board = Array.from({ length: 8 }, () => Array(16).fill("."));
  for (const square of [1, 5, 6, 7, 8]) board[(top + Math.floor(square / 3)) % 8][(left + (square % 3)) % 16] = "#";
  return lines(...board.map((row) => row.join("")));
}

const RUNS = [
  { name: "wc", stdin: "one  two\n\n\tthrée", stdout: "2 lines, 3 words, 17 bytes\n" },
  { name: "wc", stdout: "0 lines, 0 words, 0 bytes\n" },
  { name: "caesar", stdin: "Hello, World!\n", stdout: "Uryyb, Jbeyq!\n" },
  { name: "caesar", args: ["-29"], stdin: "abc XYZ é", stdout: "xyz UVW é" },
  {
    name: "word-frequency",
    stdin: "The cat; THE cats, the cat. ".repeat(200),
    stdout: lines("  600 the", "  400 cat", "  200 cats"),
  },
  {
    name: "word-frequency",
    stdin: [..."abcdefghijkl"].map((letter, i) => `${letter} `.repeat(i + 1)).join(""),
    stdout: lines(...[..."lkjihgfedc"].map((letter, i) => `${12 - i} ${letter}`.padStart(7))),
  },
  { name: "rpn", args: ["3 4 + 5 *", "-9 2 - 4 / 7 %"], stdout: lines("3 4 + 5 * = 35", "-9 2 - 4 / 7 % = -2") },
  { name: "rpn", args: ["1 +"], exit: 1, stderr: "rpn: an operator needs two numbers\n" },
  { name: "rpn", args: ["1 2"], exit: 1, stderr: "rpn: an expression must leave one number\n" },
  { name: "rpn", args: ["1 2 x"], exit: 1, stderr: "rpn: a token must be a number or one of + - * / %\n" },
  {
    name: "guess",
    stdin: "0\r\n5o\n 101 \n",
    stdout: expect.stringMatching(/Too low.*'5o' is not a number.*Too high.*\? \n$/s),
  },
  {
    name: "guess",
    stdin: lines(...Array(101).keys()),
    stdout: expect.stringMatching(/low\.\nYour guess\? Right, at try \d+\.\n$/),
  },
  { name: "queens", args: ["4"], stdout: lines(". Q . . ", ". . . Q ", "Q . . . ", ". . Q . ", "2 solutions") },
  { name: "queens", stdout: expect.stringMatching(/\n92 solutions\n$/) },
  { name: "mandelbrot", stdout: mandelbrot() },
  {
    name: "pipeline",
    stdout: lines("odd squares: 1 9 25 49 81 121 169 225 ", "primes: 2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 "),
  },
  {
    name: "statistics",
    args: "2 4 4 4 5 5 7 9".split(" "),
    stdout: lines(
      "least      2",
      "greatest   9",
      "mean       5.000 ",
      "variance   4.000 ",
      "deviation  2.000 ",
      "above mean 7 9 ",
    ),
  },
  { name: "statistics", exit: 2, stderr: "usage: statistics NUMBER...\n" },
  {
    name: "hanoi",
    args: ["2"],
    stdout: lines("disc 1 from A to B", "disc 2 from A to C", "disc 1 from B to C", "3 moves"),
  },
  { name: "life", stdout: glider(3, 3) },
  { name: "life", args: ["60"], stdout: glider(15, 15) },
  { name: "life", args: ["4", "watch"], stdout: expect.stringContaining(`\x1b[8A${glider(1, 1)}`) },
  { name: "pi", stdout: pi(100) },
  { name: "pi", args: ["1001"], stdout: pi(1001) },
];

for (const { name, args = [], stdin, stdout = "", stderr = "", exit = 0 } of RUNS) {
  test([name, ...args].join(" "), () => {
    expect(runSource("fabris", read(`${name}.fabris`), { args, stdin })).toEqual({ stdout, stderr, exit });
  });
}

test("every example is run here, and listed in the index", () => {
  const files = readdirSync(new URL("../examples", import.meta.url)).filter((name) => name.endsWith(".fabris"));
  expect(new Set(files)).toEqual(new Set(RUNS.map(({ name }) => `${name}.fabris`)));
  expect(files.filter((file) => !read("README.md").includes(`(${file})`))).toEqual([]);
});
