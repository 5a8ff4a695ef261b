import { describe, expect, test } from "vitest";
import { runSource } from "../../run-source.ts";
import { runStable } from "./run.ts";

function faultOf(source, options) {
  const { stdout, fault } = runStable(source, options);
  return `${stdout}|${fault?.line}:${fault?.column} ${fault?.message}`;
}

test.each([
  ["a zero byte ends the text", '1.\0 2. "', "1"],
  ["a byte-order mark is white space", "\ufeff1.", "1"],
  ["a line end in a string is one newline", '"a\r\nb\rc"', "a\nb\nc"],
  ["a literal takes white space too", "`\n.`\t.2'", "109"],
  ["a letter in a literal takes no step", "1`a+.a;.2'", "980"],
  ["a step is an integer's in float mode", "0'1.0a:a+;1'.", "1065353217"],
  ["a long number wraps", `${"9".repeat(400)}.`, "-1"],
  ["a float too great is infinite", `0'${"9".repeat(400)}..`, "inf"],
  ["a dot before digits prints", "0'2.0 .5 1'.", "2.0000005"],
  ["negative zero is true, and is not zero", "0'0.0_(\"t\")0.0_ 0.0=1'.", "t0"],
  ["the remainder works on bits in float mode", "0'7 4%1'.", "3"],
  ["keep mode compares integers in float mode", "0'1.0_ 2.0_ 5'<1'.", "-1"],
  ["float mode ends keep mode for order alone", "5'0'1.0 2.0<1 1=1'...", "-11-1"],
  ["a mode is tested where it depends on input", "^(0')2.5.", "25"],
  ["the selection is tested where it depends on input", "1x:2y:x^(y);.7:x;.", "17"],
  ["a computed extension", "{E'}0E1.5.1E12E.", "1.5000000"],
  ["a loop that is not skipped needs no end", "{F[2.}1[3F..^1+[.", "2311"],
  ["a skip that is not taken needs no end", "{F1(2.}F1(3.{G)}", "23"],
  ["zeros are added only where the stack is short", "{F$..}F32,1F32,1 2F", "00 01 12"],
  ["a loop may empty the stack and go on dropping", "1 2 5i:1[\\\\i-;]#.", "0"],
  ["a function may be bound in a later round", '2[#1=(F){F"f"}1-#]', "f"],
])("%s", (_, source, stdout) => {
  expect(runStable(source)).toMatchObject({ stdout, exit: 0 });
});

test.each([
  ['1."abc', "|1:3 this string is never closed"],
  ['1."a\0"', "|1:3 this string is never closed"],
  ["2'`", "|1:3 a character literal needs an ASCII character after its backtick"],
  ["2'`é", "|1:3 a character literal needs an ASCII character after its backtick"],
  ["{ F}", "|1:1 `{` needs the function's name directly after it"],
  ["1.{", "|1:3 `{` needs the function's name directly after it"],
  ["{F{G}}", "|1:3 a function cannot be defined inside another"],
  ["[{F", "|1:2 this function has no `}`"],
  ["{F[[]", "|1:1 this function has no `}`"],
  ['1["a"0[', "a|1:7 this `[` has no `]` to skip to"],
  ["{F[}1[^F0]", "|1:3 this `[` has no `]` to skip to"],
  ["{F[}]", "|1:5 this `]` has no `[`"],
  ["[{F]}", "|1:4 this `]` has no `[` in its function"],
  ['0(})"', "|1:3 this `}` is outside any function"],
  [']"', "|1:1 this `]` has no `[`"],
  ['"😀"😀', "😀|1:4 `😀` is no instruction"],
  ["1.0({F)}", "1|1:4 this `(` cannot skip into or out of a function"],
  ["{F^(})F", "|1:4 this `(` cannot skip into or out of a function"],
  ["^(", "|1:2 this `(` has no `)` to skip to"],
  ["^({F})F", "|1:7 function `F` is not defined"],
  ["^({F})^({F})F", "|1:13 function `F` is not defined"],
  ["30p:!", "|1:5 stack underflow: `!` needs 1 item, but the stack holds 0"],
  ["9'", "|1:2 stack underflow: `'` needs 1 item, but the stack holds 0"],
  ["'", "|1:1 stack underflow: `'` needs 1 item, but the stack holds 0"],
  ["2147483648p:?", "|1:13 address -2147483648 is outside memory"],
  ["4000p:1!", "|1:8 address 4000 is outside memory"],
  ["0'1 0%", "|1:6 division by zero"],
  ["1_'", "|1:3 there is no extension -1"],
  ["65536 9'", "|1:8 there is no data block 65536"],
  ["1_ 9'", "|1:5 there is no data block -1"],
])("%j is a fault", (source, expected) => {
  expect(faultOf(source)).toBe(expected);
});

