import { expect, test } from "vitest";
import { startEditor, startServer } from "./client.ts";

const textDocument = { uri: "untitled:1", languageId: "fabris", version: 1, text: "1 dup" };
const position = { line: 0, character: 3 };

test("it serves only between initialize and shutdown", async () => {
  const { connection, exit } = startServer();
  const hover = () => connection.sendRequest("textDocument/hover", { textDocument, position });
  const initialize = () => connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  await expect(hover()).rejects.toMatchObject({ code: -32002 });
  await expect(connection.sendRequest("shutdown")).rejects.toMatchObject({ code: -32002 });
  await initialize();
  expect(await hover()).toBeNull();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  await connection.sendRequest("shutdown");
  await expect(hover()).rejects.toMatchObject({ code: -32600 });
  await connection.sendNotification("exit");
  expect(await exit).toBe(0);
});

test("exit works before initialize, with the status of a missing shutdown", async () => {
  const { connection, exit } = startServer();
  await connection.sendNotification("exit");
  expect(await exit).toBe(1);
});

test("a client gets the richer forms only if it has asked for them", async () => {
  const plain = await startEditor();
  expect(plain.capabilities.renameProvider).toBe(true);
  expect(plain.capabilities.codeActionProvider).toBeUndefined();
  await plain.open("a.sabrc", "$P struct $x member end");
  const location = (from, to) => ({
    uri: plain.uriOf("a.sabrc"),
    range: { start: { line: 0, character: from }, end: { line: 0, character: to } },
  });
  expect(await plain.ask("documentSymbol", "a.sabrc")).toEqual([
    { name: "P", kind: 5, location: location(0, 23) },
    { name: "x", kind: 8, location: location(11, 12), containerName: "P" },
  ]);
  const textDocument = { rename: { prepareSupport: true }, codeAction: { codeActionLiteralSupport: {} } };
  expect((await startEditor({}, { textDocument })).capabilities).toMatchObject({
    renameProvider: { prepareProvider: true },
    codeActionProvider: { codeActionKinds: ["quickfix"] },
  });
});

test.each([true, false])(
  "an edit of a module refreshes the hints if the client can take that: %s",
  async (refreshSupport) => {
    const editor = await startEditor({}, { workspace: { inlayHint: { refreshSupport } } });
    const requests = [];
    editor.connection.onRequest((method) => void requests.push(method));
    const settled = () => editor.ask("hover", "a.fabris", { position }).then(() => requests.splice(0));
    await editor.open("lib.fabris", "def one 1 ret");
    await editor.open("a.fabris", "use lib def f one ret");
    await editor.change("a.fabris", "use lib def g one ret");
    expect(await settled()).toEqual([]);
    await Promise.all([editor.diagnostics("a.fabris"), editor.change("lib.fabris", "def one 1 1 ret")]);
    expect(await settled()).toEqual(refreshSupport ? ["workspace/inlayHint/refresh"] : []);
  },
);

test("a document that is no file finds the modules that it can, and misses none", async () => {
  const editor = await startEditor({ "lib.fabris": "def one 1 ret" });
  const codes = async (...document) => (await editor.open(...document)).map(({ code }) => code);
  expect(await codes("untitled:1", "use lib one nope", "fabris")).toEqual(["undefined-word"]);
  expect(await codes("untitled:2", "use other two", "fabris")).toEqual([]);
  expect(await codes("file://", "use other two", "fabris")).toEqual([]);
  expect(await codes("untitled:3", ":other #import two", "sabr")).toEqual([]);
  expect(await codes("remote://host/a.fabris", "use lib two nope")).toEqual([]);
  const again = editor.diagnostics("remote://host/a.fabris");
  await editor.open("remote://host/lib.fabris", "def two 2 ret");
  expect(await again).toMatchObject([{ message: expect.stringContaining("`nope` is not defined") }]);
  expect(await codes("a.fabris", "use other")).toHaveLength(1);
});
