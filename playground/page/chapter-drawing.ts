import type { Chapter } from "../lazy/manual.ts";
import type { Draft } from "../model/draft.ts";
import { classOf } from "./annotations.ts";
import { tokensOf } from "./assistance.ts";
import { button, element, fill } from "./dom.ts";

export type ExampleAction = (draft: Draft, title: string, then: "run" | "step") => void;

/** The colours are the editor's. They come later, from a worker. */
async function colour(code: HTMLElement, draft: Draft): Promise<void> {
  const { source } = draft;
  const parts: (Node | string)[] = [];
  let done = 0;
  for (const token of await tokensOf(draft)) {
    parts.push(source.slice(done, token.start), element("span", classOf(token), source.slice(token.start, token.end)));
    done = token.end;
  }
  fill(code, [...parts, source.slice(done)]);
}

function drawExample(draft: Draft, title: string, act: ExampleAction): HTMLElement {
  const code = element("code", "", draft.source);
  colour(code, draft);
  const actions = element("div", "actions", [
    button("Step", () => act(draft, title, "step"), "button quiet"),
    button("Edit and run", () => act(draft, title, "run")),
  ]);
  return element("div", "example", [element("pre", "", [code]), actions]);
}

export function drawChapter({ title, blocks }: Chapter, act: ExampleAction): HTMLElement {
  const section = element("section");
  for (const block of blocks) {
    // This is the one place where the page takes markup. It is the project's own, from docs/.
    if (typeof block === "string") section.insertAdjacentHTML("beforeend", block);
    else section.append(drawExample(block, title, act));
  }
  for (const heading of section.querySelectorAll("h1")) heading.replaceWith(element("h2", "", [...heading.childNodes]));
  return section;
}
