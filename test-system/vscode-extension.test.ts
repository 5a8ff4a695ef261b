import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { LANGUAGE_NAMES, LANGUAGES, languageOfFile } from "../src/languages/languages.ts";
import { decodeSource } from "../src/source/decode.ts";
import { analyse } from "../src/tools/service/service.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const FOLDER = join(ROOT, "editors/vscode");

const read = (path) => readFileSync(join(FOLDER, path), "utf8");
const run = (command, ...args) => execFileSync(command, args, { cwd: FOLDER, encoding: "utf8" });
const require = createRequire(join(FOLDER, "package.json"));
const { main, contributes } = JSON.parse(read("package.json"));

beforeAll(() => {
  if (!existsSync(join(FOLDER, "node_modules")))
    run("npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund");
}, 300_000);

test("it packages, with every file that it names", () => {
  run("npm", "run", "package");
  const listing = run("python3", "-m", "zipfile", "-l", "fabris.vsix");
  const named = [
    main,
    "./dist/licences.txt",
    ...contributes.languages.map((each) => each.configuration),
    ...contributes.grammars.map((each) => each.path),
  ];
  for (const path of named) expect(listing).toContain(path.replace(".", "extension"));
  expect(listing).not.toContain("node_modules");
});

test("it claims the extensions that the command does", () => {
  expect(Object.fromEntries(contributes.languages.map(({ id, extensions }) => [id, extensions]))).toEqual(
    Object.fromEntries(Object.values(LANGUAGES).map(({ name, extensions }) => [name, extensions])),
  );
});

async function loadGrammar(language) {
  const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const loadGrammar = async () => JSON.parse(read(`syntaxes/${language}.json`));
  return new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(`source.${language}`);
}

/** For each UTF-16 unit, the outermost scope below the language's own. */
function scopesOf(grammar, text) {
  let state = null;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, at) => tokens.findLast((token) => token.startIndex <= at).scopes[1],
    );
  });
}

const SCOPES = { comment: "comment", string: "string", number: "constant", keyword: "keyword" };

test.each(LANGUAGE_NAMES)("the grammar of %s reads the examples as the compiler does", async (language) => {
  const grammar = await loadGrammar(language);
  const names = readdirSync(join(ROOT, "examples"), { recursive: true });
  const sources = names
    .filter((name) => /\.(fabris|sabrc|stable)$/.test(name) && languageOfFile(name) === language)
    .map((name) => decodeSource(name, readFileSync(join(ROOT, "examples", name))));
  const offered = analyse(LANGUAGES[language], { name: "", text: "" }).completions(0).items;
  const keywords = offered.filter(({ kind }) => kind === "keyword").map(({ name }) => name);
  for (const source of [...sources, ...keywords.map((text) => ({ name: text, text }))]) {
    const scopes = scopesOf(grammar, source.text);
    for (const { start, end, kind } of analyse(LANGUAGES[language], source).tokens()) {
      const scope = scopes[start]?.split(".")[0];
      const what = `${source.name}: ${source.text.slice(start, end)}`;
      if (kind in SCOPES) expect(scope, what).toBe(SCOPES[kind]);
      else expect(["comment", "string"], what).not.toContain(scope);
    }
  }
});
