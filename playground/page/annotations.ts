// What a worker finds out about the text, drawn into the editor: colours, findings and inferred effects.
import { type Action, setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate, WidgetType } from "@codemirror/view";
import type { ClassifiedToken } from "../../src/tools/service/service.ts";
import type { QuickFix, Remark, Review } from "../worker/analysing.ts";
import type { Range } from "../worker/compiling.ts";
import { Interruption, interruption } from "./background.ts";
import { button, element, prose } from "./dom.ts";
import { actionFor } from "./fixes.ts";
import { bracket } from "./help-card.ts";

/** Findings wait for a pause, so that a word is not faulted while it is being typed. */
const REVIEW_DELAY_MS = 400;

/** Only this many characters around the view are coloured, so that a long program costs the page no more. */
const COLOURED_MARGIN = 8000;

class Label extends WidgetType {
  constructor(
    private readonly className: string,
    private readonly text: string,
    private readonly fix?: Action,
  ) {
    super();
  }

  override eq({ className, text, fix }: Label): boolean {
    return className === this.className && text === this.text && fix === this.fix;
  }

  toDOM(view: EditorView): HTMLElement {
    const { fix } = this;
    const offer = fix ? [button(fix.name, () => fix.apply(view, 0, 0), "fix")] : [];
    return element("span", this.className, [...prose(this.text), ...offer]);
  }
}

/** Decorations that follow edits until new ones replace them. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (set, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? set.map(changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { replace, field };
}

const colours = layer();
const labels = layer();

/** Asks again after each update that matters. One question is under way at a time, and a stale answer is dropped. */
function follower<Answer>(
  delayMs: number,
  matters: (update: ViewUpdate) => boolean,
  ask: (view: EditorView) => Promise<Answer>,
  apply: (view: EditorView, answer: Answer | Interruption) => void,
): Extension {
  return ViewPlugin.define((view) => {
    let [isAsking, isStale, isDestroyed] = [false, false, false];
    const refresh = async (): Promise<void> => {
      if (isAsking) return;
      [isAsking, isStale] = [true, false];
      const answer = await ask(view).catch(interruption);
      isAsking = false;
      if (isDestroyed) return;
      if (isStale) schedule(delayMs);
      else apply(view, answer);
    };
    let timer = 0;
    const schedule = (milliseconds: number): void => {
      clearTimeout(timer);
      timer = window.setTimeout(refresh, milliseconds);
    };
    schedule(0);
    return {
      update(update) {
        if (!matters(update)) return;
        isStale = true;
        schedule(delayMs);
      },
      destroy() {
        isDestroyed = true;
        clearTimeout(timer);
      },
    };
  });
}

export function classOf({ kind, isBuiltin, isDefinition }: ClassifiedToken): string {
  return `token-${kind}${isBuiltin ? " builtin" : ""}${isDefinition ? " definition" : ""}`;
}

export function highlighting(
  classify: (source: string, range: Range) => Promise<readonly ClassifiedToken[]>,
): Extension {
  const apply = (view: EditorView, tokens: readonly ClassifiedToken[] | Interruption): void => {
    if (tokens instanceof Interruption) return;
    const marks = tokens.flatMap((token) =>
      token.start < token.end ? Decoration.mark({ class: classOf(token) }).range(token.start, token.end) : [],
    );
    view.dispatch({ effects: colours.replace.of(Decoration.set(marks, true)) });
  };
  const ask = ({ state, viewport: { from, to } }: EditorView) =>
    classify(state.doc.toString(), { from: from - COLOURED_MARGIN, to: to + COLOURED_MARGIN });
  return [colours.field, follower(0, (update) => update.docChanged || update.viewportMoved, ask, apply)];
}

function labelsFor({ remarks, effects }: Review, doc: Text): DecorationSet {
  const label = (offset: number, side: number, className: string, text: string, fix?: QuickFix) =>
    Decoration.widget({ widget: new Label(className, text, fix && actionFor(fix, doc)), side }).range(offset);
  // A line has room for one finding: its first error, or else its first warning.
  const byLineEnd = new Map<number, Remark>();
  for (const remark of remarks) {
    const { to } = doc.lineAt(remark.from);
    const held = byLineEnd.get(to)?.severity;
    if (held !== "error" && held !== remark.severity) byLineEnd.set(to, remark);
  }
  const all = [
    ...effects.map(({ offset, effect }) => label(offset, 1, "effect", bracket(effect))),
    ...[...byLineEnd].map(([end, { severity, message, fix }]) => label(end, 2, `finding ${severity}`, message, fix)),
  ];
  return Decoration.set(all, true);
}

function unchecked({ reason, message }: Interruption): Review {
  const why = reason === "late" ? "The checker gave up on this program, since it took too long." : message;
  return { remarks: why ? [{ from: 0, to: 0, severity: "warning", message: why }] : [], effects: [] };
}

/** Typing over a selection, Chromium may copy a label, whose text the editor would then take for the program's. */
const clearingLabels = EditorView.domEventHandlers({
  beforeinput(_, view) {
    if (!view.state.selection.main.empty) view.dispatch({ effects: labels.replace.of(Decoration.none) });
  },
});

export function reviewing(review: (source: string) => Promise<Review>): Extension {
  const apply = (view: EditorView, answer: Review | Interruption): void => {
    const found = answer instanceof Interruption ? unchecked(answer) : answer;
    const diagnostics = found.remarks.map((remark) => ({
      ...remark,
      actions: remark.fix && [actionFor(remark.fix, view.state.doc)],
      renderMessage: () =>
        element("div", "", [element("p", "", prose(remark.message)), element("p", "hint", prose(remark.hint ?? ""))]),
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics), {
      effects: labels.replace.of(labelsFor(found, view.state.doc)),
    });
  };
  const ask = ({ state }: EditorView) => review(state.doc.toString());
  return [labels.field, clearingLabels, follower(REVIEW_DELAY_MS, (update) => update.docChanged, ask, apply)];
}
