import { type ClientCapabilities, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pathOf, Snapshot } from "./snapshot.ts";

/** What the editor has told the server. */
export class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  client: ClientCapabilities = {};
  folderUris: readonly string[] = [];
  private latest?: Snapshot;

  get snapshot(): Snapshot {
    if (!this.latest || this.latest.isStale) {
      this.latest = new Snapshot(
        this.documents.all(),
        this.folderUris.flatMap((uri) => pathOf(uri) ?? []),
      );
    }
    return this.latest;
  }

  /** For when a document or a folder has changed. */
  forgetSnapshot(): void {
    this.latest = undefined;
  }
}
