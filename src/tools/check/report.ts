// A check's results for readers outside the compiler: as text, and as data that needs no sources.
import { renderDiagnostic } from "../../source/render.ts";
import { locate, type Span } from "../../source/source.ts";
import type { Checked } from "./check.ts";
import type { Finding } from "./finding.ts";

export function renderFinding(finding: Finding, colour = false): string {
  return renderDiagnostic({ ...finding, message: `${finding.message} [${finding.code}]` }, colour);
}

function placeOf(span: Span) {
  const end = locate({ ...span, start: span.end });
  return { file: span.source.name, ...locate(span), endLine: end.line, endColumn: end.column };
}

/** The library's result and the command's JSON. */
export function plainReport({ diagnostics, effects }: Checked) {
  return {
    diagnostics: diagnostics.map((finding) => {
      const { severity, code, message, span, hint, fix, notes = [] } = finding;
      return {
        severity,
        code,
        message,
        ...placeOf(span),
        ...(hint && { hint }),
        notes: notes.map((note) => ({ message: note.message, ...(note.span && placeOf(note.span)) })),
        ...(fix && {
          fix: { title: fix.title, edits: fix.edits.map(({ span, text }) => ({ text, ...placeOf(span) })) },
        }),
        report: renderFinding(finding),
      };
    }),
    effects: effects.map(({ name, effect, span }) => ({ name, effect, ...placeOf(span) })),
  };
}
