// Quick fixes: in a finding's tooltip, at the end of its line, and on a key.
import { type Action, forEachDiagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Command } from "@codemirror/view";
import type { QuickFix } from "../worker/analysing.ts";

/** The fix does nothing once the text has changed, since its places no longer hold. */
export function actionFor({ title, changes }: QuickFix, checked: Text): Action {
  return {
    name: title.replace(/`([^`]+)`/g, "“$1”"),
    apply(view) {
      if (view.state.doc.eq(checked)) view.dispatch({ changes, userEvent: "fix" });
      view.focus();
    },
  };
}

/** Applies the fix that is nearest to the cursor on its line. */
export const applyNearestFix: Command = (view) => {
  const { head } = view.state.selection.main;
  const line = view.state.doc.lineAt(head);
  const offers: { distance: number; apply(): void }[] = [];
  forEachDiagnostic(view.state, ({ actions: [action] = [] }, from, to) => {
    if (!action || to < line.from || from > line.to) return;
    offers.push({ distance: Math.max(from - head, head - to, 0), apply: () => action.apply(view, from, to) });
  });
  offers.sort((a, b) => a.distance - b.distance)[0]?.apply();
  return offers.length > 0;
};
