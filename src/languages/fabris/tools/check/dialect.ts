import { AUX_UNDERFLOW } from "../../../../bytecode/instructions/aux-stack.ts";
import { quote } from "../../../../source/diagnostic.ts";
import type { Advice } from "../../../../source/fix.ts";
import type { Span } from "../../../../source/source.ts";
import { type Finding, finding } from "../../../../tools/check/finding.ts";
import { Inference } from "../../../../tools/check/kinds/inference.ts";
import { adviseOnOrder } from "../../../../tools/check/kinds/operand-order.ts";
import { isWritten, type Procedure } from "../../../../tools/check/kinds/procedure.ts";
import type { Declaration, Dialect } from "../../../../tools/check/reading.ts";
import { type StackComment, stackCommentAfter } from "../../../../tools/check/stack-comment.ts";
import { Compiler } from "../../compiler.ts";
import { allTokensOf } from "../../hints/written.ts";
import { UNBALANCED_LOOP } from "../../return-stack.ts";
import type { Body, CompilationUnit, Definition } from "../../syntax.ts";
import { adviseOnCounter } from "./counters.ts";
import { findMissingTof } from "./fractions.ts";
import { RecoveringReader } from "./recovery.ts";
import { advisePrint } from "./strings.ts";
import { surplusAdviser } from "./surplus.ts";
import { Translation } from "./translation.ts";
import { findOverwrittenVariables, findRedeclarations } from "./variables.ts";

const HEADER_END = /\s+(?:(?:of\s+)?as|(?:in\s+)?out\s+\S+)/y;

/** It stands after the name, or after the parameters. */
function commentOf({ span, parameters }: Body): StackComment | undefined {
  const last = parameters.at(-1)?.span ?? span;
  HEADER_END.lastIndex = last.end;
  const header: Span = { ...last, end: HEADER_END.test(last.source.text) ? HEADER_END.lastIndex : last.end };
  return stackCommentAfter(span) ?? stackCommentAfter(header);
}

function declarationOf(body: Body): Declaration {
  const { name, span, parameters } = body;
  return {
    name,
    span,
    routineSpan: span,
    parameters: parameters.map((parameter) => parameter.name),
    comment: commentOf(body),
    isBroken: body.items.some((item) => item.kind === "name" && item.meaning?.name === ""),
  };
}

/** A name may be used above its `def`, but there the name of a built-in word still means the built-in. */
function findShadowedUses(bodies: readonly Body[], definitions: readonly Definition[]): Finding[] {
  const shadowing = new Map<string, Span>();
  for (const { kind, name, span } of definitions.toReversed()) {
    if (kind === "defined" || kind === "dynamic") shadowing.set(name, span);
  }
  const findings: Finding[] = [];
  for (const { items } of bodies) {
    for (const item of items) {
      const word = item.kind === "word" ? item.word : item.kind === "name" ? item.meaning : undefined;
      const below = word?.kind === "builtin" ? shadowing.get(word.name) : undefined;
      if (!word || below?.source !== item.span.source || below.start < item.span.start) continue;
      const diagnostic = {
        message: `this is the built-in ${quote(word.name)}, and not the word of that name below`,
        span: item.span,
        hint: "move the definition above this place, or give it another name",
        notes: [{ message: "it is defined here", span: below }],
      };
      findings.push(finding("builtin-before-def", diagnostic));
    }
  }
  return findings;
}

function adviseOnUnderflow(top: Procedure, span: Span, missing: number): Advice | undefined {
  const action = top.actions.find((each) => each.span === span);
  const isPrint = isWritten(action, "print");
  if (isPrint && missing === 1) return advisePrint(action, top.actions[action.at - 1]);
  return adviseOnOrder(top, span, missing) ?? (missing === 1 ? adviseOnCounter(span) : undefined);
}

export const FABRIS: Dialect = {
  read(source, options) {
    // The definitions that `--core` uses have the same effects as the built-in words, but are harder to follow.
    const compiler = new Compiler({ ...options, core: false }, RecoveringReader);
    compiler.add(source);
    const program = compiler.assembler.finish();
    const reader = compiler.reader as RecoveringReader;
    const unit = reader.unit as CompilationUnit;
    const translation = new Translation(unit);
    const inference = new Inference([...translation.procedures.values()]);
    const bodies = [...translation.procedures.keys()];
    // Code that could not be read may store into any variable, and set the base.
    const misuses = reader.findings.some(({ code }) => code === "syntax")
      ? []
      : [
          inference.findings(),
          findRedeclarations(translation),
          findOverwrittenVariables(translation),
          findMissingTof(unit.top, bodies),
        ];
    return {
      findings: [reader.findings, findShadowedUses(bodies, reader.names.since(0)), ...misuses].flat(),
      adviseOnSurplus: surplusAdviser(translation, inference),
      adviseOnUnderflow: ({ span }, missing) =>
        adviseOnUnderflow(translation.procedures.get(unit.top) as Procedure, span, missing),
      declarations: unit.words.map(({ body }) => declarationOf(body)),
      programs: { exact: program, whole: program },
    };
  },
  codeOf: (cause) => (cause === AUX_UNDERFLOW || cause === UNBALANCED_LOOP ? "return-stack" : undefined),
  printsStack: ({ op }) => op.name === "show.stack",
  commentsIn: (source) => allTokensOf(source).flatMap(({ kind, span }) => (kind === "comment" ? span : [])),
  closers: new Set(["ret", "]", "else", "elif", "end", "loop"]),
  onPurpose: "if that is meant, say so after the word's name, as in ( n -- … )",
  pairs: {
    names: /^(?:str|string|text|name|line|word)\d?$/i,
    hint: "a string is two items: its address and its length",
  },
};
