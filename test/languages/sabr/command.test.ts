import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCommand } from "../../command.ts";

const SOURCE = '$N 6 #macro\n"compiled " #len #echo\nN 7 * puti';

function session(files = {}) {
  const cwd = folderWith({ "a.sabrc": SOURCE, ...files });
  return { cwd, sabr: (line) => runCommand("sabr", line.split(" ").filter(Boolean), { cwd }) };
}

test("compiles, and then runs the bytecode", () => {
  const { sabr } = session();
  expect(sabr("-c a.sabrc -o a.bin")).toEqual({ status: 0, stdout: "9", stderr: "" });
  expect(sabr("--execute a.bin -m 100")).toEqual({ status: 0, stdout: "42 ", stderr: "" });
});

test("-r runs too, -b lists, and short flags can be run together", () => {
  const { sabr, cwd } = session();
  expect(sabr("-rbc a.sabrc").stdout).toMatch(/^964-bit cells.*mul.*42 $/s);
  expect(readdirSync(cwd)).toEqual(["a.sabrc", "out.sabre"]);
});

test("-p prints the preprocessed text and writes no file", () => {
  const { sabr, cwd } = session({ "b.sabrc": "1 2 #+ cells\nputi" });
  expect(sabr("-c b.sabrc -p").stdout).toBe("3 8 *\nputi\n");
  expect(readdirSync(cwd)).not.toContain("out.sabre");
});

test("with no arguments it shows its version and help", () => {
  expect(session().sabr("")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^sabr .*\nUsage: /) });
});

test("a fault in bytecode names the source's place, and files are in the working folder", () => {
  const { sabr, cwd } = session({ "b.sabrc": 'io #import "hi" "w" "log" open File.puts\n1 0 /' });
  sabr("-c b.sabrc");
  expect(sabr("-e out.sabre")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^b.sabrc:2:5: error: div/) });
  expect(readFileSync(join(cwd, "log"), "utf8")).toBe("hi");
});

test.each([
  ["-e old.sabre", 2, /compile .*again/],
  ["-c a.sabrc -o a.sabrc", 2, /own source/],
  ["a.sabrc", 2, /sabr -c SOURCE -r/],
  ["-c bad.sabrc -o old.sabre", 1, /^bad.sabrc:1:1: error/],
])("sabr %s is refused, and changes nothing", (line, status, message) => {
  const files = { "a.sabrc": SOURCE, "old.sabre": "\x01\x02\0\0\0\0\0\0\0", "bad.sabrc": "end" };
  const { sabr, cwd } = session(files);
  expect(sabr(line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});
