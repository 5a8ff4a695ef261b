// The page is built from nodes and never from markup, so that users' text stays text.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  content: string | readonly (Node | string)[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  fill(made, typeof content === "string" ? [content] : content);
  return made;
}

export function fill(parent: Element, children: readonly (Node | string)[]): void {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

export function button(label: string, action: () => void, className = "button"): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.onclick = action;
  return made;
}

/** The toolchain's messages put code between backticks. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", "", part) : part));
}

export function formatTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

export const CANNOT_LOAD = "A part of the playground could not be loaded. Check the connection, and reload the page.";
