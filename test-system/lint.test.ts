// Each of the linter's rules about imports must be able to fail. Its settings are tried on a small, faulty project.
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../test/command.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

function complaints([tool, ...args], settings, files) {
  const cwd = folderWith({ "package.json": "{}", [settings]: readFileSync(join(ROOT, settings)), ...files });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const { status, stdout, stderr } = spawnSync(join(ROOT, "node_modules/.bin", tool), args, { cwd, encoding: "utf8" });
  expect(status).toBeGreaterThan(0);
  return stdout + stderr;
}

test("the layers hold", () => {
  const broken = {
    "wasm-is-below-machine": ["src/wasm/a.ts", "src/machine/b.ts"],
    "lsp-is-below-cli": ["src/lsp/a.ts", "src/cli/b.ts"],
    "languages-is-below-tools": ["src/languages/x/compiler.ts", "src/tools/b.ts"],
    "languages-is-below-language-tools": ["src/languages/x/parser.ts", "src/languages/x/tools/b.ts"],
    "tools-is-below-language-tools": ["src/tools/a.ts", "src/languages/languages.ts"],
    "into-a-language": ["src/cli/a.ts", "src/languages/x/inner.ts"],
    "between-languages": ["src/languages/y/a.ts", "src/languages/x/inner.ts"],
    "playground-needs-node": ["playground/a.ts", "src/node/b.ts"],
    "in-no-layer": ["src/cli/c.ts", "src/new/b.ts"],
  };
  const files = { "src/source/a.ts": 'import "node:fs";' };
  for (const [from, to] of Object.values(broken)) {
    files[from] = `import type { T } from "${"../".repeat(from.split("/").length - 1)}${to}";`;
    files[to] = "export type T = number;";
  }
  const said = complaints(["depcruise", "src", "playground"], ".dependency-cruiser.mjs", files);
  const rules = Array.from(said.matchAll(/error.*? ([a-z-]+): /g), ([, rule]) => rule);
  expect(rules.sort()).toEqual([...Object.keys(broken), "core-needs-node"].sort());
});

test("an import cycle is found", () => {
  const files = { ".gitignore": "node_modules", "a.ts": 'import "./b.ts";\n', "b.ts": 'import "./a.ts";\n' };
  expect(complaints(["biome", "lint"], "biome.json", files)).toContain("noImportCycles");
});

test("a dead export is found", () => {
  const files = {
    "src/index.ts": 'export { used } from "./a.ts";',
    "src/a.ts": "export const used = 1, forgotten = 2;",
  };
  expect(complaints(["knip", "--no-progress"], "knip.json", files)).toMatch(/Unused exports.*\n.*forgotten/);
});
