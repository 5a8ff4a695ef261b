import type { Language } from "../../tools/toolkit.ts";
import { frontEnd } from "./front-end.ts";
import { BACKTICKS } from "./options.ts";
import { tools } from "./tools/tools.ts";

export const stable: Language = {
  name: "stable",
  title: "STABLE",
  extensions: [".stable", ".st"],
  flags: {
    backtick: {
      value: "USE",
      choices: BACKTICKS,
      help: "what a backtick is, where the text does not tell",
      changesMeaning: true,
    },
    keep: { help: "start in keep mode, where comparisons leave their first cell", changesMeaning: true },
  },
  takesArguments: true,
  commandRunsFile: true,
  ...frontEnd,
  tools,
};
