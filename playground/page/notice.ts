import { button, byId, element, fill, prose } from "./dom.ts";

export function hideNotice(): void {
  fill(byId("notice"), []);
}

/** Shows a line under the header, in place of any other. Removing the element that it gives takes that line away. */
export function showNotice(tone: "info" | "error", text: string, controls: readonly HTMLElement[] = []): HTMLElement {
  const dismiss = button("Dismiss", hideNotice, "button quiet");
  const notice = element("div", `notice ${tone}`, [element("p", "", prose(text)), ...controls, dismiss]);
  fill(byId("notice"), [notice]);
  return notice;
}
