// The checker takes whole programs. So a session's entries are joined into the file that would have done the same.
import type { CompileOptions } from "../../languages/language.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import { lastAtMost, type Source, type Span } from "../../source/source.ts";
import { checkSource } from "../check/check.ts";
import type { Finding, FindingCode } from "../check/finding.ts";
import type { Language } from "../toolkit.ts";

/** The compiler has accepted each entry, so these findings can only be caused by joining the entries. */
const NO_MISTAKE_HERE: readonly FindingCode[] = ["syntax", "undefined-word"];

export class Transcript {
  private readonly entries: { readonly source: Source; readonly start: number }[] = [];
  private text = "";

  constructor(
    private readonly language: Language,
    private readonly options: CompileOptions,
  ) {}

  add(source: Source): void {
    this.entries.push({ source, start: this.text.length });
    this.text += `${source.text.replace(/^#!.*/, (line) => " ".repeat(line.length))}\n`;
  }

  /**
   * What the checker finds in the last entry. That has been accepted, so each is a warning. The words of its top level,
   * which start at those offsets, have run already, and on a stack that the text alone does not tell.
   */
  checkLast(topLevel: ReadonlySet<number>): Diagnostic[] {
    const whole: Source = { name: "<session>", text: this.text };
    const { start } = this.entries[this.entries.length - 1];
    const isNews = ({ code, span }: Finding): boolean =>
      span.source === whole &&
      span.start >= start &&
      !topLevel.has(span.start - start) &&
      !NO_MISTAKE_HERE.includes(code);
    const inEntry = (span: Span): Span => (span.source === whole ? this.inEntry(span) : span);
    return checkSource(this.language, whole, this.optionsFor(whole))
      .diagnostics.filter(isNews)
      .map(({ message, span, hint, notes }) => ({
        severity: "warning",
        message,
        span: inEntry(span),
        hint,
        notes: notes?.map((note) => ({ ...note, span: note.span && inEntry(note.span) })),
      }));
  }

  private inEntry(span: Span): Span {
    const { source, start } = this.entries[lastAtMost(this.entries, span.start, (entry) => entry.start)];
    return { source, start: span.start - start, end: Math.min(span.end - start, source.text.length) };
  }

  /** A loaded file finds its modules beside itself, wherever that is. */
  private optionsFor(whole: Source): CompileOptions {
    const { modules } = this.options;
    if (!modules) return this.options;
    const beside = (path: string, from: Source): Source | undefined => {
      const homes = from === whole ? this.entries.map(({ source }) => source) : [from];
      return homes.reduceRight<Source | undefined>((found, home) => found ?? modules.beside(path, home), undefined);
    };
    return { ...this.options, modules: { beside, onSearchPath: (path) => modules.onSearchPath(path) } };
  }
}
