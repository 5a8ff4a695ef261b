import fc from "fast-check";
import { expect, test } from "vitest";
import * as quick from "../../src/cli/start-up/text-coding.ts";

const SEEDED = { seed: 1, numRuns: 500 };

test("the quick encoder gives what the standard one does", () => {
  const text = fc.array(fc.constantFrom("a", "é", "\0", "\ud83d", "\ude00", "\ufeff")).map((units) => units.join(""));
  fc.assert(
    fc.property(
      text,
      (each) => void expect(new quick.TextEncoder().encode(each)).toStrictEqual(new TextEncoder().encode(each)),
    ),
    SEEDED,
  );
});

test("so does the quick decoder", () => {
  const part = fc.constantFrom([0x61], [0xc3], [0xa9], [0xc3, 0xa9], [0xff], [0xef, 0xbf, 0xbd]);
  const bytes = fc.array(part, { maxLength: 3 }).map((parts) => Uint8Array.from([0, ...parts.flat()]).subarray(1));
  const marked = fc.oneof(bytes, fc.constant(Uint8Array.of(0xef, 0xbb, 0xbf, 0x61)));
  const calls = fc.array(fc.tuple(marked, fc.record({ stream: fc.boolean() })), { maxLength: 3 });
  const settings = fc.tuple(
    fc.constantFrom("utf-8", "utf-16le"),
    fc.record({ fatal: fc.boolean(), ignoreBOM: fc.boolean() }),
  );
  const outcome = (decoder, all) => {
    try {
      return all.map((call) => decoder.decode(...call));
    } catch (error) {
      return error.code;
    }
  };
  const agrees = (setting, all) =>
    void expect(outcome(new quick.TextDecoder(...setting), all)).toEqual(outcome(new TextDecoder(...setting), all));
  fc.assert(fc.property(settings, calls, agrees), SEEDED);
});
