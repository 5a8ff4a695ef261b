// The slips of those who are new to STABLE.
import { quote } from "../../../../source/diagnostic.ts";
import { type Advice, type Fix, fixOf, insertBefore, replacement } from "../../../../source/fix.ts";
import type { Span } from "../../../../source/source.ts";
import { type Finding, finding } from "../../../../tools/check/finding.ts";
import type { Inference } from "../../../../tools/check/kinds/inference.ts";
import type { Action, Apply } from "../../../../tools/check/kinds/procedure.ts";
import type { Value } from "../../../../tools/check/kinds/value.ts";
import type { Backtick } from "../../options.ts";
import { scan } from "../../scanner.ts";
import type { Translation } from "./translation.ts";

/** The computations that lead from one value to another, in their order. */
function stepsBetween(from: Value, to: Value | undefined, { operands }: Translation): Apply[] {
  const steps: Apply[] = [];
  for (let value = to; value !== from; value = operands.get(steps[0])) {
    if (value?.source?.type !== "apply" || !operands.has(value.source) || steps.includes(value.source)) return [];
    steps.unshift(value.source);
  }
  return steps;
}

/** `]` takes its flag, so a loop that counts on the stack must copy its counter. Others work down the stack on purpose. */
export function findCountersAsFlags(translation: Translation, { unevenRounds }: Inference): Finding[] {
  const findings: Finding[] = [];
  for (const procedure of translation.procedures.values()) {
    const { actions } = procedure;
    for (const jumpBack of actions) {
      const round = jumpBack.type === "branch" ? unevenRounds.get(jumpBack) : undefined;
      if (!round || round.after.height !== round.before.height - 1) continue;
      const { before, flag } = round;
      const steps = stepsBetween(before.itemAt(0), flag, translation);
      if (steps.length === 0) continue;
      const operandOf = ({ at }: Action): number | undefined => (actions[at - 1] as Partial<Apply>).number;
      const { name } = steps[0].operation;
      const counts = name === "/" || ("+-".includes(name) && operandOf(steps[0]) === 1);
      const isAlone = procedure.kind === "top" && before.base.isEntry && before.height === 1;
      if (!counts && !isAlone) continue;
      const last = steps[steps.length - 1];
      const isTest = "<>".includes(last.operation.name);
      const isSure = last.at + 1 === jumpBack.at && (!isTest || (steps.length > 1 && operandOf(last) !== undefined));
      const { span } = jumpBack;
      const copy = insertBefore(isTest ? actions[last.at - 1].span : span, "#");
      findings.push(
        finding("counter-as-flag", {
          message: "`]` takes the loop's counter as its flag, so the next round has none",
          span,
          hint: "copy the counter with `#` before the test, and drop it after the loop, as in `5[#.1-#]\\`",
          fix: isSure ? fixOf("Copy the counter with `#`", copy, { span, text: "]\\" }) : undefined,
        }),
      );
    }
  }
  return findings;
}

/** For a `-` that lacks an operand. */
export function adviseNegative({ source, start }: Span): Advice | undefined {
  const digits = /^-(\d+(?:\.\d+)?)/.exec(source.text.slice(start, start + 40))?.[1];
  if (!digits) return undefined;
  return {
    hint: `a number has no sign, and \`_\` negates: write ${quote(`${digits}_`)}`,
    fix: replacement({ source, start, end: start + 1 + digits.length }, `${digits}_`),
  };
}

/** For a `{` with a small letter after it. The letter is a call wherever it is not used as a register. */
export function capitalising({ source, start }: Span, backtick: Backtick | undefined): Fix | undefined {
  const letter = /^\{([a-z])/.exec(source.text.slice(start, start + 2))?.[1];
  if (!letter) return undefined;
  const capital = letter.toUpperCase();
  const tokens = [...scan(source, backtick, true)];
  const isLetter = (token: Span, text: string): boolean => source.text[token.end - 1] === text;
  if (tokens.some((token) => token.kind !== "string" && isLetter(token, capital))) return undefined;
  const calls = tokens.filter(
    (token, at) =>
      token.kind === "select" &&
      isLetter(token, letter) &&
      (token.start === start + 1 || !/^(?:[;:?!]|step)$/.test(tokens[at + 1].kind)),
  );
  return fixOf(`Write ${quote(capital)}`, ...calls.map((span) => ({ span, text: capital })));
}
