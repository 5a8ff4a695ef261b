import { expect, test } from "vitest";
import { runSource } from "../../../run-source.ts";
import { stackOf } from "../run.ts";
import { misuse } from "./models.ts";

const rotl = (x, n) => (x << n) | (x >>> -n);

/** xoshiro128**, as its authors define it. */
function* generator(seed) {
  const s = [1, 2, 3, 4].map((step) => {
    let z = (seed + Math.imul(step, 0x9e3779b9)) | 0;
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return z ^ (z >>> 16);
  });
  for (;;) {
    yield Math.imul(rotl(Math.imul(s[1], 5), 7), 9);
    const t = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= t;
    s[3] = rotl(s[3], 11);
  }
}

test.each([0, 1, -7])("the seed %d gives the generator's own numbers", (seed) => {
  const numbers = generator(seed);
  const expected = Array.from({ length: 50 }, () => (numbers.next().value >>> 1) % 2 ** 30);
  expect(stackOf(`use random ${seed} seed 50 times 0x40000000 random loop`)).toBe(expected.join(" "));
});

test("a seed's sequence is the released one", () => {
  expect(stackOf("use random 42 seed 8 times 100 random loop")).toBe("62 48 41 71 90 45 93 44");
});

test("a bound that does not divide the generator's range is still even", () => {
  // Without a second draw, half of the numbers would lie in the first third.
  const lowest = "use random 1 seed 0 30000 times 0x60000000 random 0x20000000 less nip sub loop";
  expect(Math.abs(Number(stackOf(lowest)) - 10_000)).toBeLessThan(300);
});

test("runs without a seed differ, unless the host gives one", () => {
  const draw = (host) => runSource("fabris", "use random 3 times 1000000 random dot loop", { host }).stdout;
  expect(draw()).not.toBe(draw());
  expect(draw({ seed: 5 })).toBe(draw({ seed: 5 }));
});

test("an empty range is a fault", () => {
  expect(misuse("use random 0 random")).toBe("`random` needs a bound of 1 or more, but got 0");
});
