// One mistake can cause many errors: each word of a comment in another language's style is a name with no definition.
import { applyEdits, type Edit, shifted } from "../../source/fix.ts";
import type { Source } from "../../source/source.ts";
import type { Finding } from "./finding.ts";

function overlap(a: Edit, b: Edit): boolean {
  return a.span.start < b.span.end && b.span.start < a.span.end;
}

/** Leaves out the compiler's errors that go away with the fixes of others. `reread` gives those of another text. */
export function withoutConsequences(
  findings: readonly Finding[],
  source: Source,
  reread: (mended: Source) => readonly Finding[],
): readonly Finding[] {
  const errors = findings.filter(({ severity, span }) => severity === "error" && span.source === source);
  const edits: Edit[] = [];
  const others = new Set<Finding>();
  for (const error of errors.toSorted((a, b) => a.span.start - b.span.start)) {
    const own = error.fix?.edits ?? [];
    if (own.length === 0 || own.some((edit) => edits.some((other) => overlap(edit, other)))) others.add(error);
    else edits.push(...own);
  }
  if (edits.length === 0 || others.size === 0) return findings;
  edits.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  const mended = { ...source, text: applyEdits(source.text, edits) };
  const remaining = new Set(reread(mended).flatMap(({ span }) => (span.source === mended ? [span.start] : [])));
  const isReplaced = ({ span }: Finding): boolean => edits.some((edit) => overlap(edit, { span, text: "" }));
  return findings.filter(
    (each) => !others.has(each) || (!isReplaced(each) && remaining.has(shifted(each.span.start, edits))),
  );
}
