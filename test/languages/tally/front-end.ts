import { defineFrontEnd } from "../../../src/languages/language.ts";
import { Machine } from "../../../src/machine/machine.ts";
import { Compiler } from "./compiler.ts";

export const frontEnd = defineFrontEnd({
  compile: (source, options) => new Compiler(options).add(source).program,
  start(executable, options) {
    const machine = new Machine(executable, options);
    machine.run();
    return machine;
  },
});
