// Turns what each token does to the nesting into an indentation for each line.

/**
 * - `open` and `close` start and end a construct, and `turn` starts another branch of it.
 * - `label` opens a construct too, but a run of them shares one, and each one's line stands at its level.
 * - `enter` and `leave` go around a macro's text, which may hold half of a construct. Nothing inside reaches out.
 */
export type Move = "open" | "close" | "turn" | "label" | "enter" | "leave";

/** A token or a comment. Its own text is never changed. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly moves: readonly Move[];
  /** Whether the white space at its end can go. */
  readonly isLineComment?: boolean;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const INDENT = "  ";

/** Deeper code is indented no further, so that the text cannot grow with the square of its length. */
export const MOST_LEVELS = 40;

interface Construct {
  readonly move: Move;
  /** The level of the line that opened it. All that one line opens shares it, which keeps a chain of branches flat. */
  readonly level: number;
}

class Nesting {
  private readonly open: Construct[] = [];

  /** Makes the moves of one line, and gives its level. */
  line(pieces: readonly Piece[]): number {
    let level = (this.open.at(-1)?.level ?? -1) + 1;
    let base = level;
    let isLeading = true;
    const { length } = this.open;
    for (const { moves } of pieces) {
      isLeading &&= moves.length > 0;
      for (const move of moves) {
        const isRelabel = move === "label" && this.open.at(-1)?.move === move;
        const reached = isRelabel ? this.open.at(-1) : this.reach(move);
        if (reached) base = Math.min(base, reached.level);
        else if (move === "open" || move === "label" || move === "enter") this.open.push({ move, level: base });
        if (!reached) isLeading = false;
        else if (isLeading || (isRelabel && this.open.length === length)) level = base;
      }
    }
    return level;
  }

  /** The construct that the move ends or goes on with. */
  private reach(move: Move): Construct | undefined {
    if (move === "leave") {
      let construct = this.open.pop();
      while (construct && construct.move !== "enter") construct = this.open.pop();
      return construct;
    }
    if (this.open.at(-1)?.move === "enter") return undefined;
    if (move === "close") return this.open.pop();
    return move === "turn" ? this.open.at(-1) : undefined;
  }
}

/** The pieces by the line that they start on. A line that starts inside a piece belongs to the one before. */
function* linesOf(text: string, pieces: readonly Piece[]): Generator<Piece[]> {
  let first = 0;
  for (let at = 1; at <= pieces.length; at++) {
    if (at < pieces.length && !text.slice(pieces[at - 1].end, pieces[at].start).includes("\n")) continue;
    yield pieces.slice(first, at);
    first = at;
  }
}

function endOfInk(text: string, { end, isLineComment }: Piece): number {
  let at = end;
  while (isLineComment && (text[at - 1] === " " || text[at - 1] === "\t")) at--;
  return at;
}

/** The edits, in order, that indent each line and take the white space from its end. None holds a line break. */
export function layOut(text: string, pieces: readonly Piece[]): Edit[] {
  const edits: Edit[] = [];
  const fillGap = (from: number, to: number, indent: string): void => {
    const parts = text.slice(from, to).split("\n");
    let start = from;
    for (const [at, part] of parts.entries()) {
      const wanted = at === parts.length - 1 ? indent : "";
      if (part !== wanted) edits.push({ start, end: start + part.length, text: wanted });
      start += part.length + 1;
    }
  };

  const nesting = new Nesting();
  let done = 0;
  for (const line of linesOf(text, pieces)) {
    const { start } = line[0];
    const indent = INDENT.repeat(Math.min(nesting.line(line), MOST_LEVELS));
    // Moved to the very start of the file, `#!` would begin a comment, and U+FEFF would be a byte-order mark.
    const mustStay =
      /^[^\n]+$/.test(text.slice(0, done ? 0 : start)) && /^(#!|\ufeff)/.test(text.slice(start, start + 2));
    if (!mustStay) fillGap(done, start, indent);
    done = endOfInk(text, line[line.length - 1]);
  }
  fillGap(done, text.length, "");
  return edits;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts = edits.map((edit, at) => text.slice(edits[at - 1]?.end ?? 0, edit.start) + edit.text);
  return parts.join("") + text.slice(edits.at(-1)?.end ?? 0);
}
