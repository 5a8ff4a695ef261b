// The bundle behind every run that is not a plain one. It too is loaded from V8's code cache.

import { run } from "../commands/run.ts";
import { type Command, conclude } from "../outcome.ts";

/** Any command but `fabris` is a language's own. The bundler takes in all files that the path can match. */
export function main(name: string, args: readonly string[]): Promise<number> {
  return conclude(name, () => {
    if (name === "fabris") return run(args[0] === "run" ? args.slice(1) : args);
    return (require(`../../languages/${name}/command.ts`) as { main: Command }).main(args);
  });
}
