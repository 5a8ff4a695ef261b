import { LANGUAGES } from "../../src/languages/languages.ts";
import { memoryModules } from "../../src/languages/memory-modules.ts";
import type { Fix } from "../../src/source/fix.ts";
import { type Analysis, analyse } from "../../src/tools/service/service.ts";
import type { Text } from "../model/draft.ts";
import { type Change, type Range, rangeOf, sourceOf } from "./compiling.ts";

interface Question {
  readonly text: Text;
  readonly offset: number;
}

export interface QuickFix {
  readonly title: string;
  readonly changes: readonly Change[];
}

export interface Remark extends Range {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint?: string;
  readonly fix?: QuickFix;
}

export interface Review {
  readonly remarks: readonly Remark[];
  /** Each goes after the name of a word that is being defined. */
  readonly effects: readonly { readonly offset: number; readonly effect: string }[];
}

let latest: Analysis | undefined;

export function analysisOf(text: Text): Analysis {
  if (latest?.language.name !== text.language || latest.source.text !== text.source) {
    const source = sourceOf(text);
    latest = analyse(LANGUAGES[text.language], source, { modules: memoryModules(source, {}) });
  }
  return latest;
}

function quickFix({ title, edits }: Fix): QuickFix {
  return { title, changes: edits.map(({ span, text }) => ({ from: span.start, to: span.end, insert: text })) };
}

export function review(text: Text): Review {
  const analysis = analysisOf(text);
  const remarks = analysis.diagnostics().map(({ span, severity, message, hint, fix }) => {
    const range = rangeOf(span, text);
    if (range) return { ...range, severity, message, hint, fix: fix && quickFix(fix) };
    return { from: 0, to: 0, severity, message: `${span.source.name}: ${message}`, hint };
  });
  const bare = analysis.effects().filter(({ hasComment }) => !hasComment);
  return { remarks, effects: bare.map(({ span, effect }) => ({ offset: span.end, effect })) };
}

export function hover({ text, offset }: Question) {
  const found = analysisOf(text).hover(offset);
  if (!found) return undefined;
  const { span, ...help } = found;
  return { help, from: span.start, to: span.end };
}

export function classify({ text, range }: { readonly text: Text; readonly range: Range }) {
  const tokens = analysisOf(text).tokens();
  return tokens.filter(({ start, end }) => end > range.from && start < range.to);
}

export function complete({ text, offset }: Question) {
  return analysisOf(text).completions(offset);
}
