import type { Connection, Diagnostic } from "vscode-languageserver";
import { diagnosticsOf } from "./diagnostics.ts";
import { identityOf } from "./snapshot.ts";
import type { Workspace } from "./workspace.ts";

/** Long enough to take a burst of changes as one, and too short to be felt. */
const CHECK_DELAY_MS = 10;

/** Keeps the editor's diagnostics and hints up to date with the documents and their modules. */
export class CheckQueue {
  /** The documents whose diagnostics are due, the most urgent first. */
  private due: string[] = [];
  /** For each document, the modules that its last check sought. */
  private readonly needs = new Map<string, ReadonlySet<string>>();
  private hasModuleChanged = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {}

  /** The document is checked again, and then those that use it. With none, any file on the disk may have changed. */
  changed(uri?: string): void {
    this.workspace.forgetSnapshot();
    const file = uri && identityOf(uri);
    const users = [...this.needs]
      .filter(([, needed]) => (file ? needed.has(file) : needed.size > 0))
      .map(([user]) => user);
    this.hasModuleChanged ||= users.length > 0;
    this.due = [...new Set([uri ?? [], this.due, users].flat())];
    this.stop();
    this.timer = setTimeout(() => this.checkNext(), CHECK_DELAY_MS);
  }

  closed(uri: string): void {
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.needs.delete(uri);
    this.changed(uri);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  /** One at a time, so that requests get their turn in between. */
  private checkNext(): void {
    const document = this.workspace.documents.get(this.due.shift() ?? "");
    if (document) {
      const { uri, version } = document;
      void this.connection.sendDiagnostics({ uri, version, diagnostics: this.check(uri) });
    }
    if (this.due.length > 0) this.timer = setTimeout(() => this.checkNext());
    else if (this.hasModuleChanged) this.refreshViews();
  }

  private check(uri: string): Diagnostic[] {
    try {
      const { snapshot } = this.workspace;
      const analysis = snapshot.analysisAt(uri);
      if (!analysis) return [];
      const found = diagnosticsOf(snapshot, analysis);
      this.needs.set(uri, snapshot.modulesSoughtBy(analysis));
      return found;
    } catch (error) {
      this.connection.console.error(`cannot check ${uri}: ${error}`);
      // Those of an earlier version would now point at the wrong text.
      return [];
    }
  }

  /** An editor asks again by itself only for the document that was edited. Its refusal changes nothing here. */
  private refreshViews(): void {
    this.hasModuleChanged = false;
    for (const view of ["inlayHint", "semanticTokens"] as const) {
      if (!this.workspace.client.workspace?.[view]?.refreshSupport) continue;
      this.connection.sendRequest(`workspace/${view}/refresh`).catch(() => {});
    }
  }
}
