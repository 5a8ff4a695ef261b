/** Text that a program wrote to one stream. */
export interface Piece {
  readonly text: string;
  readonly isError: boolean;
}

export interface Excerpt {
  readonly pieces: readonly Piece[];
  /** Whether there was output before these pieces that has been dropped. */
  readonly isCut: boolean;
}

// A browser lays out this much text without a pause that one would feel.
export const MOST_CHARACTERS = 100_000;
export const MOST_LINES = 2000;
export const MOST_PIECES = 2000;

/** The end of a program's output. However much is added, it stays small. */
export class Transcript {
  private pieces: Piece[] = [];
  private characters = 0;
  private isCut = false;

  add(piece: Piece): void {
    if (!piece.text) return;
    const last = this.pieces.at(-1);
    if (last?.isError === piece.isError)
      this.pieces[this.pieces.length - 1] = { ...last, text: last.text + piece.text };
    else this.pieces.push(piece);
    this.characters += piece.text.length;
    if (this.characters > 2 * MOST_CHARACTERS) this.trim();
  }

  append({ pieces, isCut }: Excerpt): void {
    if (isCut) [this.pieces, this.characters, this.isCut] = [[], 0, true];
    for (const piece of pieces) this.add(piece);
  }

  excerpt(): Excerpt {
    this.trim();
    return { pieces: [...this.pieces], isCut: this.isCut };
  }

  private trim(): void {
    const kept: Piece[] = [];
    let characters = 0;
    let lineEnds = 0;
    for (const { text, isError } of this.pieces.slice(-MOST_PIECES).reverse()) {
      const earliest = Math.max(0, text.length - (MOST_CHARACTERS - characters));
      let start = text.length;
      while (start > earliest && (text[start - 1] !== "\n" || ++lineEnds <= MOST_LINES)) start--;
      if (start < text.length) kept.push({ text: text.slice(start), isError });
      characters += text.length - start;
      if (start > 0) break;
    }
    this.isCut ||= characters < this.characters;
    this.pieces = kept.reverse();
    this.characters = characters;
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|[\]P][^\x07\x1b]*\x07?|O.|[ -/]*[0-~])?/g;

/** Takes out the escape sequences, which only a terminal understands. */
export function withoutSequences(text: string): string {
  return text.replace(SEQUENCE, "");
}
