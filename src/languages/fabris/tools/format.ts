import { type Source, textOf } from "../../../source/source.ts";
import { type Edit, layOut, type Move, type Piece } from "../../../tools/format/layout.ts";
import { obtain } from "../../../tools/service/model.ts";
import type { CompileOptions } from "../../language.ts";
import { Compiler } from "../compiler.ts";
import type { ParseStep } from "../context.ts";
import type { Style } from "../structure.ts";
import { lexFabris } from "./outline.ts";

/** What the parser did at each written token, by its offset. A macro's use does all that its expansion does. */
function movesByPlace(source: Source, steps: readonly ParseStep[]): Map<number, Move[]> {
  const places = new Map<number, Move[]>();
  let depth = 0;
  for (const step of steps) {
    const { span, text, written } = step.token;
    if (step.kind !== "syntax" || span.source !== source) continue;
    const moves = obtain(places, span.start, () => []);
    if (text === "macro" && !written) moves.push("enter");
    // A `then` that opens nothing goes on with an `elif`.
    if (text === "else" || text === "elif" || (text === "then" && step.depth === depth)) moves.push("turn");
    for (; depth < step.depth; depth++) moves.push("open");
    for (; depth > step.depth; depth--) moves.push("close");
  }
  return places;
}

/** The parser does not look into a macro until it is used, and it may hold half a construct. So this guesses. */
class MacroText {
  private readonly open: string[] = [];

  constructor(private readonly style: Style) {}

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  movesOf(word: string): Move[] {
    const { open } = this;
    const top = open[open.length - 1];
    switch (word) {
      case "macro":
        open.push(word);
        return ["enter"];
      case "mend":
      case "inline":
        open.length = open.lastIndexOf("macro");
        return ["leave"];
      case "def":
      case "[":
      case "do":
      case "times":
      case "for":
        open.push(word);
        return ["open"];
      case "then":
        if (top === "elif") open.pop();
        open.push(word);
        return top === "elif" ? ["turn"] : ["open"];
      case "else":
      case "elif":
        if (top !== "then") return [];
        open[open.length - 1] = word;
        return ["turn"];
      case "end": {
        const moves = this.close("then", "else");
        while (top === "else" && this.style === "chained" && open.at(-1) === "else") moves.push(this.close("else")[0]);
        return moves;
      }
      case "loop":
        return this.close("do", "times", "for");
      case "]":
        return this.close("[");
      default:
        return word === "ret" ? this.close("def") : [];
    }
  }

  private close(...openers: string[]): Move[] {
    if (!openers.includes(this.open[this.open.length - 1])) return [];
    this.open.pop();
    return ["close"];
  }
}

export function formatFabris(source: Source, options: CompileOptions): Edit[] {
  const { reader } = new Compiler(options);
  const places = movesByPlace(source, reader.trace(source, false));
  const macro = new MacroText(reader.styleOf(source));
  const pieces = lexFabris(source).map((lexeme): Piece => {
    const { start, end, kind } = lexeme;
    const moves = places.get(start) ?? [];
    const isInMacro = macro.isOpen || moves[0] === "enter";
    const isLineComment = kind === "comment" && source.text[start] !== "(";
    return { start, end, moves: isInMacro ? macro.movesOf(textOf(lexeme)) : moves, isLineComment };
  });
  return layOut(source.text, pieces);
}
