// A language of numbers and three words, which shows all that a new one needs.
import { frontEnd } from "./front-end.ts";
import { tools } from "./tools/tools.ts";

export const tally = {
  name: "tally",
  title: "Tally",
  extensions: [".tally"],
  flags: { octal: { help: "read numbers in base 8", changesMeaning: true } },
  ...frontEnd,
  tools,
};
