import type { Language } from "../../tools/toolkit.ts";
import { frontEnd } from "./front-end.ts";
import { tools } from "./tools/tools.ts";

export const sabr: Language = {
  name: "sabr",
  title: "Sabr",
  extensions: [".sabrc", ".sabr"],
  strings: "code points",
  hasNames: true,
  ...frontEnd,
  tools,
};
