import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { LanguageName } from "../../src/languages/languages.ts";
import type { Draft } from "../model/draft.ts";
import type { Range } from "../worker/compiling.ts";
import { assistance, formattingOf } from "./assistance.ts";
import { setEnlarged } from "./enlarging.ts";
import { applyNearestFix } from "./fixes.ts";
import { type MarkKind, marks, setMark } from "./marks.ts";

const COMMENT_TOKENS: Readonly<Record<LanguageName, object>> = {
  fabris: { line: "--" },
  sabr: { line: "\\" },
  stable: { block: { open: "0(", close: ")" } },
};

const LONGEST_EXCERPT = 24;

/** Tab has no binding, so it moves the focus as it does everywhere else. Mod-Enter is the page's, for Run. */
const KEYS = [
  ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
  ...historyKeymap,
  ...searchKeymap,
  ...lintKeymap,
  { key: "Mod-.", run: applyNearestFix },
];

const BASICS: Extension = [
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  drawSelection(),
  bracketMatching(),
  history(),
  keymap.of(KEYS),
  placeholder("Write a program here."),
  marks,
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Program" }),
];

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onEdit: (text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Each program gets a new state, so that Undo cannot bring another's text into it. */
  open({ language, source }: Draft): void {
    const extensions = [
      BASICS,
      assistance(language),
      EditorState.languageData.of(() => [{ commentTokens: COMMENT_TOKENS[language] }]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit(this.text)),
    ];
    this.view.setState(EditorState.create({ doc: source, extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }

  /** Indents the program, as one step for Undo. If nothing changes, it gives the reason. */
  async format(language: LanguageName): Promise<string | undefined> {
    const { doc } = this.view.state;
    const changes = await formattingOf({ language, source: this.text });
    if (typeof changes === "string") return changes;
    if (changes.length === 0) return "The program is already formatted.";
    if (this.view.state.doc === doc) this.view.dispatch({ changes, userEvent: "format" });
    return undefined;
  }

  /** With no range, it takes the mark away. */
  mark(kind: MarkKind, range?: Range, reveals = true): void {
    const inside = range && this.clamp(range);
    const scroll = inside && reveals ? [EditorView.scrollIntoView(inside.from, { yMargin: 48 })] : [];
    this.view.dispatch({ effects: [setMark.of({ kind, range: inside }), ...scroll] });
  }

  select(range: Range): void {
    setEnlarged(false);
    const { from, to } = this.clamp(range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** The start of a range's text, on one line. */
  excerpt({ from, to }: Range): string {
    const text = this.view.state.sliceDoc(from, Math.min(to, from + LONGEST_EXCERPT)).split("\n")[0];
    return text.length < to - from ? `${text}…` : text;
  }

  private clamp({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
