import { byId } from "./dom.ts";

/** Where the results lie under the editor, they can take its room too. */
export function setEnlarged(isEnlarged: boolean): void {
  byId("enlarge").ariaPressed = String(isEnlarged);
}

export function setUpEnlarging(): void {
  byId("enlarge").onclick = () => setEnlarged(byId("enlarge").ariaPressed !== "true");
  byId("restore").onclick = () => {
    setEnlarged(false);
    byId("enlarge").focus();
  };
}
