// The instructions that print and read, against Sabr's services in JavaScript as the model.
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFixed } from "../../src/languages/format-float.ts";
import { bitsOf, floatOf } from "../../src/languages/sabr/cells.ts";
import { FileTable } from "../../src/languages/sabr/services/files.ts";
import { makeServices } from "../../src/languages/sabr/services/services.ts";
import { FILE_BUFFER_BYTES, FILE_BUFFER_COUNT } from "../../src/runtime/layout.ts";
import { assemble, runProgram } from "../assembly.ts";
import { filesInMemory } from "../files-in-memory.ts";
import { runSource } from "../run-source.ts";

const check = (runs, ...args) => fc.assert(fc.property(...args), { seed: 14, numRuns: runs });
const join = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const many = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength, size: "max" });
const textOf = (characters, most) => many(fc.constantFrom(...characters), most).map((list) => list.join(""));

const integer = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-300n, 300n));
const float = fc.oneof(
  integer,
  fc.double().map(bitsOf),
  fc.tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(12)).map(([n, power]) => bitsOf(n / 2 ** power)),
  fc.tuple(fc.constantFrom(1, 9.5, 9.9999995, 1.25), fc.nat(30)).map(([x, power]) => bitsOf(x * 10 ** (power - 9))),
);
const string = textOf("ab é€😀", 9).map((text) => `"${text}"`);
const size = fc.oneof({ weight: 20, arbitrary: fc.nat(22) }, { weight: 1, arbitrary: fc.constantFrom(330, 1100) });
const sizes = join(
  textOf("-+ 0#", 3),
  fc.oneof(fc.constant(""), size),
  fc.oneof(fc.constantFrom("", "", "."), join(fc.constant("."), size)),
  fc.constantFrom("", "", "l", "hh"),
);
const conversionOf = (letters, item) => fc.tuple(join(fc.constant("%"), sizes, fc.constantFrom(...letters)), item);
const conversion = fc.oneof(
  conversionOf("diuoxX", integer),
  conversionOf("fFeEgG", float),
  conversionOf("fFeEgG", float),
  conversionOf("s", string),
  conversionOf("c", fc.constantFrom(0, 65, 0xe9, 0x1f600)),
);

/** Unfolded, every word of `io` is a service. */
function expectAsServices(source, stdin = "") {
  const [compiled, model] = [false, true].map((dynamicNames) => {
    const files = filesInMemory();
    const options = { engine: "switch", stdin, host: { files }, compileOptions: { dynamicNames } };
    const { fault, ...written } = runSource("sabr", `io #import ${source}`, options);
    const contents = [...files.contents].map(([name, bytes]) => [name, bytes.toString("latin1")]);
    return { ...written, contents, fault: fault && { ...fault, notes: [] } };
  });
  expect(compiled).toEqual(model);
  return compiled;
}

test.each([
  ["a literal format", "printf"],
  ["a computed format", "0 + printf"],
  ["a literal format on a file", "out File.printf"],
])("each conversion in %s", (_, print) => {
  check(4, many(conversion, 250, 200), (conversions) => {
    const lines = conversions.map(([format, item]) => `${item} "[${format}]é%%\\n" ${print}`);
    expect(expectAsServices(`"w" "out" open $out set ${lines.join("\n")}`).fault).toBeUndefined();
  });
});

test("any text as a format, with any items", () => {
  // A good string and a bad one, at addresses that do not depend on how the program is compiled.
  const strings = "900000 alloc drop 'é' 500000 store 'a' 500008 store 'b' 600000 store -1 600008 store";
  const item = fc.constantFrom(0, 3, -4, 0xd800, 99_999_999, 500_000, 600_000);
  const file = fc.constantFrom("stdout", "stderr", "stdin", "0", "7");
  check(
    80,
    textOf("%%%*.-05ldscfyé", 7),
    many(item, 4),
    fc.constantFrom("", "0 +"),
    file,
    (format, items, hide, to) => {
      expectAsServices(`${strings} ${items.join(" ")} "<${format}" ${hide} ${to} File.printf show`);
    },
  );
});

test("a long conversion that is not valid is quoted in part", () => {
  const { fault } = runSource("sabr", 'io #import "%12345678901234567890d" 0 + printf');
  expect(fault.message).toBe("`%123456789012…` is not a valid conversion");
});

test("files that take turns with their buffers", () => {
  const names = Array.from({ length: FILE_BUFFER_COUNT + 2 }, (_, at) => `f${at}`);
  const file = fc.constantFrom(...names.slice(0, 2), ...names.slice(-2));
  const count = fc.constantFrom(0, 1, 1, 2, 5, FILE_BUFFER_BYTES - 1, FILE_BUFFER_BYTES + 3);
  const use = fc.oneof(
    fc.tuple(count, file).map(([n, f]) => `$i for ${n} to i 26 % 'a' + ${f} File.putc end`),
    fc.tuple(string, file).map(([text, f]) => `${text} ${f} File.puts 0 ${f} File.putc`),
    fc.tuple(count, file).map(([n, f]) => `${n} cells_read ${f} File.read_bytes puti cells_read fetch puti`),
    fc.tuple(fc.nat(3), file).map(([n, f]) => `${n} cells_read ${f} File.read_utf8 puti cells_read fetch puti`),
    fc.tuple(fc.nat(9), file).map(([n, f]) => `SEEK_SET ${n} ${f} File.seek puti`),
    file.map((f) => `${f} File.rewind`),
    file.map((f) => `${f} File.tell puti`),
    file.map((f) => `3 4 ${f} File.gotoxy ${f} File.cls 0 ${f} File.toggle_cursor 1 ${f} File.toggle_cursor`),
  );
  const opening = names.map((name, at) => `"${at % 3 ? "w+" : "a+"}" "${name}" open $${name} set`).join(" ");
  check(8, many(use, 30, 10), (uses) => {
    expectAsServices(`${opening} 200000 alloc $cells_read set ${uses.join("\n")} f1 File.close puti 65 f1 File.putc`);
  });
});

