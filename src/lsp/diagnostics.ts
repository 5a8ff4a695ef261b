import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import type { Note } from "../source/diagnostic.ts";
import { describePlace, type Source, type Span } from "../source/source.ts";
import type { Finding } from "../tools/check/check.ts";
import type { Analysis } from "../tools/service/service.ts";
import type { Snapshot } from "./snapshot.ts";

/** Where the file names the module through which the other file comes in. */
function wayInto({ mentions, source }: Analysis, file: Source): Span {
  let way: Span = { source, start: 0, end: 0 };
  for (const { span, entity } of mentions) {
    if (entity.file && span.source === source) way = span;
    if (entity.file === file) break;
  }
  return way;
}

export function diagnosticOf(
  snapshot: Snapshot,
  { severity, code, message, span, hint, notes = [] }: Finding,
): Diagnostic {
  const located = notes.map((note) => ({
    message: note.message,
    location: note.span && snapshot.locationOf(note.span),
  }));
  const loose = located.filter(({ location }) => !location).map((note) => `note: ${note.message}`);
  return {
    range: snapshot.rangeOf(span),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "fabris",
    message: [message, ...loose, ...(hint ? [`hint: ${hint}`] : [])].join("\n"),
    tags: code === "unreachable-code" ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: located.flatMap(({ message, location }) => (location ? [{ message, location }] : [])),
  };
}

/** An error in a module is shown where the module is used. Its warnings wait until it is opened itself. */
export function diagnosticsOf(snapshot: Snapshot, analysis: Analysis): Diagnostic[] {
  const shown = new Set<Source>();
  return analysis.diagnostics().flatMap((finding) => {
    const { span, message, severity } = finding;
    // The server cannot list what lies beside such a document, so the module may well be there.
    if (finding.reason === "missing-module" && !snapshot.isFile(span.source)) return [];
    if (span.source === analysis.source) return [diagnosticOf(snapshot, finding)];
    if (severity !== "error" || shown.has(span.source)) return [];
    shown.add(span.source);
    const notes: Note[] = [{ message, span }, ...(finding.notes ?? [])];
    const place = wayInto(analysis, span.source);
    return [diagnosticOf(snapshot, { ...finding, span: place, message: `${describePlace(span)}: ${message}`, notes })];
  });
}
