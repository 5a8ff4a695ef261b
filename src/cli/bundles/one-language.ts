// A source file with no options is the usual call, and the one whose start matters most. Each language has a bundle for
// it, which holds nothing else.
import { DEFAULT_ENGINE } from "../../engines/engines.ts";
import type { FrontEnd } from "../../languages/language.ts";
import { Executable } from "../../machine/executable.ts";
import { nodeHost } from "../../node/host.ts";
import { readNamedFile, sourceOf, surroundingsOf } from "../../node/sources.ts";
import { isBytecodeFile } from "../bytecode-files.ts";
import { supervise } from "../execution/supervise.ts";
import { conclude } from "../outcome.ts";

/** The first argument is the file. It gives no status if that turns out to be bytecode, and has then done nothing. */
export function plainRunner(
  language: FrontEnd,
): (name: string, args: readonly string[]) => Promise<number | undefined> {
  return (name, args) =>
    conclude(name, () => {
      const bytes = readNamedFile(args[0]);
      if (isBytecodeFile(args[0], bytes)) return undefined;
      const source = sourceOf(args[0], bytes);
      const executable = new Executable(language.compile(source, surroundingsOf(source)), { engine: DEFAULT_ENGINE });
      return supervise(language, executable, { host: nodeHost(), args });
    });
}
