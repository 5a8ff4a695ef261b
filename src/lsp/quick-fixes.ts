import { type CodeAction, CodeActionKind, type CodeActionParams } from "vscode-languageserver";
import type { Analysis } from "../tools/service/service.ts";
import { diagnosticOf } from "./diagnostics.ts";
import type { Snapshot } from "./snapshot.ts";

/** The fixes of the findings that touch the range. */
export function quickFixesOf(
  snapshot: Snapshot,
  analysis: Analysis,
  { textDocument, range, context }: CodeActionParams,
): CodeAction[] {
  const kind = CodeActionKind.QuickFix;
  if (context.only && !context.only.includes(kind)) return [];
  const { source } = analysis;
  const [from, to] = [range.start, range.end].map((position) => snapshot.offsetOf(source, position));
  return analysis.diagnostics().flatMap((finding) => {
    const { span, fix } = finding;
    if (!fix || span.source !== source || span.end < from || span.start > to) return [];
    const edits = fix.edits.map((edit) => ({ range: snapshot.rangeOf(edit.span), newText: edit.text }));
    return {
      title: fix.title,
      kind,
      isPreferred: true,
      diagnostics: [diagnosticOf(snapshot, finding)],
      edit: { changes: { [textDocument.uri]: edits } },
    };
  });
}
