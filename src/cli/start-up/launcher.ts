// Each command's own small file. The build fills in its name.
import { LANGUAGES, type LanguageName, languageOfFile } from "../../languages/languages.ts";
import { SUBCOMMANDS } from "../subcommand-list.ts";
import { runBundle } from "./cached-bundle.ts";

declare const COMMAND_NAME: LanguageName;

/** For a call that names a source file and has no options. */
function plainCall(args: readonly string[]): { language: LanguageName; operands: readonly string[] } | undefined {
  const operands = COMMAND_NAME === "fabris" && args[0] === "run" ? args.slice(1) : args;
  const [file = "-"] = operands;
  if (file[0] === "-") return undefined;
  if (COMMAND_NAME !== "fabris")
    return LANGUAGES[COMMAND_NAME].commandRunsFile ? { language: COMMAND_NAME, operands } : undefined;
  // A bare word may be a misspelt subcommand.
  return file.includes(".") ? { language: languageOfFile(file), operands } : undefined;
}

async function launch(args: readonly string[]): Promise<number | undefined> {
  const dist = `${__dirname}/..`;
  if (COMMAND_NAME !== "fabris" || !Object.hasOwn(SUBCOMMANDS, args[0])) {
    const plain = plainCall(args);
    const status = plain && (await runBundle(`${dist}/run`, plain.language, COMMAND_NAME, plain.operands));
    return status ?? runBundle(`${dist}/run`, "any", COMMAND_NAME, args);
  }
  const { pathToFileURL } = require("node:url") as typeof import("node:url");
  const subcommands: typeof import("../bundles/subcommands.ts") = await import(
    pathToFileURL(`${dist}/tools/subcommands.js`).href
  );
  return subcommands.main(args[0], args.slice(1));
}

/** A bare `fabris` on a terminal is the REPL. */
function commandLine(): readonly string[] {
  const args = process.argv.slice(2);
  if (COMMAND_NAME !== "fabris" || args.length > 0) return args;
  return (require("node:tty") as typeof import("node:tty")).isatty(0) ? ["repl"] : args;
}

launch(commandLine()).then((status) => {
  process.exitCode = status;
});
