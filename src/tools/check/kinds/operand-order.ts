import { quote } from "../../../source/diagnostic.ts";
import { type Advice, fixOf, insertBefore } from "../../../source/fix.ts";
import { type Span, textOf } from "../../../source/source.ts";
import type { Procedure } from "./procedure.ts";

/** For a word that lacks just the items that the literal after it pushes, as in `2 add 3` or `print "hi"`. */
export function adviseOnOrder({ actions }: Procedure, span: Span, missing: number): Advice | undefined {
  const literal = actions[actions.findLastIndex((action) => action.span === span) + 1];
  if (literal?.type !== "apply" || literal.span.source !== span.source || literal.span.start < span.end) return;
  const { name, inputs, outputs } = literal.operation;
  const { text } = span.source;
  const between = text.slice(span.end, literal.span.start);
  if (name !== "" || inputs > 0 || outputs.length !== missing || between.includes("\n")) return undefined;
  const operand = textOf(literal.span);
  const start = span.end + between.trimEnd().length;
  return {
    hint: `a word takes its operands from the stack, so ${quote(operand)} must come before it`,
    fix: fixOf("Put the operand first", insertBefore(span, `${operand} `), {
      span: { ...literal.span, start },
      text: "",
    }),
  };
}
