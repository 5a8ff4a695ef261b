// Hints for run-time faults that come from reading a program in another dialect than its author's.
import type { Program } from "../../bytecode/program.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/source.ts";
import { possibleModes } from "./analysis/prepass.ts";
import { KEEP_MODES } from "./glossary.ts";
import { settingsOf } from "./protocol.ts";
import { scan, type Token } from "./scanner.ts";

/** Whether a comparison comes before that place, in the same function or top level. */
function followsComparison(tokens: readonly Token[], place: Span): boolean {
  let atTop = false;
  /** Undefined at the top level. */
  let inFunction: boolean | undefined;
  for (const { kind, start } of tokens) {
    if (start >= place.start) break;
    if (kind === "{" || kind === "}") inFunction = kind === "{" ? false : undefined;
    if (kind !== "<" && kind !== "=" && kind !== ">") continue;
    if (inFunction === undefined) atTop = true;
    else inFunction = true;
  }
  return inFunction ?? atTop;
}

function keepHint({ message, span, notes = [] }: Diagnostic, program: Program): string | undefined {
  if (!message.startsWith("stack underflow")) return undefined;
  const { backtick, keep } = settingsOf(program);
  const tokens = [...scan(span.source, backtick, true)];
  if (keep || possibleModes(tokens) & KEEP_MODES) return undefined;
  const places = [span, ...notes.flatMap((note) => (note.span?.source === span.source ? [note.span] : []))];
  if (!places.some((place) => followsComparison(tokens, place))) return undefined;
  return "a comparison takes both of its cells; if the program expects the first to stay, run it with --keep";
}

/** For an extension call that looks like a character literal. */
function backtickHint(span: Span): string | undefined {
  if (textOf(span) !== "`" || !/[a-z]/i.test(span.source.text.charAt(span.end))) return undefined;
  return "here backtick calls an extension; for a character literal, run with --backtick=char or add a `2'`";
}

export function dialectHint(diagnostic: Diagnostic, program: Program): string | undefined {
  return backtickHint(diagnostic.span) ?? keepHint(diagnostic, program);
}
