import { defineFrontEnd } from "../language.ts";
import { compile } from "./compiler.ts";
import { Run } from "./runtime/run.ts";

export const frontEnd = defineFrontEnd({
  compile,
  launch: (executable, options) => new Run(options).launch(executable),
});
