import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeProgram } from "../../src/bytecode/file/decode.ts";
import { encodeProgram } from "../../src/bytecode/file/encode.ts";
import { BytecodeError, MOST_BODY_BYTES, seal, unseal } from "../../src/bytecode/file/envelope.ts";
import { FieldReader, FieldWriter, MOST_ITEMS } from "../../src/bytecode/file/fields.ts";
import { OPS } from "../../src/bytecode/table.ts";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { assemble, runProgram } from "../assembly.ts";
import { folderWith, runCommand } from "../command.ts";

const SAMPLE = {
  ...assemble(
    `-9000000000 variable.set(é) 5 closure.new(adder,1) field.put(0) local.set(c) 3 local.set(n)
    @again 1 local.get(c) call-ref call(twice) print.signed count-down(again,n) 0 fail-unless(no)
    adder: closure.current field.get(0) nip add twice: dup add`,
    "i64",
  ),
  words: new Map([["twice", 2]]),
  variables: [{ name: "é", initial: -(2n ** 63n) }],
  data: new Uint8Array([1, 2, 3]),
  lowestAddress: 16,
  reservedBytes: 300,
};
const FILE = encodeProgram(SAMPLE);
const decode = (bytes) => decodeProgram(bytes, ["test"]);
const withFirst = (change) => ({ ...SAMPLE, code: SAMPLE.code.with(0, { ...SAMPLE.code[0], ...change }) });

describe("the format", () => {
  test("keeps all of a program", () => {
    const program = { ...SAMPLE, services: ["ask"], causes: [{ message: "\ufeffno", hint: "try 😀" }] };
    expect(decode(encodeProgram(program))).toEqual(program);
  });

  test("refuses every truncation, and every change of one bit", () => {
    for (let at = 1; at < FILE.length; at++) expect(() => decode(FILE.subarray(0, at))).toThrow("it is truncated");
    for (let bit = 0; bit < 8 * FILE.length; bit++) {
      expect(() => decode(FILE.with(bit >> 3, FILE[bit >> 3] ^ (1 << (bit & 7))))).toThrow(BytecodeError);
    }
  });

  test.each([
    ["it is empty", new Uint8Array()],
    ["it is not a fabris bytecode file", Buffer.from("1 2 add")],
    ["it may have been copied as text", FILE.filter((byte) => byte !== 13)],
    ["there are bytes after its end", Uint8Array.of(...FILE, 10)],
    ["there are bytes after its contents", seal(Uint8Array.of(...unseal(FILE), 0))],
    ["its checksum does not match", FILE.with(-1, 7)],
    ["it has the newer format version 2", FILE.with(12, 2)],
    ["it is in `cobol`, a language", encodeProgram({ ...SAMPLE, language: "cobol" })],
    ["uses the instruction `toString`", encodeProgram(withFirst({ op: { ...OPS.nop, name: "toString" } }))],
    ["routine 0 has a bad target operand", encodeProgram(withFirst({ op: OPS.jump, a: 999 }))],
    ["a position lies outside", encodeProgram(withFirst({ span: { ...SAMPLE.code[0].span, end: 999 } }))],
    ["a number has more than 32 bits", seal(Uint8Array.of(255, 255, 255, 255, 127))],
  ])("says: %s", (message, bytes) => {
    expect(() => decode(bytes)).toThrow(message);
  });

  test("bounds the items and bytes of a file", () => {
    const many = new FieldWriter().list(new Array(MOST_ITEMS), () => {}).view();
    expect(new FieldReader(many).list(() => 0).length).toBe(MOST_ITEMS);
    expect(() => new FieldWriter().list(new Array(MOST_ITEMS + 1), () => {})).toThrow("too large");
    expect(() => new FieldReader(new FieldWriter().unsigned(MOST_ITEMS + 1).view()).list(() => 0)).toThrow("too large");
    expect(() => seal(new Uint8Array(MOST_BODY_BYTES + 1))).toThrow("too large");
  });

  test("refuses or safely runs any body that has the right checksum", () => {
    const body = unseal(FILE);
    const edit = fc.tuple(fc.nat(body.length - 1), fc.oneof(fc.nat(20), fc.nat(255)));
    let runs = 0;
    const check = (edits, engine) => {
      let program: ReturnType<typeof decode>;
      try {
        program = decode(seal(edits.reduce((bytes, [at, byte]) => bytes.with(at, byte), body)));
      } catch (error) {
        return error instanceof BytecodeError;
      }
      runs++;
      return !/machine stopped/.test(runProgram(program, engine, { limits: { fuel: 10_000 } }).fault);
    };
    const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(edits, fc.constantFrom(...ENGINE_NAMES), check), { seed: 1, numRuns: 500 });
    expect(runs).toBeGreaterThan(50);
  });
});

