import type { FaultReport, Range } from "../worker/compiling.ts";
import { button, element } from "./dom.ts";

export function faultCard({ text, range }: FaultReport, reveal?: (range: Range) => void): HTMLElement {
  const [headline, ...rest] = text.trimEnd().split("\n");
  const card = element("div", "fault", [element("p", "", headline), element("pre", "", rest.join("\n"))]);
  if (range && reveal) card.append(button("Show in the program", () => reveal(range)));
  return card;
}
