// The parts of words' operations that the languages share.
import { quote } from "../../../source/diagnostic.ts";
import { type Advice, type Fix, fixOf } from "../../../source/fix.ts";
import { textOf } from "../../../source/source.ts";
import { finding } from "../finding.ts";
import { type Action, isWrittenRead, type Operation, type Suspicion, type Use } from "./procedure.ts";
import { ADDRESS, ANY, INTEGER, type Kinds, NUMBER, POINTER, type Value } from "./value.ts";

export function pushing(...outputs: Kinds[]): Operation {
  return { name: "", inputs: 0, outputs };
}

export function taking(inputs: number, ...outputs: Kinds[]): Operation {
  return { name: "", inputs, outputs };
}

/** The names on each side of an effect such as `a b -- b a`. */
export function sidesOf(effect: string): [inputs: string[], outputs: string[]] {
  const [inputs, outputs] = effect.split("--", 2).map((side): string[] => side.match(/\S+/g) ?? []);
  return [inputs, outputs];
}

/** An output that has the name of an input is that input. */
export function operationOf(name: string, effect: string, kindsOf: (output: string) => Kinds = () => ANY): Operation {
  const [inputs, outputs] = sidesOf(effect);
  return {
    name,
    inputs: inputs.length,
    outputs: outputs.map((output) => (inputs.includes(output) ? { input: inputs.indexOf(output) } : kindsOf(output))),
  };
}

/** With one operand, the other is 1. Only an integer is ever added to an address. */
export function kindsOfSum(operands: readonly Value[], otherwise: Kinds): Kinds {
  if (operands.every((operand) => operand.is(INTEGER))) return NUMBER;
  return operands.filter((operand) => operand.is(POINTER)).length === 1 ? ADDRESS : otherwise;
}

export function kindsOfDifference(operands: readonly Value[], otherwise: Kinds): Kinds {
  const [a, b] = operands;
  if (!b || b.is(INTEGER)) return kindsOfSum(operands, otherwise);
  return a.is(POINTER) && b.is(POINTER) ? NUMBER : otherwise;
}

/** Whether the action is one token that pushes one item, so that it can be moved. */
function isSimple(action: Action): boolean {
  if (action.type !== "apply") return isWrittenRead(action);
  return action.operation.inputs === 0 && action.operation.outputs.length === 1 && action.operation.name === "";
}

/** Exchanges two simple operands where they are written, or else has `swap` do it. */
function swapFix({ action, procedure, operands }: Use): Fix | undefined {
  const word = textOf(action.span);
  if (word !== action.operation.name) return undefined;
  const sources = operands.map(({ source }) => source);
  const [a, b] = procedure.actions.slice(Math.max(action.at - 2, 0), action.at);
  if (a !== sources[0] || b !== sources[1] || !isSimple(a) || !isSimple(b) || a.span.start >= b.span.start) {
    return fixOf(`Put \`swap\` before ${quote(word)}`, { span: action.span, text: `swap ${word}` });
  }
  return fixOf("Swap the operands", { span: a.span, text: textOf(b.span) }, { span: b.span, text: textOf(a.span) });
}

export function swapped(use: Use, order: string): Suspicion {
  const { span } = use.action;
  return () =>
    finding("swapped-operands", {
      message: `the operands of ${quote(textOf(span))} are the wrong way round`,
      span,
      hint: `it takes ${order}`,
      fix: swapFix(use),
    });
}

const STORE_ORDER = "the value first, and the address on top";

/** For a store that lacks its address, though its value is not known to be one. */
export function adviseOnStore(taker: Action): Advice | undefined {
  const name = taker.type === "apply" ? taker.operation.name : "";
  return name === "store" || name === "poke" ? { hint: `${quote(name)} takes ${STORE_ORDER}` } : undefined;
}

/** The rule of a word that takes a value and then an address. */
export function inspectStoreOf(order: string): (use: Use) => Suspicion | undefined {
  return (use) => {
    const [value, address] = use.operands;
    const isSwapped = value.is(POINTER) && ((address.kinds & POINTER) === 0 || address.number !== undefined);
    return isSwapped ? swapped(use, order) : undefined;
  };
}

export const inspectStore = inspectStoreOf(STORE_ORDER);
