/** The subcommands other than `run`. Each is the default export of its file in `commands/`, loaded only when called. */
export const SUBCOMMANDS: Readonly<Record<string, string>> = {
  repl: "Try code line by line",
  check: "Find mistakes without running, and show stack effects",
  test: "Run the tests in Fabris files",
  debug: "Run a program step by step",
  fmt: "Indent Fabris and Sabr files by their structure",
  build: "Compile a program to a file",
  disasm: "List a program's bytecode",
  playground: "Serve the browser playground",
  lsp: "Run the language server, for an editor",
};
