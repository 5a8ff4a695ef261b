import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { BUILTIN_MODULE_NAMES } from "../../src/languages/fabris/modules/modules.ts";
import { runCommand } from "../command.ts";
import { startEditor } from "./client.ts";

const at = (line, character) => ({ position: { line, character } });
const range = (line, from, to, last = line) => ({
  start: { line, character: from },
  end: { line: last, character: to },
});
const apply = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);

test.each([
  ["a.fabris", '1 drop\r\n"😀é" print nope\r\n', range(1, 12, 16)],
  ["a.sabrc", '1 drop\r"😀é" puts nope\r', range(1, 11, 15)],
  ["a.stable", '\ufeff"😀"]', range(0, 5, 6)],
])("diagnostics follow the typing in %s, in UTF-16 columns", async (name, text, place) => {
  const editor = await startEditor();
  expect(await editor.open(name, text)).toMatchObject([{ range: place, severity: 1, code: expect.any(String) }]);
  expect(await editor.change(name, "", place)).toEqual([]);
  expect(await editor.change(name, text)).toHaveLength(1);
  expect(await editor.close(name)).toEqual([]);
});

test("an open module lies over its file, and an error in it shows at its use", async () => {
  const editor = await startEditor({ "lib.fabris": "def old ret" });
  expect(await editor.open("a.fabris", "use lib\nfresh")).toMatchObject([{ range: range(1, 0, 5) }]);
  const after = (action) => Promise.all([editor.diagnostics("a.fabris"), action]).then(([found]) => found);
  expect(await after(editor.open("lib.fabris", "\ndef fresh ret"))).toEqual([]);
  const uri = editor.uriOf("lib.fabris");
  expect(await editor.ask("definition", "a.fabris", at(1, 2))).toEqual([{ uri, range: range(1, 4, 9) }]);
  expect(await after(editor.change("lib.fabris", "def fresh ret loop"))).toMatchObject([
    { range: range(0, 4, 7), relatedInformation: [{ location: { uri, range: range(0, 14, 18) } }] },
  ]);
  expect(await after(editor.close("lib.fabris"))).toMatchObject([{ range: range(1, 0, 5) }]);
  writeFileSync(join(editor.folder, "lib.fabris"), "\n\ndef fresh ret");
  expect(await editor.ask("definition", "a.fabris", at(1, 2))).toEqual([{ uri, range: range(2, 4, 9) }]);
});

test("an edit checks again only the documents that use the file, though it is not yet on the disk", async () => {
  const editor = await startEditor({ "my work/other.fabris": "" });
  await editor.open("my work/other.fabris", "1 dot");
  expect(await editor.open("my work/a.fabris", "use lib fresh")).toHaveLength(1);
  let isOtherChecked = false;
  editor.diagnostics("my work/other.fabris").then(() => {
    isOtherChecked = true;
  });
  const mended = editor.diagnostics("my work/a.fabris");
  await editor.open("my work/lib.fabris", "def fresh ret");
  expect(await mended).toEqual([]);
  expect(isOtherChecked).toBe(false);
  const { items } = await editor.ask("completion", "my work/a.fabris", at(0, 5));
  expect(items.map(({ label }) => label)).toEqual(["other", ...BUILTIN_MODULE_NAMES]);
});

test("hover tells a local from a parameter", async () => {
  const editor = await startEditor();
  await editor.open("a.fabris", "def f of n as n for i i local k k drop loop ret");
  const hoverAt = async (column) => (await editor.ask("hover", "a.fabris", at(0, column))).contents.value;
  expect([await hoverAt(14), await hoverAt(22), await hoverAt(32)]).toEqual(["n\nparameter", "i\nlocal", "k\nlocal"]);
});

