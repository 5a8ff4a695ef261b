import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { encodeCodeCache, readCodeCache } from "../../src/cli/start-up/code-cache.ts";
import { LANGUAGE_NAMES } from "../../src/languages/languages.ts";
import { binOf, folderWith } from "../command.ts";

const DIST = join(dirname(binOf("fabris")), "..");
const CACHE = createHash("shake128", { outputLength: 150_001 }).digest();

const readBack = (content) => readCodeCache(join(folderWith({ cache: content }), "cache"));

test("a whole cache is read back", () => {
  expect(readBack(encodeCodeCache(CACHE)).equals(CACHE)).toBe(true);
});

test("a cache is refused if any part is changed, cut off or added", () => {
  const whole = encodeCodeCache(CACHE);
  const flipped = [0, 65_535, 65_536, CACHE.length, whole.length >> 1, 250_000, whole.length - 1].map((place) =>
    whole.map((byte, at) => (at === place ? byte ^ 1 : byte)),
  );
  const cut = [0, 1, whole.length >> 1, whole.length - 2, whole.length - 1].map((end) => whole.subarray(0, end));
  const others = [Buffer.concat([whole, Buffer.of(0)]), Buffer.alloc(whole.length)];
  for (const content of [...flipped, ...cut, ...others]) expect(readBack(content)).toBeUndefined();
});

test.each(["platform", "arch", "versions"])("a cache is refused if it was made with another process.%s", (key) => {
  const made = encodeCodeCache(CACHE);
  const original = Object.getOwnPropertyDescriptor(process, key);
  const path = join(folderWith({ cache: made }), "cache");
  onTestFinished(() => void Object.defineProperty(process, key, original));
  Object.defineProperty(process, key, { value: "other" });
  expect(readCodeCache(path)).toBeUndefined();
});

test.each([...LANGUAGE_NAMES, "any"])("the build leaves a cache for %s that V8 takes", (name) => {
  const path = join(DIST, "run", name);
  const script = `const { cachedDataRejected } = new vm.Script(fs.readFileSync(process.argv[1], "latin1"), { cachedData: fs.readFileSync(0) });
    console.log(cachedDataRejected)`;
  const options = { input: readCodeCache(`${path}.cache`), encoding: "utf8" };
  expect(spawnSync(process.execPath, ["-e", script, `${path}.js`], options).stdout).toContain("false");
});

test("the command runs with a damaged page in its cache, and then makes another", () => {
  const cwd = folderWith({ "a.fabris": "3 times 1 dot drop loop" });
  for (const part of ["bin", "run"]) cpSync(join(DIST, part), join(cwd, part), { recursive: true });
  const path = join(cwd, "run/fabris.cache");
  writeFileSync(path, readFileSync(path).fill(0xff, 8192, 12_288));
  const ran = spawnSync(process.execPath, ["bin/fabris.cjs", "a.fabris"], { cwd, encoding: "utf8" });
  expect(ran).toMatchObject({ status: 0, stdout: "1 1 1 ", stderr: "" });
  const made = readdirSync(join(cwd, "run")).filter((file) => file.startsWith(`fabris.${process.version}`));
  expect(made.map((file) => readCodeCache(join(cwd, "run", file)) !== undefined)).toEqual([true]);
});
