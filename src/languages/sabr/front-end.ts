// Sabr's front end: text → tokens → preprocessor → nodes → names resolved as far as is provable → bytecode.
import { Machine } from "../../machine/machine.ts";
import { type CompileOptions, defineFrontEnd } from "../language.ts";
import { generate } from "./generating/program.ts";
import { parse } from "./reading/parser.ts";
import { preprocess } from "./reading/preprocessor.ts";
import { withoutDeadBodies } from "./resolving/dead-code.ts";
import { fold } from "./resolving/folding.ts";
import { Resolution } from "./resolving/resolution.ts";
import { FileTable } from "./services/files.ts";
import { makeServices } from "./services/services.ts";

interface SabrOptions extends CompileOptions {
  /** Looks up every name as the program runs, and copies every literal. It is what the fast paths are tested against. */
  readonly dynamicNames?: boolean;
}

export const frontEnd = defineFrontEnd({
  compile(source, options: SabrOptions) {
    const { callable = false, dynamicNames = false } = options;
    const whole = parse(source, preprocess(source, options), options.words);
    // Without folding every id is a computed one, and so every name takes the general path.
    if (dynamicNames) return generate(new Resolution(whole, callable, { tablesIds: true }), { sharesLiterals: false });
    const syntax = callable ? whole : withoutDeadBodies(whole);
    fold(syntax);
    return generate(new Resolution(syntax, callable));
  },
  *launch(executable, options) {
    // Making Sabr's own services would be a fifth of the cost of a small script, which seldom has any.
    const needsOwn = executable.program.services.some((name) => !options.services?.has(name));
    const services = needsOwn
      ? new Map([...(options.services ?? []), ...makeServices(new FileTable())])
      : options.services;
    const machine = new Machine(executable, { ...options, services });
    yield* machine.running();
    return machine;
  },
});
