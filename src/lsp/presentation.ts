// The service's answers in the protocol's terms.
import {
  type ClientCapabilities,
  CompletionItemKind,
  type CompletionList,
  type DocumentSymbol,
  type InlayHint,
  InlayHintKind,
  type MarkupContent,
  type Range,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import { lineAround } from "../source/source.ts";
import type * as Service from "../tools/service/service.ts";
import type { Snapshot } from "./snapshot.ts";

type Looks = readonly [tokenType?: string, completion?: CompletionItemKind, symbol?: SymbolKind];

const LOOKS: Readonly<Record<Service.TokenKind, Looks>> = {
  keyword: ["keyword", CompletionItemKind.Keyword],
  word: ["function", CompletionItemKind.Function, SymbolKind.Function],
  macro: ["macro", CompletionItemKind.Function, SymbolKind.Function],
  variable: ["variable", CompletionItemKind.Variable, SymbolKind.Variable],
  parameter: ["parameter", CompletionItemKind.Variable, SymbolKind.Variable],
  struct: ["struct", CompletionItemKind.Struct, SymbolKind.Struct],
  enum: ["enum", CompletionItemKind.Enum, SymbolKind.Enum],
  member: ["property", CompletionItemKind.Field, SymbolKind.Field],
  module: ["namespace", CompletionItemKind.Module],
  comment: ["comment"],
  string: ["string"],
  number: ["number"],
  punctuation: [],
  unknown: [],
};

export const LEGEND = {
  tokenTypes: Object.values(LOOKS).flatMap(([type]) => type ?? []),
  tokenModifiers: ["definition", "defaultLibrary"],
};

/** A token that spans lines is sent as one for each, which every editor can take. */
export function semanticTokensOf(snapshot: Snapshot, analysis: Service.Analysis): SemanticTokens {
  const { source } = analysis;
  const builder = new SemanticTokensBuilder();
  for (const { start, end, kind, isDefinition, isBuiltin } of analysis.tokens()) {
    const [type] = LOOKS[kind];
    if (!type) continue;
    const modifiers = (isDefinition ? 1 : 0) | (isBuiltin && kind !== "keyword" ? 2 : 0);
    for (let at = start; at < end; at = lineAround(source, at).end + 1) {
      const { line, character } = snapshot.positionOf(source, at);
      const length = Math.min(end, lineAround(source, at).end) - at;
      if (length > 0) builder.push(line, character, length, LEGEND.tokenTypes.indexOf(type), modifiers);
    }
  }
  return { data: builder.build().data };
}

function showEffect(effect: string): string {
  return effect.includes("--") ? `( ${effect} )` : effect;
}

/** Only a built-in's description is Markdown. What users write stays text. */
export function hoverText(help: Service.Help, language: string, isMarkdown: boolean): MarkupContent {
  const { name, kind, isBuiltin, isLocal, effect, description } = help;
  const head = effect ? `${name} ${showEffect(effect)}` : name;
  const what = isBuiltin && kind !== "keyword" ? `built-in ${kind}` : isLocal ? "local" : kind;
  if (!isMarkdown) return { kind: "plaintext", value: [head, what, description ?? []].flat().join("\n") };
  const fence = "`".repeat((head.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  const prose = isBuiltin ? description : description?.replace(/[!#&(*:<@[-`|~]/g, "\\$&");
  return { kind: "markdown", value: `${fence}${language}\n${head}\n${fence}\n*${what}*${prose ? `\n\n${prose}` : ""}` };
}

export function completionsOf(
  range: Range,
  { items }: Service.Completions,
  client: ClientCapabilities,
): CompletionList {
  const hasStructs = client.textDocument?.completion?.completionItemKind?.valueSet !== undefined;
  return {
    isIncomplete: false,
    items: items.map(({ name, kind, isBuiltin, effect, description }) => ({
      label: name,
      kind: kind === "struct" && !hasStructs ? CompletionItemKind.Class : LOOKS[kind][1],
      detail: effect && showEffect(effect),
      documentation: description,
      sortText: `${isBuiltin ? 1 : 0}${name}`,
      textEdit: { range, newText: name },
    })),
  };
}

/** A tree, or a flat list if the client lacks trees. A client that lists no symbol kinds lacks `Struct`. */
export function symbolsOf(
  snapshot: Snapshot,
  symbols: readonly Service.DocumentSymbol[],
  client: ClientCapabilities,
): DocumentSymbol[] | SymbolInformation[] {
  const { hierarchicalDocumentSymbolSupport, symbolKind } = client.textDocument?.documentSymbol ?? {};
  const kindOf = (kind: Service.EntityKind): SymbolKind =>
    kind === "struct" && !symbolKind?.valueSet ? SymbolKind.Class : (LOOKS[kind][2] ?? SymbolKind.Variable);
  const tree = ({ name, kind, span, extent, children }: Service.DocumentSymbol): DocumentSymbol => ({
    name,
    kind: kindOf(kind),
    range: snapshot.rangeOf(extent),
    selectionRange: snapshot.rangeOf(span),
    children: children.map(tree),
  });
  const flat = (
    { name, kind, extent, children }: Service.DocumentSymbol,
    containerName?: string,
  ): SymbolInformation[] => [
    {
      name,
      kind: kindOf(kind),
      location: { uri: snapshot.uriOf(extent.source), range: snapshot.rangeOf(extent) },
      containerName,
    },
    ...children.flatMap((child) => flat(child, name)),
  ];
  return hierarchicalDocumentSymbolSupport ? symbols.map(tree) : symbols.flatMap((symbol) => flat(symbol));
}

/** A word that has a stack comment needs no hint. */
export function inlayHintsOf(snapshot: Snapshot, analysis: Service.Analysis, range: Range): InlayHint[] {
  const { source } = analysis;
  const [from, to] = [range.start, range.end].map((position) => snapshot.offsetOf(source, position));
  return analysis
    .effects()
    .filter(({ span, hasComment }) => !hasComment && from <= span.end && span.end <= to)
    .map(({ span, effect }) => ({
      position: snapshot.positionOf(source, span.end),
      label: showEffect(effect),
      kind: InlayHintKind.Type,
      paddingLeft: true,
    }));
}
