import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { type HoverTooltipSource, hoverTooltip } from "@codemirror/view";
import type { LanguageName } from "../../src/languages/languages.ts";
import type { ClassifiedToken } from "../../src/tools/service/service.ts";
import type { Text } from "../model/draft.ts";
import type { Change } from "../worker/compiling.ts";
import { highlighting, reviewing } from "./annotations.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { bracket, helpCard } from "./help-card.ts";

/** A worker that takes longer over a question is ended. */
const PATIENCE = { patienceMs: 10_000 };

// The checker has a worker to itself, so that colours do not wait for it.
const reader = new Background();
const checker = new Background();

// The guide has a worker too, which opening a program does not stop.
const painter = new Background();

/** For a program outside the editor. */
export async function tokensOf(text: Text): Promise<readonly ClassifiedToken[]> {
  const range = { from: 0, to: text.source.length };
  const tokens = await painter.ask("classify", { text, range }, PATIENCE).catch(interruption);
  return tokens instanceof Interruption ? [] : tokens;
}

/** The page has none of the languages' tools, so it must ask. */
export async function canFormat(language: LanguageName): Promise<boolean> {
  return (await reader.ask("canFormat", language, PATIENCE).catch(interruption)) !== false;
}

/** Gives the changes that indent the program, or why there can be none. */
export async function formattingOf(text: Text): Promise<readonly Change[] | string> {
  const answer = await reader.ask("format", text, PATIENCE).catch(interruption);
  return answer instanceof Interruption ? answer.message || "The program was not formatted." : answer;
}

/** All of the editor that knows the language. It is the analysis that the language server uses. */
export function assistance(language: LanguageName): Extension {
  reader.stopIfBusy();
  checker.stopIfBusy();
  const question = ({ doc }: EditorState, offset: number) => ({ text: { language, source: doc.toString() }, offset });

  const explain: HoverTooltipSource = async ({ state }, position, side) => {
    const offset = Math.max(0, side < 0 ? position - 1 : position);
    const found = await reader.ask("hover", question(state, offset), PATIENCE).catch(interruption);
    if (!found || found instanceof Interruption) return null;
    const { from, to, help } = found;
    return { pos: from, end: to, above: true, create: () => ({ dom: helpCard(help.name, help) }) };
  };

  const complete: CompletionSource = async ({ state, pos }) => {
    const found = await reader.ask("complete", question(state, pos), PATIENCE).catch(interruption);
    if (!found || found instanceof Interruption) return null;
    const options = found.items.map((help) => ({
      label: help.name,
      detail: help.effect && bracket(help.effect),
      info: help.description ? () => helpCard(help.name, help) : undefined,
    }));
    return { from: found.start, to: found.end, options };
  };

  return [
    highlighting((source, range) => reader.ask("classify", { text: { language, source }, range }, PATIENCE)),
    reviewing((source) => checker.ask("review", { language, source }, PATIENCE)),
    hoverTooltip(explain),
    // Words are short and lines often end in one, so a list that opened by itself would keep taking Enter.
    autocompletion({ override: [complete], activateOnTyping: false, icons: false }),
  ];
}