test("standard input as a file", () => {
  const read = fc.tuple(fc.nat(5), fc.constantFrom("bytes", "utf8"));
  check(30, many(read, 4), textOf("aaa\0é€", 8), (reads, stdin) => {
    const words = reads.map(([most, kind]) => `${most} p stdin File.read_${kind} puti p fetch puti 2 p at fetch puti`);
    expectAsServices(`64 alloc $p set ${words.join(" ")} getc puti`, stdin);
  });
});

/** Reads until it faults, and prints each number and the byte after it. */
function expectScanAsService(instruction, service, stdin) {
  const [, model] = makeServices(new FileTable()).find(([name]) => name === `sabr ${service}`);
  const [scanned, expected] = [instruction, "service.call(read) service.get(0)"].map((read) => {
    const program = assemble(`@next ${read} show drop take show drop jump(next)`, "i64");
    const { stdout, fault } = runProgram(program, "switch", { stdin, services: new Map([["read", model]]) });
    return { numbers: stdout.split(" "), fault };
  });
  expect(scanned).toEqual(expected);
  return scanned;
}

const digits = (most) => join(fc.nat(9), textOf("0000123456789999", most));
const sign = fc.constantFrom("", "", "-", "+", " \t\n-");

test.each([
  ["scan.signed", "geti"],
  ["scan.unsigned", "getu"],
])("%s", (instruction, service) => {
  const edge = fc.tuple(fc.constantFrom(63n, 64n), fc.bigInt(-2n, 11n)).map(([bits, more]) => 2n ** bits + more);
  check(5, many(join(sign, fc.oneof(digits(24), edge)), 200, 100), (numbers) => {
    expect(expectScanAsService(instruction, service, numbers.join(",")).numbers.length).toBeGreaterThan(200);
  });
});

test("scan.float", () => {
  /** Just halfway between a float and the next, which is a tie, or a hair above that. */
  const halfway = fc.tuple(fc.double({ min: 0, max: 1e308, noNaN: true }), fc.constantFrom("", `${"0".repeat(90)}1`));
  const scaled = (x) => BigInt(formatFixed(x, 1074).replace(".", ""));
  const decimal = fc.oneof(
    join(digits(8), fc.constant("."), digits(8)),
    join(digits(25), fc.constantFrom("e", "E-", ".e+", ".5e-"), fc.nat(345)),
    fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }).map(String),
    halfway.map(([x, more]) => `${(scaled(x) + scaled(floatOf(bitsOf(x) + 1n))) * 5n}${more}e-${1075 + more.length}`),
    fc.constantFrom("inf", "NaN", ".5", "0.0", "1e", "1e99999999999999999999999", "2.5e-324", "1.7976931348623159e308"),
  );
  check(5, many(join(sign, decimal), 200, 100), (numbers) => {
    expect(expectScanAsService("scan.float", "getf", numbers.join(",")).numbers.length).toBeGreaterThan(200);
  });
});

test("input that is no number", () => {
  check(40, textOf("1.e- ina\0é\ufeff", 5), fc.boolean(), (stdin, isFloat) => {
    expectScanAsService(...(isFloat ? ["scan.float", "getf"] : ["scan.signed", "geti"]), stdin);
  });
});

test("floats of 32 bits are printed and read", () => {
  const singles = fc.sample(fc.float(), { seed: 14, numRuns: 500 });
  const bits = new Int32Array(Float32Array.from(singles).buffer);
  const print = assemble(Array.from(bits, (each) => `${each} print.float 32 emit`).join(" "));
  expect(runProgram(print, "switch").stdout).toBe(singles.map((x) => `${formatFixed(x, 6)} `).join(""));
  const finite = singles.filter((x) => Number.isFinite(x) && x !== 0);
  const stdin = finite.map((x) => x.toPrecision(9)).join(" ");
  const { stack } = runProgram(assemble("scan.float ".repeat(finite.length)), "switch", { stdin });
  expect([...new Float32Array(Int32Array.from(stack).buffer)]).toEqual(finite);
});

test.each([
  ["a\r\n\r\n\nb\r", "[a][][][b\r]"],
  [
    `${"é".repeat(127)}\n${"x".repeat(128)}\n${"y".repeat(999)}`,
    `[${"é".repeat(127)}][${"x".repeat(128)}][${"y".repeat(999)}]`,
  ],
])("gets, case %#", (stdin, lines) => {
  expect(runSource("sabr", "loop gets dup while '[' putc puts ']' putc end puti", { stdin }).stdout).toBe(`${lines}0 `);
});
