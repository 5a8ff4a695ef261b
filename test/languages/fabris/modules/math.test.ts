import fc from "fast-check";
import { expect, test } from "vitest";
import { cells, holdToModel, misuse } from "./models.ts";

const gcd = (a, b) => (b === 0 ? Math.abs(a) : gcd(b, a % b));

function floorRoot(n) {
  let root = BigInt(Math.floor(Math.sqrt(Number(n)))) + 1n;
  while (root * root > n) root--;
  return root;
}

test("whole numbers", () => {
  const model = ([a, b, n]) => [
    [`${a} ${b} gcd`, gcd(a, b) | 0],
    [`${a} ${n} power`, BigInt.asIntN(32, BigInt(a) ** BigInt(n))],
    [`${a >>> 1} sqrt ${n * n} sqrt`, floorRoot(BigInt(a >>> 1)), n],
    [`${a} ${b} rotl`, (a << b) | (a >>> -b)],
    [`${a} popcount`, (a >>> 0).toString(2).replaceAll("0", "").length],
  ];
  holdToModel("use math", fc.tuple(cells, cells, fc.nat(70)), model, 200);
});

test("fixed point, under any base", () => {
  const bases = fc.oneof(fc.constantFrom(1, 1000, 65536, 2 ** 31 - 1), fc.integer({ min: 1 }));
  const model = ([a, base]) => [
    [`${base} tof ${a >>> 1} fsqrt`, floorRoot(BigInt(a >>> 1) * BigInt(base))],
    // A product just under a square is where a double's root is too great.
    [`${base - 1} fsqrt ${Math.max(base - 2, 0)} fsqrt`, base - 1, Math.max(base - 2, 0)],
    [`${a} fsin ${a} fcos`, ...[Math.sin, Math.cos].map((of) => Math.round(of(a / base) * base) | 0)],
  ];
  holdToModel("use math", fc.tuple(cells, bases), model, 300);
});

test.each([
  ["-4 sqrt", "`sqrt` needs a number of 0 or more, but got -4"],
  ["-4 fsqrt", "`fsqrt` needs a number of 0 or more, but got -4"],
  ["2 -1 power", "`power` needs a number of 0 or more, but got -1"],
])("%s is a fault", (text, message) => {
  expect(misuse(`use math ${text}`)).toBe(message);
});
