import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { binOf, folderWith } from "../command.ts";

/** The built server, which has been told nothing yet. It runs until the test ends. */
export function startServer(folder = folderWith(), bin = binOf("fabris")) {
  const server = spawn(process.execPath, [bin, "lsp", "--stdio"], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(server, "exit").then(([status]) => status);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  connection.listen();
  return { server, connection, exit };
}

/** Starts the server in a folder with these files, and talks to it as an editor does. */
export async function startEditor(files = {}, capabilities = {}, bin = undefined) {
  const folder = folderWith(files);
  const { server, connection, exit } = startServer(folder, bin);
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );

  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const hello = await connection.sendRequest("initialize", { processId: null, rootUri: uriOf(""), capabilities });
  await connection.sendNotification("initialized", {});
  let version = 0;
  const diagnostics = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  /** Gives the diagnostics that follow. */
  const tell = (what, name, document, more) => {
    const textDocument = { uri: uriOf(name), version: ++version, ...document };
    connection.sendNotification(`textDocument/${what}`, { textDocument, ...more });
    return diagnostics(name);
  };
  return {
    folder,
    server,
    connection,
    exit,
    capabilities: hello.capabilities,
    uriOf,
    diagnostics,
    open: (name, text, languageId = "") => tell("didOpen", name, { text, languageId }),
    change: (name, text, range) => tell("didChange", name, {}, { contentChanges: [{ text, range }] }),
    close: (name) => tell("didClose", name),
    ask: (what, name, params) =>
      connection.sendRequest(`textDocument/${what}`, { textDocument: { uri: uriOf(name) }, ...params }),
  };
}