test("hover, completion, symbols, highlights and hints", async () => {
  const editor = await startEditor(
    {},
    {
      textDocument: {
        hover: { contentFormat: ["markdown"] },
        documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      },
    },
  );
  const name = "untitled:1";
  await editor.open(
    name,
    "-- Is [a](b) *n*.\ndef sq of n as n n mul ret\ndef two (-- a b) 1 2 ret\n3 sq dup",
    "fabris",
  );
  const hover = await editor.ask("hover", name, at(3, 3));
  expect(hover.range).toEqual(range(3, 2, 4));
  expect(hover.contents.value).toMatch(/^```fabris\nsq \( \w+ -- \w+ \)\n```\n\*word\*\n\n/);
  expect(hover.contents.value).toContain(String.raw`Is \[a\]\(b) \*n\*.`);
  expect((await editor.ask("hover", name, at(3, 99))).contents.value).toContain("dup ( a -- a a )");
  expect(await editor.ask("hover", name, at(0, 4))).toBeNull();
  expect(await editor.ask("hover", "closed.fabris", at(0, 0))).toBeNull();

  const { items } = await editor.ask("completion", name, at(3, 7));
  expect(items.find(({ label }) => label === "two")).toMatchObject({
    detail: "( -- a b )",
    textEdit: { range: range(3, 5, 7), newText: "two" },
  });
  expect(await editor.ask("documentSymbol", name)).toMatchObject([
    { name: "sq", range: range(1, 0, 26), selectionRange: range(1, 4, 6), children: [{ name: "n" }] },
    { name: "two" },
  ]);
  expect(await editor.ask("documentHighlight", name, at(1, 10))).toHaveLength(3);
  expect(await editor.ask("inlayHint", name, { range: range(0, 0, 0, 9) })).toMatchObject([
    { ...at(1, 6), label: expect.stringMatching(/^\( \w+ -- \w+ \)$/) },
  ]);
});

test("semantic tokens are cut at line ends, and survive half-written code", async () => {
  const editor = await startEditor();
  await editor.open("a.sabrc", '$f func ( 😀\r\n\r\nb ) f "oops');
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const { data } = await editor.ask("semanticTokens/full", "a.sabrc");
  const rows = data.flatMap((_, i) =>
    i % 5 ? [] : `${data.slice(i, i + 3)} ${tokenTypes[data[i + 3]]} ${data[i + 4]}`,
  );
  expect(rows).toEqual([
    "0,0,2 function 1",
    "0,3,4 keyword 0",
    "0,5,4 comment 0",
    "2,0,3 comment 0",
    "0,4,1 function 0",
    "0,2,5 string 0",
  ]);
});

test.each([
  [
    "fabris",
    "def area ret",
    "use lib area",
    "use ../lib\r\n(😀) area",
    "def area ret area use none",
    "1 var size use lib size area",
  ],
  [
    "sabrc",
    "   $area func end",
    ":lib #import area",
    ":../lib #import\r\n(😀) area",
    "$area func end io #import",
    ":lib #import 1 $size set area",
  ],
])(
  "references and rename reach every .%s program that uses a module",
  async (end, lib, open, closed, unrelated, clash) => {
    const texts = { [`lib.${end}`]: lib, [`a.${end}`]: open, [`deep/b.${end}`]: closed };
    const editor = await startEditor({ ...texts, [`a.${end}`]: "", [`other.${end}`]: unrelated });
    await editor.open(`a.${end}`, open);
    await editor.open(`lib.${end}`, lib);
    const find = (includeDeclaration) =>
      editor.ask("references", `lib.${end}`, { ...at(0, 5), context: { includeDeclaration } });
    expect(await find(true)).toHaveLength(3);
    expect(await find(false)).toEqual([
      { uri: editor.uriOf(`a.${end}`), range: range(0, open.length - 4, open.length) },
      { uri: editor.uriOf(`deep/b.${end}`), range: range(1, 5, 9) },
    ]);

    expect(await editor.ask("prepareRename", `lib.${end}`, at(0, 5))).toEqual({
      range: range(0, 4, 8),
      placeholder: "area",
    });
    const rename = (newName) => editor.ask("rename", `a.${end}`, { ...at(0, open.length), newName });
    const { changes } = await rename("size");
    expect(Object.keys(changes)).toHaveLength(3);
    for (const [name, text] of Object.entries(texts)) {
      expect(apply(text, changes[editor.uriOf(name)])).toBe(text.replace("area", "size"));
    }
    await expect(rename("end")).rejects.toThrow("cannot be renamed");
    writeFileSync(join(editor.folder, `c.${end}`), clash);
    await expect(rename("size")).rejects.toThrow(/would change what `\w+` means at .*c\.\w+:1:/);
  },
);

