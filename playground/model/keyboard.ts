// What a system's terminal driver does between the keys and a program: echo, line editing and the end of input.
import { columnsOf } from "../../src/source/render.ts";
import { withoutSequences } from "./transcript.ts";

export const INTERRUPT = "\x03";
const END = "\x04";
const ERASE_LINE = "\x15";
const BACKSPACES = "\x7f\b";

/** Backspace goes up to the row before only in the mode that this turns on and off. */
function rubOut(text: string): string {
  // The terminal gives an emoji one column.
  const columns = columnsOf(text.replace(/\p{Emoji_Presentation}/gu, "x"));
  return `\x1b[?45h${"\b\x1b[X".repeat(columns)}\x1b[?45l`;
}

/** The input of one run. */
export class Keyboard {
  /** While this is on, each key goes to the program at once, and is not echoed. */
  readsKeys = false;
  private line: string[] = [];
  private entered = "";
  private hasEnded = false;
  private wake?: () => void;

  constructor(private readonly echo: (text: string) => void) {}

  type(keys: string): void {
    if (this.hasEnded) return;
    const text = keys.replaceAll("\r", "\n");
    if (this.readsKeys && text !== END) this.entered += text;
    else for (const character of withoutSequences(text)) this.edit(character);
    this.wake?.();
  }

  /** The program gets a line that was begun, and then finds the end at every read. */
  end(): void {
    this.enterLine();
    this.hasEnded = true;
    this.wake?.();
  }

  /** Waits until there is something to read. At the end that is the empty string. */
  async read(): Promise<string> {
    while (!this.entered && !this.hasEnded) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const { entered } = this;
    this.entered = "";
    return entered;
  }

  private edit(character: string): void {
    if (character === END) this.end();
    else if (character === ERASE_LINE) this.echo(rubOut(this.line.splice(0).join("")));
    else if (BACKSPACES.includes(character)) this.echo(rubOut(this.line.pop() ?? ""));
    else if (/[\t\n\P{Cc}]/u.test(character)) {
      this.line.push(character);
      this.echo(character === "\t" ? " " : character);
      if (character === "\n") this.enterLine();
    }
  }

  private enterLine(): void {
    this.entered += this.line.splice(0).join("");
  }
}
