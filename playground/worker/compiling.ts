import type { Program } from "../../src/bytecode/program.ts";
import type { CompileOptions } from "../../src/languages/language.ts";
import { LANGUAGES } from "../../src/languages/languages.ts";
import { memoryModules } from "../../src/languages/memory-modules.ts";
import { HostError } from "../../src/machine/host.ts";
import { Fault } from "../../src/source/diagnostic.ts";
import { renderDiagnostic } from "../../src/source/render.ts";
import type { Source, Span } from "../../src/source/source.ts";
import type { Draft, Text } from "../model/draft.ts";

/** A stretch of the editor's text. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Puts text in the place of a stretch. */
export interface Change extends Range {
  readonly insert: string;
}

export interface FaultReport {
  /** As the command prints it. */
  readonly text: string;
  readonly range?: Range;
}

/** The editor's text has no other line end than `\n`, and it is taken as it is so that offsets agree. */
export function sourceOf({ language, source }: Text): Source {
  return { name: `main${LANGUAGES[language].extensions[0]}`, text: source };
}

export function compileDraft(draft: Draft, echo?: CompileOptions["echo"]): Program {
  const source = sourceOf(draft);
  return LANGUAGES[draft.language].compile(source, { modules: memoryModules(source, {}), echo });
}

/** A place in a built-in module has none. */
export function rangeOf({ source, start, end }: Span, text: Text): Range | undefined {
  return source.name === sourceOf(text).name ? { from: start, to: end } : undefined;
}

/** Throws again whatever is not the program's fault. */
export function reportOf(error: unknown, draft: Draft): FaultReport {
  if (error instanceof HostError) return { text: `error: ${error.message}\n` };
  if (!(error instanceof Fault)) throw error;
  return { text: renderDiagnostic(error.diagnostic), range: rangeOf(error.diagnostic.span, draft) };
}
