import type { Language } from "../../tools/toolkit.ts";
import { frontEnd } from "./front-end.ts";
import { tools } from "./tools/tools.ts";

export const sabr: Language = {
  name: "sabr",
  title: "Sabr",
  extensions: [".sabrc", ".sabr"],
  strings: "code points",
  innerEntry({ routines, code }, routine) {
    // Such an entry resets the calls' memory, and then tail-calls the func.
    const { kind, start, end } = routines[routine];
    return kind === "builtin" ? code.slice(start, end).find(({ op }) => op.flow === "tail-call")?.a : undefined;
  },
  hasNames: true,
  ...frontEnd,
  tools,
};
