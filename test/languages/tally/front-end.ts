import { defineFrontEnd } from "../../../src/languages/language.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { Compiler } from "./compiler.ts";

export const frontEnd = defineFrontEnd({
  compile: (source, options) => new Compiler(options).add(source).program,
  *launch(executable, options) {
    const machine = new Machine(executable, options);
    yield* machine.running();
    return machine;
  },
});
