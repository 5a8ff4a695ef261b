import {
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { LANGUAGES } from "../languages/languages.ts";
import { VERSION } from "../node/version.ts";
import { capabilitiesFor } from "./capabilities.ts";
import { CheckQueue } from "./checking.ts";
import { lifecycle } from "./lifecycle.ts";
import { answerEdits, answerQuestions } from "./requests.ts";
import { Workspace } from "./workspace.ts";

function watchFolders(connection: Connection, workspace: Workspace, checks: CheckQueue): void {
  const client = workspace.client.workspace;
  if (client?.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.folderUris.filter((folder) => !removed.some(({ uri }) => uri === folder));
      workspace.folderUris = kept.concat(added.map(({ uri }) => uri));
      checks.changed();
    });
  }
  if (client?.didChangeWatchedFiles?.dynamicRegistration) {
    const withModules = Object.values(LANGUAGES).filter(({ tools }) => tools.indexer.modules);
    const watchers = withModules.flatMap(({ extensions }) => extensions.map((end) => ({ globPattern: `**/*${end}` })));
    // Without the watchers, a change on the disk is still noticed at the next request.
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  }
}

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const writer = new StreamMessageWriter(output);
  // The library takes a stream with a writer, though its types do not say so. Given a stream, it ends when that does.
  const connection = createConnection(input, writer as unknown as NodeJS.WritableStream, {
    messageStrategy: lifecycle(writer),
  });
  const workspace = new Workspace();
  const checks = new CheckQueue(connection, workspace);
  const { documents } = workspace;
  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    workspace.client = capabilities;
    workspace.folderUris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: "fabris", version: VERSION } };
  });
  connection.onInitialized(() => watchFolders(connection, workspace, checks));
  connection.onShutdown(() => checks.stop());
  connection.onDidChangeWatchedFiles(() => checks.changed());
  documents.onDidChangeContent(({ document }) => checks.changed(document.uri));
  documents.onDidSave(() => checks.changed());
  documents.onDidClose(({ document }) => checks.closed(document.uri));
  answerQuestions(connection, workspace);
  answerEdits(connection, workspace);
  documents.listen(connection);
  connection.listen();
}