test.each(ENGINE_NAMES)("a stored file of format version 1 still runs on %s", (engine) => {
  const path = fileURLToPath(new URL("../fixtures/format-1.fbc", import.meta.url));
  const { status, stdout, stderr } = runCommand("fabris", ["--engine", engine, path]);
  expect(stdout).toMatch(/^héllo 42 4 1 0 15 6 AB3.141 99 depth:0 {2}-> {2}\ntour.fabris:14:8: .*base 1000\n$/);
  expect(stderr).toContain("shapes.fabris:3:15: error: division by zero\n 3 |   total parts div ret\n");
  expect(stderr).toContain("at the top level (tour.fabris:15:10)");
  expect(status).toBe(1);
});

test.each([
  ["sabr", "-1 2 3.500000 line\n[2] [ 1 2 ]\n0x00ff|2.50e+00|\n   ab|\n6 3 3 0 8 1.000000 "],
  ["stable", "0.333333"],
])("a stored %s file still finds the services that instructions have replaced", (language, stdout) => {
  const path = fileURLToPath(new URL(`../fixtures/services-1-${language}.fbc`, import.meta.url));
  const run = runCommand("fabris", [path], { cwd: folderWith({}), input: "-1 2 3.5\nline\n" });
  expect(run).toMatchObject({ status: 0, stdout, stderr: "" });
});

describe("fabris build", () => {
  const SOURCE = "65 emit\n1 0 div\n";
  const inFolder = () => {
    const cwd = folderWith({ "a.fabris": SOURCE, "bad.fabris": "nonsense", "old.fbc": "old" });
    return { cwd, at: (name) => join(cwd, name), fabris: (...args) => runCommand("fabris", args, { cwd }) };
  };

  test("writes a file that runs and lists like its source, whatever its name", () => {
    const { at, fabris } = inFolder();
    const expected = fabris("a.fabris");
    const listing = fabris("disasm", "a.fabris");
    expect(expected.stderr).toContain("a.fabris:2:5: error: division by zero");
    expect(fabris("build", "a.fabris", "-o", "out")).toEqual({ status: 0, stdout: "", stderr: "" });
    writeFileSync(at("a.fabris"), "");
    for (const engine of ENGINE_NAMES) expect(fabris("--engine", engine, "out")).toEqual(expected);
    expect(fabris("disasm", "out")).toEqual(listing);
  });

  test("replaces a file through its link, with its permissions, and leaves nothing else", () => {
    const { cwd, at, fabris } = inFolder();
    chmodSync(at("old.fbc"), 0o640);
    symlinkSync("old.fbc", at("link.fbc"));
    fabris("build", "a.fabris", "-o", "link.fbc");
    expect(fabris("old.fbc").stdout).toBe("A");
    expect([lstatSync(at("link.fbc")).isSymbolicLink(), statSync(at("old.fbc")).mode & 0o777]).toEqual([true, 0o640]);
    expect(readdirSync(cwd).sort()).toEqual(["a.fabris", "bad.fabris", "link.fbc", "old.fbc"]);
  });

  test("loses nothing when it fails", () => {
    const { at, fabris } = inFolder();
    symlinkSync("a.fabris", at("link.fbc"));
    const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
    expect(fabris("build", "bad.fabris", "-o", "old.fbc").status).toBe(1);
    expect(fabris("build", "a.fabris", "-o", "link.fbc")).toMatchObject(refusal("it is the program's own source"));
    expect(fabris("build", "a.fabris", "-o", ".")).toMatchObject(refusal("cannot write .: it is a folder"));
    expect(fabris("build", "a.fabris", "-o", "no/a.fbc")).toMatchObject(refusal("no such file or directory"));
    expect(fabris("build", "a.fabris")).toMatchObject(refusal("-o OUT.fbc"));
    expect(fabris("old.fbc")).toMatchObject(refusal("cannot load old.fbc: it is not a fabris bytecode file"));
    expect([readFileSync(at("a.fabris"), "utf8"), readFileSync(at("old.fbc"), "utf8")]).toEqual([SOURCE, "old"]);
  });
});
