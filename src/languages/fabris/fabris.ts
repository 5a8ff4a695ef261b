import type { Language } from "../../tools/toolkit.ts";
import { frontEnd } from "./front-end.ts";
import { tools } from "./tools/tools.ts";

export const fabris: Language = {
  name: "fabris",
  title: "Fabris",
  extensions: [".fabris", ".fab"],
  flags: { core: { help: "build the extension words from their definitions in core words" } },
  strings: "utf-8",
  // It is the one variable that has no name and starts as 1.
  fixedBaseVariable: ({ variables }) => variables.findIndex(({ name, initial }) => name === "" && initial === 1n),
  hasNames: true,
  takesArguments: true,
  ...frontEnd,
  tools,
};
