import { Fault } from "../../../../source/diagnostic.ts";
import type { Span } from "../../../../source/source.ts";
import { type Finding, finding, MOST_MISTAKES } from "../../../../tools/check/finding.ts";
import { Inference } from "../../../../tools/check/kinds/inference.ts";
import { adviseOnOrder } from "../../../../tools/check/kinds/operand-order.ts";
import { Places } from "../../../../tools/check/places.ts";
import type { Declaration, Dialect } from "../../../../tools/check/reading.ts";
import { stackCommentAfter } from "../../../../tools/check/stack-comment.ts";
import { generate } from "../../generating/program.ts";
import { Parser } from "../../reading/parser.ts";
import { preprocess } from "../../reading/preprocessor.ts";
import { type Token, tokenize, wholeOf } from "../../reading/tokens.ts";
import { fold } from "../../resolving/folding.ts";
import { Resolution } from "../../resolving/resolution.ts";
import type { Body, Name, Syntax } from "../../syntax.ts";
import type { Word } from "../../words/word.ts";
import { Sharing } from "./sharing.ts";
import { Translation } from "./translation.ts";

/** Stands for a token that means nothing. It may do anything to the stack. */
const UNKNOWN = "unknown";

class RecoveringParser extends Parser {
  readonly findings: Finding[] = [];
  /** Once a keyword is out of place, the blocks after it cannot be trusted. Names still can. */
  private isMisshapen = false;

  recover(): Syntax | undefined {
    try {
      const syntax = this.run();
      return this.isMisshapen ? undefined : syntax;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!this.isMisshapen) this.findings.push(finding("syntax", error.diagnostic));
      return undefined;
    }
  }

  protected override read(token: Token, word?: Word): void {
    try {
      super.read(token, word);
    } catch (error) {
      if (!(error instanceof Fault) || this.findings.length >= MOST_MISTAKES) throw error;
      const code = error.diagnostic.reason === "undefined" ? "undefined-word" : "syntax";
      if (!word || !this.isMisshapen) this.findings.push(finding(code, error.diagnostic));
      if (word) this.isMisshapen = true;
      else this.blocks.add({ kind: "stack-service", token, service: UNKNOWN });
    }
  }
}

/** The `$name` before each `func` and `macro`. */
function nameSpans({ bodies }: Syntax): Map<Body, Span> {
  const spans = new Map<Body, Span>();
  for (const { nodes } of bodies) {
    for (const [at, node] of nodes.entries()) {
      if (node.kind === "define" && nodes[at - 1]?.kind === "id") spans.set(node.body, nodes[at - 1].token);
    }
  }
  return spans;
}

/** `$r addr not if … $r ref end` binds a name unless it is bound. The analysis does not know that no address is 0. */
function guardedAliases({ bodies }: Syntax): Places {
  const tested = new Set<Name | undefined>();
  for (const { nodes } of bodies) for (const node of nodes) if (node.kind === "addr") tested.add(node.name);
  const places = new Places();
  for (const { nodes } of tested.size > 0 ? bodies : []) {
    for (const node of nodes) if (node.kind === "ref" && tested.has(node.name)) places.add(node.token);
  }
  return places;
}

function declarationOf({ name, token, nodes }: Body, span: Span): Declaration {
  return {
    name: name?.text ?? token.text,
    span,
    routineSpan: token,
    comment: stackCommentAfter(token) ?? stackCommentAfter(span),
    isBroken: nodes.some((node) => node.kind === "stack-service" && node.service === UNKNOWN),
  };
}

export const SABR: Dialect = {
  read(source, options) {
    const parser = new RecoveringParser(source, preprocess(source, options), options.words ?? new Map());
    const syntax = parser.recover();
    const { findings } = parser;
    if (!syntax) return { findings, declarations: [] };
    const spans = nameSpans(syntax);
    const translation = new Translation(syntax);
    const procedures = [...translation.procedures.values()];
    const inference = new Inference(procedures);
    fold(syntax);
    const resolution = new Resolution(syntax, false);
    const exact = generate(resolution);
    // A func that is never called gets its code only when compiled as one that the host may call.
    const isAllCalled = resolution.scopes.every(({ body, last }, at) => at === 0 || last >= 0 || body.token.isLibrary);
    const whole = isAllCalled ? exact : generate(new Resolution(syntax, true));
    const compiled = new Set(exact.routines.map(({ span }) => span));
    const words = [...spans].filter(([{ token }]) => !token.isLibrary);
    return {
      findings: [...findings, ...inference.findings(), ...new Sharing(translation, inference).findings()],
      adviseOnUnderflow: ({ span }, missing) => adviseOnOrder(procedures[0], span, missing),
      declarations: words.filter(([{ token }]) => compiled.has(token)).map(([body, span]) => declarationOf(body, span)),
      guarded: guardedAliases(syntax),
      programs: { exact, whole },
    };
  },
  codeOf: ({ message }) => (/is not bound|has no member/.test(message) ? "undefined-word" : undefined),
  printsStack: ({ op }) => op.name === "show.stack",
  commentsIn(source) {
    const comments: Span[] = [];
    tokenize(wholeOf(source), comments, true);
    return comments;
  },
  closers: new Set(["end", "else", "pass", "defer", "for", "ufor", "ffor"]),
  onPurpose: "if that is meant, say so after `func`, as in ( n -- … )",
};
