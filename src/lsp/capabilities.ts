import {
  type ClientCapabilities,
  CodeActionKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { LANGUAGES } from "../languages/languages.ts";
import { LEGEND } from "./presentation.ts";

/** The protocol allows some forms only to a client that has said that it takes them. */
export function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    completionProvider: {
      triggerCharacters: Object.values(LANGUAGES).flatMap(({ tools }) => tools.indexer.triggers ?? []),
    },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    semanticTokensProvider: { legend: LEGEND, full: true },
    inlayHintProvider: true,
    documentFormattingProvider: true,
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport && {
      codeActionKinds: [CodeActionKind.QuickFix],
    },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
