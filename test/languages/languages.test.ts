// Builds a copy of the project in which one more language is listed, and nothing else is changed.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith } from "../command.ts";
import { startEditor } from "../lsp/client.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const copy = mkdtempSync(join(tmpdir(), "fabris-"));
const bin = join(copy, "dist/bin/fabris.cjs");

beforeAll(() => {
  for (const path of ["src", "scripts", "playground", "test/languages/tally", "package.json", "LICENSE"]) {
    cpSync(join(root, path), join(copy, path), { recursive: true });
  }
  for (const path of ["node_modules", "examples", "docs"]) symlinkSync(join(root, path), join(copy, path), "junction");
  const list = join(copy, "src/languages/languages.ts");
  const listed = readFileSync(list, "utf8").replace("LANGUAGES = {", "LANGUAGES = { tally,");
  writeFileSync(list, `import { tally } from "../../test/languages/tally/tally.ts";\n${listed}`);
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: copy });
}, 120_000);

afterAll(() => rmSync(copy, { recursive: true, force: true }));

function node(args, text = "", input = "") {
  return spawnSync(process.execPath, args, { cwd: folderWith({ "a.tally": text }), input, encoding: "utf8" });
}

test("it runs, plainly and with a flag of its own", () => {
  expect(node([bin, "a.tally"], "21 again plus say")).toMatchObject({ status: 0, stdout: "42" });
  expect(node([bin, "--octal", "a.tally"], "21 again plus say")).toMatchObject({ status: 0, stdout: "34" });
  expect(node([bin, "--help"]).stdout).toMatch(/--octal +Tally: read numbers/);
});

test("it is checked", () => {
  const { status, stderr } = node([bin, "check", "."], "1 plus");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a.tally:1:3: error: .*`plus` needs 2/)]);
});

test("it has a REPL", () => {
  const { stdout } = node([bin, "repl", "--lang", "tally"], "", "2 again\nplus\n:help say\n");
  expect(stdout).toBe("stack: 2 2\nstack: 4\nsay  ( n -- )  Prints a number.\n");
});

test("it has hover", async () => {
  const editor = await startEditor({}, {}, bin);
  expect(await editor.open("a.tally", "1 2 plus")).toEqual([]);
  const { contents } = await editor.ask("hover", "a.tally", { position: { line: 0, character: 5 } });
  expect(contents.value).toBe("plus ( a b -- sum )\nbuilt-in word\nAdds two numbers.");
});

test("the library runs it", () => {
  const script = `import(process.argv[1]).then(({ run }) => console.log(run("1 2 plus", { language: "tally" }).stack))`;
  expect(node(["-e", script, join(copy, "dist/index.js")]).stdout).toBe("[ 3 ]\n");
});

test("each bundle holds only the parts of it that it needs", () => {
  const parts = { description: "in base 8", compiler: "Adds two numbers", editing: "canGrow" };
  const partsIn = (path) => {
    const text = readFileSync(join(copy, "dist", path), "utf8");
    return Object.keys(parts).filter((part) => text.includes(parts[part]));
  };
  for (const path of ["bin/fabris.cjs", "run/fabris.js"]) expect(partsIn(path)).toEqual(["description"]);
  for (const path of ["run/tally.js", "run/any.js", "index.js"])
    expect(partsIn(path)).toEqual(["description", "compiler"]);
  expect(partsIn("playground/main.js")).toEqual(["description"]);
  expect(partsIn("playground/worker.js")).toEqual(["description", "compiler", "editing"]);
});
