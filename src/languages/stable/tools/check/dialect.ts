import { spellOut } from "../../../../machine/report.ts";
import { Fault } from "../../../../source/diagnostic.ts";
import { lazily } from "../../../../source/lazily.ts";
import { type Finding, finding } from "../../../../tools/check/finding.ts";
import { Inference } from "../../../../tools/check/kinds/inference.ts";
import type { Declaration, Dialect } from "../../../../tools/check/reading.ts";
import { unreachable } from "../../../../tools/check/unreachable.ts";
import { compose } from "../../analysis/depth.ts";
import { analyse } from "../../analysis/flow.ts";
import type { Instance, Plan } from "../../analysis/plan.ts";
import { possibleModes } from "../../analysis/prepass.ts";
import { backtickOf } from "../../backtick.ts";
import { NOT_DEFINED } from "../../generator/functions.ts";
import { generate } from "../../generator/generator.ts";
import { EXTENSIONS, FUNCTION_NAMES, INSTRUCTIONS, MODE } from "../../glossary.ts";
import { dialectHint } from "../../hints.ts";
import type { StableOptions } from "../../options.ts";
import { parse, type Text } from "../../parser.ts";
import { isShuffle, literalBefore, programText, type Token } from "../../scanner.ts";
import { splitComments } from "../comments.ts";
import { adviseNegative, capitalising, findCountersAsFlags } from "./slips.ts";
import { Translation } from "./translation.ts";

/** One `)` may serve many `(`. Nesting was meant if a `)` is then left with nothing to close. */
function findNesting({ tokens }: Text): Finding[] {
  const findings: Finding[] = [];
  let open: Token[] = [];
  let shared: Token[] = [];
  let closer = tokens[0];
  for (const token of tokens) {
    if (token.kind === "(") open.push(token);
    else if (token.kind === "{" || token.kind === "}") shared = [];
    if (token.kind !== ")") continue;
    if (open.length === 0 && shared.length > 1) {
      const diagnostic = {
        message: "parentheses do not nest",
        span: shared[1],
        hint: "a skip ends at the first `)`; put the inner part in a function, or join the conditions with `&`",
        notes: [
          { message: "this `(` is still open there", span: shared[0] },
          { message: "both skip to this `)`", span: closer },
          { message: "and none to this one", span: token },
        ],
      };
      findings.push(finding("nested-parentheses", diagnostic));
    }
    if (open.length === 0 || open.length > 1) [shared, closer] = [open, token];
    open = [];
  }
  return findings;
}

function instancesOf({ top, generic }: Plan): Instance[] {
  const instances = new Set([top, ...generic.values()]);
  for (const { callees } of instances) for (const callee of callees.values()) instances.add(callee);
  return [...instances];
}

function reachedTokens(plan: Plan): Set<number> {
  const reached = new Set<number>();
  for (const { body, states } of instancesOf(plan)) {
    for (const [at, state] of states.entries()) if (state) reached.add(body.first + at);
  }
  return reached;
}

/** Whether the program as it runs shows every effect: it calls each function by name, and never finds the stack short. */
function isWhole({ tokens, bodies }: Text, plan: Plan): boolean {
  const instances = instancesOf(plan);
  const called = new Set(instances.map(({ body }) => body));
  const hasEnough = ({ body, states, entryDepth }: Instance): boolean =>
    states.every((state, at) => {
      const { kind } = tokens[body.first + at];
      return !state || !isShuffle(kind) || compose(entryDepth, state.depth).floor >= INSTRUCTIONS[kind].inputs;
    });
  return (
    plan.generic.size === 0 && [...bodies.values()].every((body) => called.has(body)) && instances.every(hasEnough)
  );
}

/** The analysis stops at a call of an undefined function. To find later ones too, each is replaced by `^`. */
function findUndefined(text: Text, plan: Plan): Finding[] {
  const isUndefined = ({ kind, value }: Token): boolean => kind === "call" && text.definitions[value].length === 0;
  const reachesOne = ({ body, states }: Instance): boolean =>
    states.some((state, at) => state && isUndefined(text.tokens[body.first + at]));
  if (!instancesOf(plan).some(reachesOne)) return [];
  const tokens = text.tokens.map((token): Token => (isUndefined(token) ? { ...token, kind: "^" } : token));
  return [...reachedTokens(analyse({ ...text, tokens }, false))]
    .map((at) => text.tokens[at])
    .filter(isUndefined)
    .map((span) => finding("undefined-word", { message: spellOut(NOT_DEFINED, span, []).message, span }));
}

const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}"]);

/** The compiler leaves out what follows an extension that ends the program, so the bytecode cannot show it. */
function findAfterStop({ tokens }: Text, plan: Plan): Finding[] {
  const reached = lazily(() => reachedTokens(plan));
  const findings: Finding[] = [];
  tokens.forEach(({ kind, end }, at) => {
    const number = kind === "'" ? literalBefore(tokens, at) : undefined;
    const next = tokens[at + 1];
    if (number === undefined || !EXTENSIONS[number]?.stops || next.kind === "end" || CLOSERS.has(next.kind)) return;
    if (reached().has(at)) findings.push(unreachable(next, { ...tokens[at - 1], end }));
  });
  return findings;
}

/** Only floats and the flags of loops can be of a wrong kind. */
function findMisuses(text: Text, plan: Plan): Finding[] {
  const { tokens } = text;
  if (!(possibleModes(tokens) & MODE.float) && !tokens.some(({ kind }) => kind === "]")) return [];
  const translation = new Translation(text, instancesOf(plan));
  const inference = new Inference([...translation.procedures.values()]);
  return [...inference.findings(), ...findCountersAsFlags(translation, inference)];
}

function declarationOf({ tokens }: Text, open: number): Declaration {
  const brace = tokens[open];
  const span = { source: brace.source, start: brace.start + 1, end: brace.end };
  return { name: FUNCTION_NAMES[brace.value], span, routineSpan: brace };
}

export const STABLE: Dialect = {
  read(source, { backtick = backtickOf(programText(source)), keep }: StableOptions) {
    let text: Text;
    try {
      text = parse(source, backtick, keep);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const { diagnostic } = error;
      return {
        findings: [finding("syntax", { ...diagnostic, fix: capitalising(diagnostic.span, backtick) })],
        declarations: [],
      };
    }
    const plan = analyse(text, false);
    const exact = generate(text, plan, backtick, false);
    const wholePlan = isWhole(text, plan) ? plan : { ...analyse(text, true), assumesDeepStack: true };
    const whole = wholePlan === plan ? exact : generate(text, wholePlan, backtick, true);
    return {
      findings: [
        findUndefined(text, plan),
        findNesting(text),
        findAfterStop(text, wholePlan),
        findMisuses(text, plan),
      ].flat(),
      adviseOnUnderflow: (underflow) => adviseNegative(underflow.span) ?? { hint: dialectHint(underflow, exact) },
      declarations: [...text.bodies.keys()].map((open) => declarationOf(text, open)),
      programs: { exact, whole },
    };
  },
  codeOf: (cause) => (cause === NOT_DEFINED ? "undefined-word" : undefined),
  printsStack: ({ op }) => op.name === "service.stack",
  commentsIn: (source, options) => splitComments(source, options).comments,
  closers: CLOSERS,
  // A loop that is skipped leaves its 0, and one that ends does not.
  lopsided: new Set(["["]),
};
