import { expect, test } from "vitest";
import { runAsync } from "../../src/index.ts";
import { ClosedPipe, HostError } from "../../src/machine/host.ts";
import { runSource } from "../run-source.ts";

/** A host whose input comes a byte at a time. */
function trickling(text) {
  const bytes = [...Buffer.from(text)];
  return { read: (into) => (bytes.length > 0 ? into.fill(bytes.shift(), 0, 1) && 1 : 0) };
}

test.each([
  ["fabris", "take-num dot take-num dot"],
  ["sabr", "geti puti geti puti"],
])("%s skips a byte-order mark only at the very start of the input", (language, source) => {
  expect(runSource(language, source, { host: trickling("\ufeff1 2") }).stdout).toBe("1 2 ");
  for (const options of [{ host: trickling("1\ufeff2") }, { stdin: "1\ufeff2" }]) {
    expect(runSource(language, source, options)).toMatchObject({ stdout: "1 ", exit: 1 });
  }
});

test.each([
  ["fabris", "take-num dot"],
  ["sabr", "geti puti"],
])("%s skips it when the read has had to wait and start again", async (language, source) => {
  const pieces = ["\ufeff1", "2", " "];
  expect((await runAsync(source, { language, stdin: async () => pieces.shift() })).stdout).toBe("12 ");
});

const refusing = (error) => ({
  host: {
    write() {
      throw error;
    },
  },
});

test.each([new ClosedPipe(), new HostError("full", "ENOSPC")])("a fault outlasts a failed last flush: %s", (error) => {
  expect(runSource("fabris", "1 dot 0 div", refusing(error)).fault.message).toBe("division by zero");
});

test("a failed last flush is a fault itself", () => {
  expect(runSource("fabris", "1 dot", refusing(new HostError("full", "ENOSPC"))).fault.message).toBe("full");
});

test("a closed pipe leaves a status of failure as it is, but not one of success", () => {
  expect(runSource("fabris", "1 dot 3 exit", refusing(new ClosedPipe())).exit).toBe(3);
  expect(() => runSource("fabris", "1 dot 256 exit", refusing(new ClosedPipe()))).toThrow(ClosedPipe);
});
