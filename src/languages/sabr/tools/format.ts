import { Fault } from "../../../source/diagnostic.ts";
import { lastAtMost, type Source, type Span, textOf } from "../../../source/source.ts";
import { applyEdits, type Edit, layOut, type Move, type Piece } from "../../../tools/format/layout.ts";
import { obtain } from "../../../tools/service/model.ts";
import { withTexts } from "../../../tools/service/modules.ts";
import type { CompileOptions } from "../../language.ts";
import { OPENERS } from "../reading/blocks.ts";
import { checkStructure } from "../reading/parser.ts";
import { preprocess } from "../reading/preprocessor.ts";
import { isBlock, type Token, tokenize, wholeOf } from "../reading/tokens.ts";
import { lexSabr } from "./lexemes.ts";

const MOVES = new Map<string, Move>([
  ...[...OPENERS].map((word): [string, Move] => [word, "open"]),
  ["else", "turn"],
  ["defer", "turn"],
  ["case", "label"],
  ["pass", "close"],
  ["end", "close"],
  ["]", "close"],
  ["{", "enter"],
  ["}", "leave"],
]);

/** What the keywords in the preprocessor's output do, by the end of the written token that they come from. */
function movesByPlace(source: Source, output: readonly Token[]): Map<number, Move[]> {
  const written = tokenize(wholeOf(source));
  const roots = new Map<Token, Token>();
  const rootOf = (token: Token): Token => {
    const path: Token[] = [];
    let at = token;
    for (; at.via && !roots.has(at); at = at.via) path.push(at);
    const root = roots.get(at) ?? at;
    for (const step of path) roots.set(step, root);
    return root;
  };
  const moves = new Map<number, Move[]>();
  for (const token of output) {
    const move = MOVES.get(token.text);
    const root = move && rootOf(token);
    if (!move || root?.source !== source) continue;
    obtain(moves, written[lastAtMost(written, root.start, ({ start }) => start)].end, () => []).push(move);
  }
  return moves;
}

/** Inside a block, which may be evaluated anywhere or never, keywords are taken as they are written. */
function piecesOf(source: Source, moves: ReadonlyMap<number, Move[]>): Piece[] {
  let depth = 0;
  return lexSabr(source).map((lexeme) => {
    const { start, end, kind } = lexeme;
    const text = textOf(lexeme);
    const isInBlock = depth > 0 || kind === "punctuation";
    if (kind === "punctuation") depth += text === "{" ? 1 : -1;
    const own = isInBlock ? MOVES.get(text === "method" || text === "alloc~?" ? "if" : text) : undefined;
    const outer = moves.get(end) ?? [];
    return { start, end, moves: own ? [own, ...outer] : outer, isLineComment: text[0] === "\\" };
  });
}

/** All that preprocessing leads to. */
function outcomeOf(source: Source, options: CompileOptions): { output: Token[]; echoed: string } {
  const echoes: string[] = [];
  const output = preprocess(source, { ...options, echo: (bytes) => echoes.push(bytes.join()) });
  return { output, echoed: echoes.join() };
}

export function formatSabr(source: Source, options: CompileOptions): Edit[] {
  const { output, echoed } = outcomeOf(source, options);
  checkStructure(source, output);
  const edits = layOut(source.text, piecesOf(source, movesByPlace(source, output)));
  const blocks: Span[] = tokenize(wholeOf(source)).filter(isBlock);
  const outside = edits.filter(({ start }) => {
    const block = blocks[lastAtMost(blocks, start, (each) => each.start)];
    return !block || start <= block.start || start >= block.end;
  });
  if (outside.length === edits.length) return edits;

  // `#len`, `#echo` and their like can see the white space in a block. Then blocks stay as they are.
  const formatted = { name: source.name, text: applyEdits(source.text, edits) };
  try {
    const after = outcomeOf(
      formatted,
      withTexts(options, (file) => (file === source ? formatted : file)),
    );
    const isSame =
      after.output.length === output.length && output.every(({ text }, at) => text === after.output[at].text);
    return isSame && after.echoed === echoed ? edits : outside;
  } catch (error) {
    if (error instanceof Fault) return outside;
    throw error;
  }
}
