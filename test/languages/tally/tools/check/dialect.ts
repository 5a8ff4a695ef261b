import { Compiler } from "../../compiler.ts";

export const dialect = {
  read(source, options) {
    const { program } = new Compiler(options).add(source);
    return { findings: [], declarations: [], programs: { exact: program, whole: program } };
  },
  codeOf: () => undefined,
  printsStack: () => false,
  closers: new Set(),
};
