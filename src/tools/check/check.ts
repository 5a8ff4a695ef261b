import type { CompileOptions } from "../../languages/language.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source, Span } from "../../source/source.ts";
import { withTexts } from "../service/modules.ts";
import type { Language } from "../toolkit.ts";
import { withoutConsequences } from "./consequences.ts";
import { findErrors } from "./errors.ts";
import { prepare } from "./exploration.ts";
import { type Finding, finding } from "./finding.ts";
import { Places } from "./places.ts";
import type { Dialect } from "./reading.ts";
import { withoutSilenced } from "./silencing.ts";
import { WordEffects } from "./word-effects.ts";

export type { Finding } from "./finding.ts";

export interface WordEffect {
  readonly name: string;
  /** Where the word is named in its definition. */
  readonly span: Span;
  /** Such as `( a b -- x )`, or `dynamic`, or `unknown` if the word has a mistake that hides it. */
  readonly effect: string;
}

export interface Checked {
  /** In the order of the text. Some may lie in modules. */
  readonly diagnostics: Finding[];
  /** Of the words that the source itself defines. */
  readonly effects: WordEffect[];
}

/** Turns a fault that stops the whole check, such as a file that is not text, into a finding. */
export function unlessFault(check: () => Checked): Checked {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { diagnostics: [finding("syntax", error.diagnostic)], effects: [] };
  }
}

/** Sorts by place, the main source first, and drops the duplicates that macros and copies of a word give. */
function inOrder(findings: readonly Finding[], main: Source): Finding[] {
  const ranks = new Map([[main, 0]]);
  const errors = new Places();
  const distinct = new Map<string, Finding>();
  for (const each of findings) {
    const { span, code, severity } = each;
    if (!ranks.has(span.source)) ranks.set(span.source, ranks.size);
    if (severity === "error") errors.add(span);
    const key = `${ranks.get(span.source)} ${span.start} ${code}`;
    if (!distinct.has(key) && !(code === "latent-fault" && errors.has(span))) distinct.set(key, each);
  }
  const rankOf = ({ span }: Finding): number => ranks.get(span.source) as number;
  return [...distinct.values()].sort((a, b) => rankOf(a) - rankOf(b) || a.span.start - b.span.start);
}

function examine(dialect: Dialect, source: Source, options: CompileOptions): Checked {
  const reading = dialect.read(source, options);
  const { declarations, guarded, programs } = reading;
  const reread = (mended: Source): readonly Finding[] =>
    unlessFault(() => {
      const { findings } = dialect.read(
        mended,
        withTexts(options, (file) => (file === source ? mended : file)),
      );
      return { diagnostics: [...findings], effects: [] };
    }).diagnostics;
  const report = (inferred: readonly Finding[]): Finding[] => {
    const findings = [...withoutConsequences(reading.findings, source, reread), ...inferred];
    return inOrder(
      withoutSilenced(findings, source, (file) => dialect.commentsIn?.(file, options) ?? []),
      source,
    );
  };
  if (!programs) return { diagnostics: report([]), effects: [] };
  const exact = prepare(programs.exact, dialect);
  const wordEffects = new WordEffects(
    programs.whole === programs.exact ? exact : prepare(programs.whole, dialect),
    reading,
    dialect,
  );
  const inferred = [...findErrors(exact, wordEffects, dialect, reading), ...wordEffects.warnings()].filter(
    ({ code, span }) => !(code.endsWith("-fault") && guarded?.has(span)),
  );
  return {
    diagnostics: report(inferred),
    effects: declarations
      .filter(({ span }) => span.source === source)
      .map((declaration) => ({
        name: declaration.name,
        span: declaration.span,
        effect: wordEffects.effectOf(declaration),
      })),
  };
}

/** Checks a program without running it. Whatever is wrong with it is a finding, and is never thrown. */
export function checkSource(language: Language, source: Source, options: CompileOptions): Checked {
  return unlessFault(() => examine(language.tools.dialect, source, { ...options, echo: undefined }));
}
