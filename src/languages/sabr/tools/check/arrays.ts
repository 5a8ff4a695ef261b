// Only `,` and `]` add an element to an array, so `[ 1 2 3 ]` has one, and leaves 1 and 2 on the stack.
import { fixOf, insertAfter } from "../../../../source/fix.ts";
import { counted, finding } from "../../../../tools/check/finding.ts";
import { pushing } from "../../../../tools/check/kinds/operations.ts";
import type { Operation, Use } from "../../../../tools/check/kinds/procedure.ts";
import { ADDRESS, type Value } from "../../../../tools/check/kinds/value.ts";

/** The operations of one array's `[`, and of its `]` once that has taken the last element. */
export function brackets(): [open: Operation, close: Operation] {
  let opened: Use | undefined;
  const open: Operation = {
    ...pushing(),
    inspect(use) {
      opened = { ...use, stack: use.stack.copy() };
      return undefined;
    },
  };
  const close: Operation = {
    ...pushing(ADDRESS),
    name: "]",
    inspect({ stack, action }) {
      if (!opened || stack.base !== opened.stack.base || stack.height <= opened.stack.height) return undefined;
      const left = Array.from({ length: stack.height - opened.stack.height }, (_, depth) =>
        stack.itemAt(depth),
      ).reverse();
      // An item that has been copied or moved is left there on purpose.
      const isUntouched = (value: Value): boolean => !value.taker && value.source !== undefined;
      if (!left.every(isUntouched)) return undefined;
      const { span } = opened.action;
      const ends = left.map(({ source }) => source?.span ?? span);
      const isSure = ends.every(
        (end, at) =>
          end.source === span.source && end.start > (ends[at - 1] ?? span).start && end.end < action.span.start,
      );
      return () =>
        finding("missing-comma", {
          message: `this array lacks commas, so it leaves ${counted(left.length, "item")} on the stack`,
          span,
          hint: "a `,` with spaces around it follows each element but the last, as in `[ 1 , 2 , 3 ]`",
          fix: isSure ? fixOf("Add the commas", ...ends.map((end) => insertAfter(end, " ,"))) : undefined,
        });
    },
  };
  return [open, close];
}
