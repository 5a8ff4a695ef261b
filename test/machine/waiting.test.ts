import { expect, test } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { LANGUAGE_NAMES, LANGUAGES } from "../../src/languages/languages.ts";
import { Executable } from "../../src/machine/executable.ts";
import { MemoryHost } from "../../src/machine/memory-host.ts";
import { decodeSource } from "../../src/source/decode.ts";
import { readCases } from "../cases.ts";
import { runSource } from "../run-source.ts";

/** Makes the program wait for each piece of its input, and each time that it meets the end. */
class TricklingHost extends MemoryHost {
  waits = 0;
  hasArrived = false;

  constructor(
    text,
    readonly pieceBytes,
  ) {
    super(new TextEncoder().encode(text));
  }

  awaitInput() {
    if (this.hasArrived) return undefined;
    this.waits++;
    return Promise.resolve().then(() => {
      this.hasArrived = true;
    });
  }

  read(into) {
    this.hasArrived = false;
    return super.read(into.subarray(0, this.pieceBytes));
  }
}

async function trickle(language, text, stdin, { engine = "opt", pieceBytes = 1, limits } = {}) {
  const host = new TricklingHost(stdin, pieceBytes);
  const { compile, startAsync } = LANGUAGES[language];
  const executable = new Executable(compile(decodeSource("main", text), {}), { engine });
  const fault = await startAsync(executable, { host, limits }).then(
    () => undefined,
    ({ message, line, column }) => ({ message, line, column }),
  );
  return { stdout: new TextDecoder().decode(host.stdout.view()), fault, waits: host.waits };
}

test.each(LANGUAGE_NAMES)("the cases of %s that read give the same when each byte is waited for", async (language) => {
  const cases = readCases(language).filter(({ stdin, files, args }) => stdin && !files && !args);
  expect(cases.length).toBeGreaterThan(0);
  for (const [index, { name, source, stdin, stdout, errorLine }] of cases.entries()) {
    const outcome = await trickle(language, source, stdin, { engine: ENGINE_NAMES[index % ENGINE_NAMES.length] });
    expect([outcome.stdout, errorLine && outcome.fault?.line], name).toEqual([stdout, errorLine]);
  }
});

const READERS = [
  [
    "fabris",
    "def deep dup 0 equal then drop take-num ret end drop dec deep inc ret 7 3 times 500 deep dot loop take dot take dot take dot",
    "  12 -345\n6x",
  ],
  ["sabr", "5 geti puti getf putf getc putc getc putc gets puts geti", " 1234 2.5e1é€a line\r\n  "],
  ["sabr", "io #import 80 alloc $b set 9 3 b stdin 1 12 call_bif puti puti b fetch puti", "abcd"],
  ["fabris", "take-num dot take-num dot", "12-345"],
  ["stable", "7 ^^^^....", "abc"],
];

test.each(ENGINE_NAMES)("%s runs a read again from its start, however its input is cut", async (engine) => {
  for (const [language, source, stdin] of READERS) {
    const { stdout, fault } = runSource(language, source, { stdin, engine: "switch" });
    expect(stdout).not.toBe("");
    for (const pieceBytes of [1, 3]) {
      const outcome = await trickle(language, source, stdin, { engine, pieceBytes });
      expect([outcome.stdout, outcome.fault?.message]).toEqual([stdout, fault?.message]);
      expect(outcome.waits).toBeGreaterThanOrEqual(3 / pieceBytes);
    }
  }
});

test("a read that is longer than the buffer is kept whole across waits, within the memory limit", async () => {
  const stdin = `${" ".repeat(300_000)}42`;
  const read = (memoryBytes) =>
    trickle("fabris", "take-num dot", stdin, { pieceBytes: 50_000, limits: { memoryBytes } });
  expect((await read(1 << 20)).stdout).toBe("42 ");
  expect((await read(1 << 16)).fault.message).toMatch(/^out of memory/);
});

test("a plain run faults where it would have to wait", () => {
  const host = { awaitInput: () => Promise.reject(new Error("nobody hears this")) };
  expect(runSource("fabris", "1 dot\ntake", { host })).toMatchObject({
    stdout: "1 ",
    fault: { message: "this run cannot wait for the input", line: 2 },
  });
});
