// Formats inferred effects as stack comments, and compares them with the comments in the source.
import type { Effect, FixedEffect, Unit } from "../../analysis/graph.ts";
import { quote } from "../../source/diagnostic.ts";
import { counted, type Finding, finding } from "./finding.ts";
import type { Declaration, Dialect, Reading } from "./reading.ts";
import type { StackComment } from "./stack-comment.ts";

const INPUT_NAMES = "abcdefgh";
const OUTPUT_NAMES = "xyzw";

/** More items than this are counted, and not named. */
const MOST_NAMED = 24;

function namesFor(count: number, letters: string, taken: readonly string[] = []): string[] {
  if (count > MOST_NAMED) return [`${count}×${letters[0]}`];
  const free = [...letters].filter((letter) => !taken.includes(letter));
  return Array.from({ length: count }, (_, at) => (count <= free.length ? free[at] : `${letters[0]}${at + 1}`));
}

function written(inputs: readonly string[], outputs: readonly string[]): string {
  return ["(", ...inputs, "--", ...outputs, ")"].join(" ");
}

/** The parameters name the topmost inputs. */
export function plainEffect(inputs: number, outputs: number, parameters: readonly string[] = []): string {
  const deeper = namesFor(Math.max(inputs - parameters.length, 0), INPUT_NAMES, parameters);
  return written([...deeper, ...parameters], namesFor(outputs, OUTPUT_NAMES, parameters));
}

/** A word may be compiled once for each of several callers. It is dynamic unless all copies have one effect. */
export function effectOfAll([{ effect }, ...others]: readonly Unit[]): Effect {
  const isSame = ({ effect: other }: Unit): boolean =>
    effect !== "dynamic" && other !== "dynamic" && effect.inputs === other.inputs && effect.outputs === other.outputs;
  return others.every(isSame) ? effect : "dynamic";
}

/** A comment may name items that the word leaves alone. */
function agrees({ names }: StackComment, { inputs, outputs }: FixedEffect): boolean {
  if (!names || outputs === undefined) return true;
  return names.inputs.length >= inputs && names.outputs.length - names.inputs.length === outputs - inputs;
}

/** For a comment that would agree if some of its names stood for two items each. */
function pairHint({ span, names }: StackComment, effect: FixedEffect, { pairs }: Dialect): string | undefined {
  if (!pairs || !names) return undefined;
  const doubled = (side: readonly string[]): string[] =>
    side.flatMap((name) => (pairs.names.test(name) ? [name, name] : name));
  const widened = { span, names: { inputs: doubled(names.inputs), outputs: doubled(names.outputs) } };
  return agrees(widened, effect) ? pairs.hint : undefined;
}

export function describeEffect({ parameters, comment, isBroken }: Declaration, effect: Effect): string {
  if (isBroken) return "unknown";
  if (effect === "dynamic") return effect;
  if (effect.outputs === undefined) return `${plainEffect(effect.inputs, 0, parameters)} never returns`;
  if (comment?.names && agrees(comment, effect)) return written(comment.names.inputs, comment.names.outputs);
  return plainEffect(effect.inputs, effect.outputs, parameters);
}

export function commentWarning(
  { name, routineSpan, comment, parameters = [], isBroken }: Declaration,
  units: readonly Unit[],
  dialect: Dialect,
  reading: Reading,
): Finding | undefined {
  const effect = effectOfAll(units);
  if (isBroken || !comment?.names || effect === "dynamic" || agrees(comment, effect)) return undefined;
  const { inputs, outputs = 0 } = effect;
  // A comment after the parameters may leave those out.
  if (comment.names.inputs.length === 0 && agrees(comment, { inputs: inputs - parameters.length, outputs })) return;
  const promised = comment.names.outputs.length - comment.names.inputs.length;
  const extra = outputs - inputs - promised;
  const pairs = pairHint(comment, effect, dialect);
  const difference =
    inputs > comment.names.inputs.length
      ? `it takes ${counted(inputs, "item")}, and the comment names ${comment.names.inputs.length}`
      : `it leaves ${counted(Math.abs(extra), "item")} ${extra > 0 ? "more" : "fewer"} than the comment says`;
  return finding("stack-comment", {
    message: `${quote(name)} has the effect ${plainEffect(inputs, outputs, parameters)}: ${difference}`,
    span: comment.span,
    hint: pairs,
    ...(!pairs && extra > 0 && reading.adviseOnSurplus?.(routineSpan, extra)),
  });
}
