import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  DocumentHighlightKind,
  type InitializeParams,
  type Location,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { LANGUAGES } from "../languages/languages.ts";
import { VERSION } from "../node/version.ts";
import { Fault } from "../source/diagnostic.ts";
import type { Span } from "../source/source.ts";
import { obtain } from "../tools/service/model.ts";
import { Refusal, referencesAcross, renamable, rename } from "../tools/service/rename.ts";
import type { Analysis } from "../tools/service/service.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import { completionsOf, hoverText, inlayHintsOf, LEGEND, semanticTokensOf, symbolsOf } from "./presentation.ts";
import { quickFixesOf } from "./quick-fixes.ts";
import { identityOf, pathOf, Snapshot } from "./snapshot.ts";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: {
    triggerCharacters: Object.values(LANGUAGES).flatMap(({ tools }) => tools.indexer.triggers ?? []),
  },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  inlayHintProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Long enough to take a burst of changes as one, and too short to be felt. */
const CHECK_DELAY_MS = 10;

interface Request {
  readonly textDocument: { readonly uri: string };
  readonly position?: Position;
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private client?: InitializeParams["capabilities"];
  private folders: string[] = [];
  private latest?: Snapshot;
  /** The documents whose diagnostics are due, the most urgent first. */
  private due: string[] = [];
  /** For each document, the modules that its last check sought. */
  private readonly needs = new Map<string, ReadonlySet<string>>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.client = capabilities;
      this.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      return { capabilities: CAPABILITIES, serverInfo: { name: "fabris", version: VERSION } };
    });
    connection.onInitialized(() => this.watchWorkspace());
    connection.onDidChangeWatchedFiles(() => this.changed());
    documents.onDidChangeContent(({ document }) => this.changed(document.uri));
    documents.onDidSave(() => this.changed());
    documents.onDidClose(({ document }) => {
      void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
      this.needs.delete(document.uri);
      this.changed(document.uri);
    });
    this.answerQuestions();
    this.answerEdits();
    documents.listen(connection);
    connection.listen();
  }

  private watchWorkspace(): void {
    const { connection, client } = this;
    if (client?.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = this.folders.filter((folder) => !removed.some(({ uri }) => uri === folder));
        this.folders = kept.concat(added.map(({ uri }) => uri));
      });
    }
    if (client?.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = Object.values(LANGUAGES)
        .flatMap(({ tools, extensions }) => (tools.indexer.modules ? extensions : []))
        .map((end) => ({
          globPattern: `**/*${end}`,
        }));
      // Without the watchers, a change on the disk is still noticed at the next request.
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
  }

  /** The document is checked again, and then those that use it. With none, any file on the disk may have changed. */
  private changed(uri?: string): void {
    this.latest = undefined;
    const file = uri && identityOf(uri);
    const users = [...this.needs].filter(([, needed]) => !file || needed.has(file)).map(([user]) => user);
    this.due = [...new Set([uri ?? [], this.due, users].flat())];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.checkNext(), CHECK_DELAY_MS);
  }

  /** One at a time, so that requests get their turn in between. */
  private checkNext(): void {
    const document = this.documents.get(this.due.shift() ?? "");
    if (this.due.length > 0) this.timer = setTimeout(() => this.checkNext());
    if (!document) return;
    const { uri, version } = document;
    try {
      const diagnostics = this.answer((analysis, snapshot) => {
        const found = diagnosticsOf(snapshot, analysis);
        this.needs.set(uri, snapshot.modulesSoughtBy(analysis));
        return found;
      })({ textDocument: { uri } });
      void this.connection.sendDiagnostics({ uri, version, diagnostics: diagnostics ?? [] });
    } catch (error) {
      this.connection.console.error(`cannot check ${uri}: ${error}`);
      // Those of an earlier version would now point at the wrong text.
      void this.connection.sendDiagnostics({ uri, version, diagnostics: [] });
    }
  }

  /** Makes a handler that gives null for a document that is not open. */
  private answer<Params extends Request, Result>(
    reply: (analysis: Analysis, snapshot: Snapshot, offset: number, params: Params) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params) => {
      if (!this.latest || this.latest.isStale) this.latest = new Snapshot(this.documents.all());
      const { latest } = this;
      const analysis = latest.analysisAt(params.textDocument.uri);
      if (!analysis) return null;
      try {
        return (
          reply(analysis, latest, params.position ? latest.offsetOf(analysis.source, params.position) : 0, params) ??
          null
        );
      } catch (error) {
        throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
      }
    };
  }

  private programsAround(analysis: Analysis, snapshot: Snapshot): Analysis[] {
    return snapshot.programsAround(
      analysis,
      this.folders.flatMap((uri) => pathOf(uri) ?? []),
    );
  }

  private answerQuestions(): void {
    const { connection } = this;
    connection.onHover(
      this.answer((analysis, snapshot, offset) => {
        const help = analysis.hover(offset);
        const isMarkdown = this.client?.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
        return (
          help && { contents: hoverText(help, analysis.language.name, isMarkdown), range: snapshot.rangeOf(help.span) }
        );
      }),
    );
    connection.onCompletion(
      this.answer((analysis, snapshot, offset, { context }) => {
        const trigger = context?.triggerCharacter;
        if (trigger && !analysis.language.tools.indexer.triggers?.includes(trigger)) return undefined;
        const found = analysis.completions(offset, snapshot.filesBeside(analysis));
        return found && completionsOf(snapshot.rangeOf({ ...found, source: analysis.source }), found);
      }),
    );
    connection.onDefinition(
      this.answer((analysis, snapshot, offset) => locate(snapshot, analysis.definitions(offset))),
    );
    connection.onReferences(
      this.answer((analysis, snapshot, offset, { context }) => {
        const mentions = referencesAcross(this.programsAround(analysis, snapshot), offset);
        const wanted = mentions.filter(({ isDefinition }) => context?.includeDeclaration || !isDefinition);
        return locate(
          snapshot,
          wanted.map(({ span }) => span),
        );
      }),
    );
    connection.onDocumentHighlight(
      this.answer((analysis, snapshot, offset) =>
        analysis
          .references(offset)
          .filter(({ span, entity }) => span.source === analysis.source && entity.kind !== "keyword")
          .map(({ span, isDefinition }) => ({
            range: snapshot.rangeOf(span),
            kind: isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Text,
          })),
      ),
    );
    connection.onDocumentSymbol(this.answer((analysis, snapshot) => symbolsOf(snapshot, analysis.symbols())));
    connection.languages.semanticTokens.on(
      (params) => this.answer((analysis, snapshot) => semanticTokensOf(snapshot, analysis))(params) ?? { data: [] },
    );
    connection.languages.inlayHint.on(
      this.answer((analysis, snapshot, _, { range }) => inlayHintsOf(snapshot, analysis, range)),
    );
  }

  private answerEdits(): void {
    const { connection } = this;
    connection.onPrepareRename(
      this.answer((analysis, snapshot, offset) => {
        const { span, entity } = renamable(analysis, offset);
        return { range: snapshot.rangeOf(span), placeholder: entity.name };
      }),
    );
    connection.onRenameRequest(
      this.answer((analysis, snapshot, offset, { newName }) => {
        const changes = new Map<string, TextEdit[]>();
        for (const { uri, range } of locate(
          snapshot,
          rename(this.programsAround(analysis, snapshot), offset, newName),
        )) {
          obtain(changes, uri, () => []).push({ range, newText: newName });
        }
        return { changes: Object.fromEntries(changes) };
      }),
    );
    connection.onCodeAction(this.answer((analysis, snapshot, _, params) => quickFixesOf(snapshot, analysis, params)));
    connection.onDocumentFormatting(
      this.answer(({ language, source, options }, snapshot) => {
        try {
          const edits = language.tools.format?.(source, options);
          return edits?.map(({ start, end, text }) => ({
            range: snapshot.rangeOf({ source, start, end }),
            newText: text,
          }));
        } catch (error) {
          // The diagnostics already say why, and an error here would pop up at each save.
          if (error instanceof Fault) return undefined;
          throw error;
        }
      }),
    );
  }
}

function locate(snapshot: Snapshot, spans: readonly Span[]): Location[] {
  return spans.flatMap((span) => snapshot.locationOf(span) ?? []);
}

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  new Server(createConnection(input, output)).listen();
}
