import { byId } from "./dom.ts";

/** Where the results lie under the editor, they can take its room too. Elsewhere cards.css hides the button for that. */
export function setEnlarged(isEnlarged: boolean): void {
  const toggle = byId("enlarge");
  toggle.ariaPressed = String(isEnlarged && toggle.offsetWidth > 0);
}

export function setUpEnlarging(): void {
  const toggle = byId("enlarge");
  toggle.onclick = () => setEnlarged(toggle.ariaPressed !== "true");
  byId("restore").onclick = () => {
    setEnlarged(false);
    toggle.focus();
  };
  new ResizeObserver(() => setEnlarged(toggle.ariaPressed === "true")).observe(toggle);
}