describe("backtick", () => {
  const as = (backtick) => ({ compileOptions: { backtick } });

  test("calls extensions if reading it as a literal would leave a string open", () => {
    expect(runStable('2`"it\'s"').stdout).toBe("it's");
  });

  test("can be settled by an option, for blocks too", () => {
    expect(runStable("`A,1", { ...as("char"), files: { 1: "`B," } }).stdout).toBe("AB");
    expect(runStable("2'12`.1", { ...as("ext"), files: { 1: "2'12`." } }).stdout).toBe("00");
  });

  test("is settled from the first block with an apostrophe on", () => {
    expect(runStable("1 8`", { files: { 1: "12`.2", 2: "`a,2'3", 3: "`b," } }).stdout).toBe("0ab");
  });

  test("gets a hint at a fault, if a letter follows it", () => {
    for (const source of ["`A,", "99`a,", "5 8`x"]) expect(runStable(source).fault.hint).toMatch(/--backtick=char/);
    for (const source of ["99` a", "99'a"]) expect(runStable(source).fault.hint).toBe("the extensions are 0 to 14");
  });
});

describe("arguments", () => {
  test("are read like numbers in C, and wrap", () => {
    const args = ["\t\n -7x", "", "-", "+-1", "- 1", "4294967298", "-2147483649", "é1"];
    expect(runStable("{N;.32,}aNbNcNdNeNfNgNhN", { args }).stdout).toBe("-7 0 0 0 0 2 2147483647 0 ");
  });

  test("may fill memory, but not more", () => {
    expect(runStable("3999p:?.", { args: Array(4000).fill("5") }).stdout).toBe("5");
    expect(faultOf("", { args: Array(4001).fill("5") })).toMatch(/more arguments than the 4000 cells/);
  });

  test("are not stored again by a load", () => {
    expect(runStable("a+1", { args: ["5"], files: { 1: "a;." } }).stdout).toBe("6");
  });
});

describe("limits", () => {
  test("the stack holds a million cells, and calls nest 200,000 deep", () => {
    expect(runStable("1000000[#1-#]\\.0").stdout).toBe("1");
    expect(runStable("{S#(1-S1+)}200000S.").stdout).toBe("200000");
  });

  test("going past either is a fault", () => {
    expect(runSource("stable", "1[1 1]").fault.message).toBe("stack overflow");
    expect(runStable("{FF}F").fault.message).toBe("calls are nested too deep");
  });

  test("loops nest 1,000 deep", () => {
    expect(runStable(`${"a;1+[\\".repeat(1000)}7.${"a;]".repeat(1000)}`).stdout).toBe("7");
  });
});

test("the clock counts from 1970", () => {
  const before = Date.now();
  const elapsed = (Number(runSource("stable", "6'.").stdout) - before) | 0;
  expect(elapsed).toBeGreaterThanOrEqual(0);
  expect(elapsed).toBeLessThanOrEqual(Date.now() - before);
});

test("the exit status is the lowest byte", () => {
  expect(runStable("1_ 11'").exit).toBe(255);
});

test("the state line counts offsets in bytes, and names the block that was loaded", () => {
  expect(runStable("5", { files: { 99: '"é😀"1_a:10\'' } }).stdout).toBe(
    "é😀blk=99:ip=15:reg=a:value=-1:mem=:rp=-1:0 0 0:sp=-1:0 0 0 0:\n",
  );
});

