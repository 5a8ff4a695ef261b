import {
  type Connection,
  DocumentHighlightKind,
  type Location,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextEdit,
} from "vscode-languageserver";
import { Fault } from "../source/diagnostic.ts";
import type { Span } from "../source/source.ts";
import { obtain } from "../tools/service/model.ts";
import { Refusal, referencesAcross, renamable, rename } from "../tools/service/rename.ts";
import type { Analysis } from "../tools/service/service.ts";
import { completionsOf, hoverText, inlayHintsOf, semanticTokensOf, symbolsOf } from "./presentation.ts";
import { quickFixesOf } from "./quick-fixes.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Workspace } from "./workspace.ts";

interface Request {
  readonly textDocument: { readonly uri: string };
  readonly position?: Position;
}

/** Makes a handler that gives null for a document that is not open. */
function answer<Params extends Request, Result>(
  workspace: Workspace,
  reply: (analysis: Analysis, snapshot: Snapshot, offset: number, params: Params) => Result | undefined,
): (params: Params) => Result | null {
  return (params) => {
    const { snapshot } = workspace;
    const analysis = snapshot.analysisAt(params.textDocument.uri);
    if (!analysis) return null;
    const offset = params.position ? snapshot.offsetOf(analysis.source, params.position) : 0;
    try {
      return reply(analysis, snapshot, offset, params) ?? null;
    } catch (error) {
      throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
    }
  };
}

function locate(snapshot: Snapshot, spans: readonly Span[]): Location[] {
  return spans.flatMap((span) => snapshot.locationOf(span) ?? []);
}

export function answerQuestions(connection: Connection, workspace: Workspace): void {
  connection.onHover(
    answer(workspace, (analysis, snapshot, offset) => {
      const help = analysis.hover(offset);
      const isMarkdown = workspace.client.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
      return (
        help && { contents: hoverText(help, analysis.language.name, isMarkdown), range: snapshot.rangeOf(help.span) }
      );
    }),
  );
  connection.onCompletion(
    answer(workspace, (analysis, snapshot, offset, { context }) => {
      const trigger = context?.triggerCharacter;
      if (trigger && !analysis.language.tools.indexer.triggers?.includes(trigger)) return undefined;
      const found = analysis.completions(offset, snapshot.filesBeside(analysis));
      return found && completionsOf(snapshot.rangeOf({ ...found, source: analysis.source }), found, workspace.client);
    }),
  );
  connection.onDefinition(
    answer(workspace, (analysis, snapshot, offset) => locate(snapshot, analysis.definitions(offset))),
  );
  connection.onReferences(
    answer(workspace, (analysis, snapshot, offset, { context }) => {
      const mentions = referencesAcross(snapshot.programsAround(analysis), offset);
      const wanted = mentions.filter(({ isDefinition }) => context?.includeDeclaration || !isDefinition);
      return locate(
        snapshot,
        wanted.map(({ span }) => span),
      );
    }),
  );
  connection.onDocumentHighlight(
    answer(workspace, (analysis, snapshot, offset) =>
      analysis
        .references(offset)
        .filter(({ span, entity }) => span.source === analysis.source && entity.kind !== "keyword")
        .map(({ span, isDefinition }) => ({
          range: snapshot.rangeOf(span),
          kind: isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Text,
        })),
    ),
  );
  connection.onDocumentSymbol(
    answer(workspace, (analysis, snapshot) => symbolsOf(snapshot, analysis.symbols(), workspace.client)),
  );
  connection.languages.semanticTokens.on(
    (params) => answer(workspace, (analysis, snapshot) => semanticTokensOf(snapshot, analysis))(params) ?? { data: [] },
  );
  connection.languages.inlayHint.on(
    answer(workspace, (analysis, snapshot, _, { range }) => inlayHintsOf(snapshot, analysis, range)),
  );
}

export function answerEdits(connection: Connection, workspace: Workspace): void {
  connection.onPrepareRename(
    answer(workspace, (analysis, snapshot, offset) => {
      const { span, entity } = renamable(analysis, offset);
      return { range: snapshot.rangeOf(span), placeholder: entity.name };
    }),
  );
  connection.onRenameRequest(
    answer(workspace, (analysis, snapshot, offset, { newName }) => {
      const changes = new Map<string, TextEdit[]>();
      for (const { uri, range } of locate(snapshot, rename(snapshot.programsAround(analysis), offset, newName))) {
        obtain(changes, uri, () => []).push({ range, newText: newName });
      }
      return { changes: Object.fromEntries(changes) };
    }),
  );
  connection.onCodeAction(
    answer(workspace, (analysis, snapshot, _, params) => quickFixesOf(snapshot, analysis, params)),
  );
  connection.onDocumentFormatting(
    answer(workspace, ({ language, source, options }, snapshot) => {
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
