// Fabris's comparisons and `dot` keep an operand, which surprises everyone who knows another stack language.
import { quote } from "../../../../source/diagnostic.ts";
import { type Edit, fixOf, insertAfter } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { finding } from "../../../../tools/check/finding.ts";
import {
  type Action,
  type Apply,
  isWritten,
  type Procedure,
  type Suspicion,
  type Use,
} from "../../../../tools/check/kinds/procedure.ts";
import { FLAG, type Value } from "../../../../tools/check/kinds/value.ts";

/** The word that discards what this action keeps. */
export function discarderOf(keeper: Action): "nip" | "drop" {
  return (keeper as Apply).operation.outputs.length > 1 ? "nip" : "drop";
}

export function whatItKeeps(keeper: Action): string {
  const word = quote((keeper as Apply).operation.name);
  return `${word} keeps ${discarderOf(keeper) === "nip" ? "its first operand under the flag" : "the number that it prints"}`;
}

/** None if the word is not written there, but comes from a macro or is inside a word that is called. */
export function discarding(keeper: Action | undefined): Edit | undefined {
  if (keeper?.type !== "apply" || !isWritten(keeper, keeper.operation.name)) return undefined;
  return insertAfter(keeper.span, ` ${discarderOf(keeper)}`);
}

function isNot(action: Action | undefined): boolean {
  return action?.type === "apply" && action.operation.name === "not";
}

/** Whether these are what one comparison has left: its operand, and its flag or the opposite. */
function areFromOneTest(kept: Value | undefined, flag: Value): kept is Value & { keeper: Action; source: Action } {
  if (!kept?.keeper || !kept.source || !flag.source || !flag.is(FLAG)) return false;
  return flag.source === kept.source || (isNot(flag.source) && flag.source.at === kept.source.at + 1);
}

/** Whether the comparison's first operand is named right before it, so that no one needs the copy. */
function comparesByName({ actions }: Procedure, keeper: Action): boolean {
  if (keeper.type !== "apply") return false;
  const pushesOne = (action: Action): boolean =>
    action.type === "get" || (action.type === "apply" && action.number !== undefined);
  return (
    keeper.at >= keeper.operation.inputs &&
    actions.slice(keeper.at - keeper.operation.inputs, keeper.at).every(pushesOne)
  );
}

/** `x positive and` is a way to get x or 0. So it is a mistake only over another flag, or as a condition. */
export function inspectLogic({ action, procedure, operands: [kept, flag], stack }: Use): Suspicion | undefined {
  if (!areFromOneTest(kept, flag)) return undefined;
  const { actions } = procedure;
  const [meant, itsOperand] = [stack.peek(0), stack.peek(1)];
  const isCondition = actions[action.at + (isNot(actions[action.at + 1]) ? 2 : 1)].type === "branch";
  if (!meant?.is(FLAG) && !(isCondition && (meant || (stack.base.isEntry && procedure.kind !== "top"))))
    return undefined;
  return () => {
    const edits = [discarding(kept.source)];
    // Whatever takes the first flag was written for the operand under it, which must then stay.
    if (meant && !meant.taker && areFromOneTest(itsOperand, meant) && comparesByName(procedure, itsOperand.source)) {
      edits.push(discarding(itsOperand.source));
    }
    const word = textOf(kept.source.span);
    return finding("kept-operand", {
      message: `${quote(textOf(action.span))} takes the operand that ${quote(word)} has kept, and not the flag before it`,
      span: action.span,
      hint: `${whatItKeeps(kept.keeper)}; ${quote(`${word} nip`)} leaves only the flag`,
      fix: edits.every((edit) => edit !== undefined) ? fixOf("Add `nip`", ...edits) : undefined,
    });
  };
}

/** As in `x 0 more 10 less`. */
export function inspectOrder({ action, operands: [flag, other], stack }: Use): Suspicion | undefined {
  const kept = stack.peek(0);
  if (!areFromOneTest(kept, flag) || other.is(FLAG) || other.number === 0) return undefined;
  return () =>
    finding("kept-operand", {
      message: `this compares the flag of ${quote(textOf(kept.source.span))}, and not the operand under it`,
      span: action.span,
      hint: "test a range with `within`, as in `x 1 9 within`, or join two tests, as in `x 0 more nip x 10 less nip and`",
    });
}

/** A word hands back a number that it has only printed, and that is then used in the place of one that never is. */
export function inspectArithmetic({ action, procedure, operands: [kept], stack }: Use): Suspicion | undefined {
  const { keeper, source } = kept;
  const meant = stack.peek(0);
  if (procedure.kind !== "top" || !keeper || source?.type !== "call" || !meant?.source || meant.keeper) return;
  if (discarderOf(keeper) !== "drop") return undefined;
  const unused = meant.source.span;
  return () =>
    meant.taker
      ? undefined
      : finding("kept-operand", {
          message: `${quote(textOf(action.span))} takes a number that ${quote(textOf(source.span))} has left behind`,
          span: action.span,
          hint: `${whatItKeeps(keeper)}; ${quote(`${textOf(keeper.span)} drop`)} does not`,
          notes: [
            { message: "it is kept here", span: keeper.span },
            { message: "and the item from here is never used", span: unused },
          ],
        });
}