describe("the trace", () => {
  test("has a line for each instruction, with the state after it", () => {
    const { files, stdout } = runStable("{F1[0]}3'F 5000b:b+0'.4'.", { files: { trace: "old\n" } });
    expect(stdout).toBe("0.000000");
    expect(String(files.trace).split("\n")).toEqual([
      "old",
      "blk:0",
      "  9:   F:  a:    0:    0: 1:  10   0   0: 0:    0    0    0    0",
      "  2:   1:  a:    0:    0: 1:  10   0   0: 1:    1    0    0    0",
      "  3:   [:  a:    0:    0: 2:   4  10   0: 1:    1    0    0    0",
      "  4:   0:  a:    0:    0: 2:   4  10   0: 2:    0    1    0    0",
      "  5:   ]:  a:    0:    0: 1:  10   0   0: 1:    1    0    0    0",
      "  6:   }:  a:    0:    0: 0:   0   0   0: 1:    1    0    0    0",
      " 11:   5:  a:    0:    0: 0:   0   0   0: 2: 5000    1    0    0",
      " 15:   b:  b:    0:    0: 0:   0   0   0: 2: 5000    1    0    0",
      " 16:   ::  b: 5000:: 0:   0   0   0: 1:    1    0    0    0",
      " 17:   b:  b: 5000:: 0:   0   0   0: 1:    1    0    0    0",
      " 18:   +:  b: 5001:: 0:   0   0   0: 1:    1    0    0    0",
      " 19:   0:  b: 5001:: 0:   0   0   0: 2:    0    1    0    0",
      " 20:   ':  b: 5001:: 0:   0   0   0: 1:    1(0.000000)    0(0.000000)    0(0.000000)    0(0.000000)",
      " 21:   .:  b: 5001:: 0:   0   0   0: 0:    0(0.000000)    0(0.000000)    0(0.000000)    0(0.000000)",
      " 22:   4:  b: 5001:: 0:   0   0   0: 1:    4(0.000000)    0(0.000000)    0(0.000000)    0(0.000000)",
      " 23:   ':  b: 5001:: 0:   0   0   0: 0:    0(0.000000)    0(0.000000)    0(0.000000)    0(0.000000)",
      "",
    ]);
  });

  test("has no line for a load, and is off after it", () => {
    const { trace } = runStable("3'7 8'", { files: { 7: "1\\3'" } }).files;
    expect(String(trace).replace(/^(.{8}).*/gm, "$1")).toBe("blk:0\n  2:   7\n  4:   8\nblk:7\n");
  });

  test("that cannot be written is a fault at the instruction", () => {
    expect(faultOf("3' 1", { room: 10 })).toBe("|1:4 cannot write the file `trace`: no space left on device");
  });
});

describe("starting in keep mode", () => {
  const compileOptions = { keep: true };

  test.each([
    ['7 10<("small ").', "small 7"],
    ["{F 3=..}3F 5 4>..", "-13-15"],
    ["^(1')1 2<..", "-11"],
    ["1' 9 1 2<.. 4 4=..", "-19-14"],
    ["1 2<\\.1", "1-18"],
  ])("%s", (source, stdout) => {
    expect(runStable(source, { compileOptions, files: { 1: "8 9<.." } })).toMatchObject({ stdout, exit: 0 });
  });

  test.each([
    ['7 10<("small ").', true],
    ["{P.}7 7=(P)", true],
    ["{F1 2>\\.}F", true],
    [".1 2<", false],
    ["{F1 2<}.", false],
    ["1 2<\\1 0/", false],
    ["5'1 2<...", false],
  ])("is suggested for the fault in %s: %s", (source, isSuggested) => {
    expect((runStable(source).fault.hint ?? "").includes("--keep")).toBe(isSuggested);
    expect(runStable(`${source}...`, { compileOptions }).fault.hint ?? "").not.toContain("--keep");
  });
});