test("a sure fix is offered at its diagnostic, and mends the text", async () => {
  const editor = await startEditor();
  const text = '"😀" print\r\n: sq dup mul ;\r\n3 sq dot';
  const diagnostics = await editor.open("a.fabris", text);
  const ask = (place, only) => editor.ask("codeAction", "a.fabris", { range: place, context: { diagnostics, only } });
  const [action, ...others] = await ask(diagnostics[0].range);
  expect([action, others]).toMatchObject([{ title: "Write `def … ret`", kind: "quickfix", diagnostics }, []]);
  expect(apply(text, action.edit.changes[editor.uriOf("a.fabris")])).toBe(text.replace(":", "def").replace(";", "ret"));
  expect(await ask(range(0, 0, 1))).toEqual([]);
  expect(await ask(diagnostics[0].range, ["refactor"])).toEqual([]);
});

test("formatting keeps line ends, and leaves what does not parse", async () => {
  const editor = await startEditor();
  const format = (name) => editor.ask("formatting", name, { options: { tabSize: 8, insertSpaces: false } });
  const text = '\ufeff def f\r\n"😀" \r\n ret\r\n';
  await editor.open("a.fabris", text);
  expect(apply(text, await format("a.fabris"))).toBe('\ufeffdef f\r\n  "😀"\r\nret\r\n');
  await editor.change("a.fabris", " def f");
  expect(await format("a.fabris")).toBeNull();
  await editor.open("a.stable", " 1.");
  expect(await format("a.stable")).toBeNull();
});

test("it runs no program, and ends as the protocol says", async () => {
  const editor = await startEditor();
  await editor.open("a.sabrc", 'io #import noise #echo "w" "made" open drop loop end');
  expect(await editor.ask("hover", "a.sabrc", at(0, 35))).toMatchObject({ contents: { kind: "plaintext" } });
  expect(readdirSync(editor.folder)).toEqual([]);
  await editor.connection.sendRequest("shutdown");
  await editor.connection.sendNotification("exit");
  expect(await editor.exit).toBe(0);
});

test("it ends when its editor goes away", async () => {
  const editor = await startEditor();
  editor.server.stdin.end();
  expect(await editor.exit).toBe(1);
});

test("without --stdio it says how to start it", () => {
  expect(runCommand("fabris", ["lsp"])).toMatchObject({ status: 2, stderr: expect.stringContaining("lsp --stdio") });
});

test("neither the server nor the playground is in the bundles of `fabris run` or of the library", () => {
  const dist = new URL("../../dist/", import.meta.url);
  const read = (path) => readFileSync(new URL(path, dist), "utf8");
  const scripts = readdirSync(dist, { recursive: true }).filter((path) => /\.c?js$/.test(path));
  const holders = (text) => scripts.filter((path) => read(path).includes(text));
  expect(scripts).toEqual(expect.arrayContaining([join("run", "fabris.js"), "index.js"]));
  expect(holders("textDocument/")).toEqual([expect.stringMatching(/^tools.lsp-/)]);
  expect(holders("cm-content")).toEqual([expect.stringMatching(/^playground.main/)]);
  expect(holders("The playground could not do this")).toEqual([expect.stringMatching(/^playground.worker/)]);
  expect(holders("The playground is at")).toEqual([expect.stringMatching(/^tools.playground-/)]);
  const withService = holders("without quotes or braces");
  expect(withService).not.toEqual([]);
  expect(withService.filter((path) => !/^(tools|playground)/.test(path))).toEqual([]);
  expect(read("tools/licences.txt")).toMatch(/^vscode-languageserver .*\s+Copyright \(c\) Microsoft/m);
});
