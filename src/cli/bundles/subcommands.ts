// The bundle behind the other subcommands. Each is a chunk of its own.
import { type Command, conclude } from "../outcome.ts";

export function main(tool: string, args: readonly string[]): Promise<number> {
  return conclude("fabris", async () => {
    const module: { default: Command } = await import(`../commands/${tool}.ts`);
    return module.default(args);
  });
}
