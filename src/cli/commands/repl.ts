import { DEFAULT_LANGUAGE } from "../../languages/languages.ts";
import { CallError } from "../../node/call-error.ts";
import { STDOUT } from "../../runtime/output.ts";
import { command } from "../flags.ts";
import { converse } from "../interactive/converse.ts";
import { REPL_COMMANDS_HELP, Repl } from "../interactive/repl.ts";
import { compileOptionsFor, LANG_FLAG, languageFor, TOOL_FLAGS } from "../loading.ts";

export default command(
  {
    synopsis: ["fabris repl [options]"],
    about: "Runs each line as it is entered, and shows the stack. Definitions, variables and memory are kept.",
    flags: {
      ...TOOL_FLAGS,
      lang: { ...LANG_FLAG, help: `The language (default ${DEFAULT_LANGUAGE})` },
      quiet: { short: "q", help: "Do not show the stack" },
    },
    epilogue: `Commands at the prompt:\n${REPL_COMMANDS_HELP}`,
  },
  (flags, operands) => {
    if (operands.length > 0) throw new CallError("repl takes no file", "type `:load FILE` at its prompt");
    const language = languageFor("", flags);
    return converse(language.name, (dialogue) => {
      const echo = (bytes: Uint8Array): void => dialogue.write(STDOUT, bytes);
      const compile = { ...compileOptionsFor({ name: "", text: "" }, flags), echo };
      return new Repl(dialogue, { language, compile, showsStack: flags.quiet === undefined });
    });
  },
);
