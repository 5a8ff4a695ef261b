import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { SUBCOMMANDS } from "../../src/cli/subcommand-list.ts";
import { folderWith, runCommand, startCommand } from "../command.ts";

const fabris = (args, options) => runCommand("fabris", args, options);
const printed = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("fabris run", () => {
  const SHOW_ARGS = "0 argc times dup argv print '|' emit inc loop";

  test("runs a file, with or without `run`, and all after the file is the program's", () => {
    const cwd = folderWith({ "a b.fab": SHOW_ARGS });
    expect(fabris(["a b.fab", "--help", "é"], { cwd })).toEqual(printed("a b.fab|--help|é|"));
    expect(fabris(["run", "--engine=switch", "a b.fab", "-e", ""], { cwd })).toEqual(printed("a b.fab|-e||"));
  });

  test("runs -e, with arguments and input", () => {
    expect(fabris(["-e", `${SHOW_ARGS} take emit`, "-5", "x"], { input: "y" })).toEqual(printed("<code>|-5|x|y"));
  });

  test("runs standard input", () => {
    expect(fabris(["-", "x"], { input: SHOW_ARGS })).toEqual(printed("-|x|"));
    expect(fabris(["run", "-"], { input: "\noops" }).stderr).toMatch(/^<stdin>:2:1: error/);
  });

  test("reads a file with a byte-order mark and CRLF line ends, in UTF-8 or UTF-16", () => {
    const text = '\ufeff"é\r\n" print\r\n';
    const cwd = folderWith({ "a.fabris": text, "b.fabris": Buffer.from(text, "utf16le") });
    for (const file of ["a.fabris", "b.fabris"]) expect(fabris([file], { cwd })).toEqual(printed("é\n"));
  });

  test("finds modules beside the file, and then along FABRIS_PATH", () => {
    const cwd = folderWith({
      "app/main.fabris": "use a use b use c",
      "app/a.fabris": "1 dot",
      "one/a.fabris": "0 dot",
      "one/b.fabris": "2 dot",
      "two/b.fabris": "0 dot",
      "two/c.fabris": "3 dot use ../app/a",
    });
    const env = { FABRIS_PATH: [join(cwd, "one"), "missing", "two"].join(delimiter) };
    expect(fabris(["app/main.fabris"], { cwd, env })).toEqual(printed("1 2 3 "));
  });

  test("shows a compile error with its line and hint, and runs nothing", () => {
    expect(fabris(["-e", '"never" print\n1 2 swpa'])).toEqual({
      status: 1,
      stdout: "",
      stderr: "<code>:2:5: error: `swpa` is not defined\n 2 | 1 2 swpa\n   |     ^^^^\nhint: did you mean `swap`?\n",
    });
  });

  test("shows a run-time fault with the active words, and keeps the output", () => {
    expect(fabris(["-e", 'def half 0 div ret\n"kept" print 1 half'])).toEqual({
      status: 1,
      stdout: "kept",
      stderr: [
        "<code>:1:12: error: division by zero",
        " 1 | def half 0 div ret",
        "   |            ^^^",
        "  in `half` (<code>:1:12)",
        "  at the top level (<code>:2:16)\n",
      ].join("\n"),
    });
  });

  test("lets no control character of the source reach the terminal", () => {
    expect(fabris(["-e", '"\x1b[2J" oops']).stderr).toContain('"\\x1b[2J" oops');
  });

  test("exits with the program's status, and writes to standard error", () => {
    expect(fabris(["-e", '"a" print "b" 2 write 42 exit'])).toEqual({ status: 42, stdout: "a", stderr: "b" });
  });

  test.each([
    [["missing.fabris"], "cannot read missing.fabris: no such file or directory"],
    [["."], "cannot read .: it is a folder"],
    [["run"], "there is no program to run"],
    [["--engin", "opt", "-e", ""], "did you mean `--engine`?"],
    [["--engine", "fast", "-e", ""], "--engine cannot be `fast`"],
    [["--fuel", "lots", "-e", ""], "--fuel needs a number"],
    [["-e"], "-e needs a value"],
    [["disasm"], "disasm takes one file"],
  ])("exits with 2 for the wrong call %j", (args, message) => {
    expect(fabris(args, { cwd: folderWith() })).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test.each([
    [["--fuel", "1000", "-e", "do loop"], "out of fuel"],
    [["--timeout", "0.05", "-e", "do loop"], "time"],
    [["--max-memory", "1", "-e", "2000000 alloc"], "out of memory"],
    [["-e", "def g g inc ret g"], "calls are nested too deep"],
  ])("stops %j with a fault", (args, message) => {
    expect(fabris(args)).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("shows its prompt before it waits for input", async () => {
    const { child, ended, next } = startCommand(["-e", '"number? " print take-num inc dot']);
    expect(await next()).toBe("number? ");
    child.stdin.write("41\n");
    expect(await next()).toBe("42 ");
    expect((await ended).status).toBe(0);
  });

  test("answers --help and --version", () => {
    expect(fabris(["--help"])).toEqual(printed(expect.stringMatching(/^Usage: fabris.*--core.*disasm/s)));
    expect(fabris(["--version"])).toEqual(printed(expect.stringMatching(/^fabris \d+\.\d+\.\d+\n$/)));
  });
});

test.each(Object.keys(SUBCOMMANDS))("fabris %s answers --help", (tool) => {
  const usage = new RegExp(`^Usage: fabris ${tool}\\b.*\\n\\n\\w.*\\nOptions:\\n.*--help`, "s");
  expect(fabris([tool, "--help"])).toEqual(printed(expect.stringMatching(usage)));
});

describe("fabris disasm", () => {
  const input = "def square of n as n n mul ret\n3 square dot";

  test("lists each routine with its names and lines, and runs nothing", () => {
    const { status, stdout } = fabris(["disasm", "-"], { input });
    expect(status).toBe(0);
    expect(stdout).toMatch(/const 3 +; <stdin>:2\n +1 +call square@4\n/);
    expect(stdout).toMatch(/word square \(<stdin>:1:5\)\n +4 +local.set 0:n/);
  });

  test("shows the definitions that --core uses, and no others", () => {
    const { stdout } = fabris(["disasm", "--core", "-"], { input });
    expect(stdout).toContain("builtin mul (<core>:");
    expect(stdout).not.toContain("builtin hash");
  });
});

test("a misspelt command gets a suggestion", () => {
  expect(runCommand("fabris", ["disams", "x.fabris"], { cwd: folderWith() })).toMatchObject({
    status: 2,
    stderr: "fabris: error: there is no command or file `disams`\nhint: did you mean `disasm`?\n",
  });
});
