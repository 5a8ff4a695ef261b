import { expect, test } from "vitest";
import { formatFixed } from "../../src/languages/format-float.ts";

test.each([
  [7.85, 6, "7.850000"],
  [0.5, 0, "0"],
  [1.5, 0, "2"],
  [0.125, 2, "0.12"],
  [0.375, 2, "0.38"],
  [-0, 6, "-0.000000"],
  [-1e-9, 3, "-0.000"],
  [1e23, 1, "99999999999999991611392.0"],
  [0.1, 20, "0.10000000000000000555"],
  [0.5, 1100, `0.5${"0".repeat(1099)}`],
  [Number.NaN, 6, "nan"],
  [Number.NEGATIVE_INFINITY, 6, "-inf"],
])("%d to %d places", (value, places, text) => {
  expect(formatFixed(value, places)).toBe(text);
});
