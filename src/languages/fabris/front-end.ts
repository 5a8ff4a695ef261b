import { Machine } from "../../machine/machine.ts";
import { defineFrontEnd } from "../language.ts";
import { Compiler } from "./compiler.ts";

export const frontEnd = defineFrontEnd({
  compile(source, options) {
    const compiler = new Compiler(options);
    compiler.add(source);
    return compiler.assembler.finish();
  },
  *launch(executable, options) {
    const machine = new Machine(executable, options);
    yield* machine.running();
    return machine;
  },
});
