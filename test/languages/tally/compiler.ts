import { Assembler } from "../../../src/bytecode/assembler.ts";
import { Fault, quote } from "../../../src/source/diagnostic.ts";
import { textOf } from "../../../src/source/source.ts";

export const WORDS = new Map([
  ["plus", { op: "add", effect: "a b -- sum", description: "Adds two numbers." }],
  ["again", { op: "dup", effect: "a -- a a", description: "Copies a number." }],
  ["say", { op: "print.signed", effect: "n --", description: "Prints a number." }],
]);

export function lex(source) {
  return Array.from(source.text.matchAll(/\S+/g), ({ 0: text, index }) => {
    return { source, start: index, end: index + text.length, kind: /^\d+$/.test(text) ? "number" : "name" };
  });
}

export class Compiler {
  assembler = new Assembler("tally", "i32");

  constructor({ octal }) {
    this.base = octal ? 8 : 10;
  }

  add(source) {
    const tokens = lex(source);
    const unknown = tokens.find((token) => token.kind === "name" && !WORDS.has(textOf(token)));
    if (unknown) throw new Fault(`${quote(textOf(unknown))} is not defined`, unknown);
    const start = { source, start: 0, end: 0 };
    const routine = this.assembler.routine("top", "top", start);
    for (const token of tokens) {
      if (token.kind === "name") routine.emit(token, WORDS.get(textOf(token)).op);
      else routine.constant(token, Number.parseInt(textOf(token), this.base));
    }
    routine.emit(start, "return");
    return { program: this.assembler.finish(), top: routine.index };
  }
}
