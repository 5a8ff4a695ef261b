import fc from "fast-check";
import { expect, test } from "vitest";
import { stackOf } from "../run.ts";
import { cells, holdToModel, literal, misuse } from "./models.ts";

const PRELUDE = "use string use memory def spell of a n as n for i a i add peek loop ret";
const texts = fc.array(fc.constantFrom(0, 44, 44, 97, 200), { maxLength: 20, size: "max" });

test("same, compare and concat agree with Buffer", () => {
  const model = ([shared, ...ends]) => {
    const [a, b] = ends.map((end) => [...shared, ...end.slice(0, end.length % 3)]);
    const both = `${literal(a)} ${literal(b)}`;
    const order = Buffer.compare(Buffer.from(a), Buffer.from(b));
    return [
      [`${both} same ${both} compare`, order === 0 ? -1 : 0, order],
      [`${both} concat over tor inc spell r free`, ...a, ...b, 0],
    ];
  };
  holdToModel(PRELUDE, fc.tuple(texts, texts, texts), model, 200);
});

test("split-on gives the fields of `split`", () => {
  const model = (bytes) => {
    const fields = String.fromCharCode(...bytes).split(",");
    const code = `${literal(bytes)} do ',' split-on swap2 tor tor spell -1 r r negative then drop2 break end loop`;
    return [[code, ...fields.flatMap((field) => [...Buffer.from(field, "latin1"), -1])]];
  };
  holdToModel(PRELUDE, texts, model, 100);
});

test("from-number writes what `String` does", () => {
  holdToModel(PRELUDE, cells, (x) => [[`${x} from-number over tor spell r free`, ...Buffer.from(String(x))]], 200);
});

test("is-number holds for just what `number` takes", () => {
  const model = (text) => {
    const isNumber = /^[-+]?\d+$/.test(text);
    return [[`"${text}" is-number then number else nip neg end`, isNumber ? Number(text) | 0 : -text.length | 0]];
  };
  holdToModel(PRELUDE, fc.string({ unit: fc.constantFrom(..."+-019/: "), maxLength: 4 }), model, 400);
});

test.each([
  ['0 -1 "" same 0 -1 "" compare 0 -1 is-number', "-1 0 0 -1 0"],
  ['0 -1 "a" concat spell 0 -1 0 -1 concat nip', "97 0"],
  ["0 -1 ',' split-on", "0 -1 0 -1"],
  ['"a" 353 split-on spell rot drop', "-1 97"],
  ['"abcdef" over dup 2 add 4 copy spell', "97 98 97 98 99 100"],
  ['"abcdef" over dup 2 add swap 4 copy spell', "99 100 101 102 101 102"],
  ['"abcd" over inc 2 300 fill spell', "97 44 44 100"],
  ["-1 -1 0 copy -1 0 0 fill", ""],
])("%s", (text, stack) => {
  expect(stackOf(`${PRELUDE} ${text}`)).toBe(stack);
});

test.each([
  ["300 300 -1 copy", "`copy` needs a count of 0 or more, but got -1"],
  ["300 -2 0 fill", "`fill` needs a count of 0 or more, but got -2"],
  ["300 8 4 copy", "`copy` needs the 4 bytes from address 8, which would reach outside memory"],
  ["8 300 4 copy", "`copy` needs the 4 bytes from address 8, which would reach outside memory"],
  ["300 100000000 0 fill", "`fill` needs the 100000000 bytes from address 300, which would reach outside memory"],
  ['"a" 8 2 compare', "`compare` needs the 2 bytes from address 8, which would reach outside memory"],
])("%s is a fault", (text, message) => {
  expect(misuse(`${PRELUDE} ${text}`)).toBe(message);
});
