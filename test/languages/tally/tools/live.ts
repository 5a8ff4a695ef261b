import { Machine } from "../../../../src/machine/machine.ts";
import { Compiler, WORDS } from "../compiler.ts";

export class Live extends Compiler {
  runtime = (options) => ({ open: (executable, heirOf) => new Machine(executable, { ...options, heirOf }) });
  variables = () => [];
  holdings = (_, calls) => calls.map(() => ({ parameters: [], returnStack: [] }));
  gloss = () => undefined;
  vocabulary = () => Array.from(WORDS, ([name, { effect, description }]) => ({ name, effect, about: description }));
}
