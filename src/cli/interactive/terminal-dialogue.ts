import { createInterface, type Interface } from "node:readline";
import { setImmediate } from "node:timers/promises";
import type { Host } from "../../machine/host.ts";
import { writeStream } from "../../node/descriptors.ts";
import { nodeHost } from "../../node/host.ts";
import { STDOUT } from "../../runtime/output.ts";
import { Interruption, type ShouldPause } from "../../tools/live/controls.ts";
import { CANCELLED, type Completer, Dialogue } from "./dialogue.ts";
import { History, MOST_HISTORY_ENTRIES } from "./history.ts";
import { readKeys, readTypedLines } from "./typed-input.ts";

/** A program runs this long between looks at the keyboard. */
const TURN_MS = 20;

/** Line editing, history and completion. The terminal is raw throughout, so Ctrl-C is a key and never a signal. */
export class TerminalDialogue extends Dialogue {
  readonly isTerminal = true;
  private readonly editor: Interface;
  private readonly history: History;
  /** The editor's own list, which the arrow keys go through. */
  private recallable: string[];
  /** Lines that were pasted, or typed ahead. */
  private readonly lines: string[] = [];
  private unread = Buffer.alloc(0);
  private readsKeys = false;
  private isInterrupted = false;
  private hasEnded = false;
  private wake?: () => void;

  constructor(historyName: string, completer: Completer) {
    super();
    this.history = new History(historyName);
    this.recallable = [...this.history.entries];
    this.editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      terminal: true,
      completer,
      history: this.recallable,
      historySize: MOST_HISTORY_ENTRIES,
    });
    let shown = "";
    // The editor adds each line to its list, where only whole entries belong.
    this.editor.on("history", (list) => {
      shown = this.editor.line;
      this.recallable = list;
      this.showHistory();
    });
    this.editor.on("line", (line) => {
      // Newer Nodes give a text of several lines in the form in which their history keeps it.
      this.lines.push(line.includes("\r") ? shown : line);
      this.isAtLineStart = true;
      this.wake?.();
    });
    this.editor.on("SIGINT", () => this.interrupt());
    this.editor.on("close", () => {
      this.hasEnded = true;
      this.wake?.();
    });
    // The editor pauses when it is suspended by Ctrl-Z.
    this.editor.on("SIGCONT", () => this.editor.resume());
  }

  async ask(prompt: string): Promise<string | typeof CANCELLED | undefined> {
    this.isInterrupted = false;
    if (this.lines.length === 0 && !this.hasEnded) {
      this.endLine();
      this.editor.setPrompt(prompt);
      this.editor.prompt(true);
      this.isAtLineStart = false;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.editor.setPrompt("");
      // The last line of a paste has been echoed, and waits for its Enter. The next prompt shows it again.
      if (this.editor.line) writeStream(STDOUT, "\r\x1b[K");
    }
    return this.isInterrupted ? CANCELLED : this.lines.shift();
  }

  async drive(work: (shouldPause: ShouldPause) => boolean): Promise<boolean> {
    while (!this.isInterrupted) {
      const deadline = performance.now() + TURN_MS;
      if (work(() => this.isInterrupted || performance.now() > deadline)) return !this.isInterrupted;
      await setImmediate();
    }
    return false;
  }

  override host(): Host {
    const edit = (path: string): void => {
      process.stdin.setRawMode(false);
      try {
        nodeHost().terminal?.edit(path);
      } finally {
        process.stdin.setRawMode(true);
      }
    };
    const readKeys = (on: boolean): void => {
      this.readsKeys = on;
    };
    return { ...super.host(), terminal: { readKeys, edit } };
  }

  override remember(entry: string): void {
    this.history.add(entry);
    this.showHistory();
  }

  override close(): void {
    this.editor.close();
    super.close();
  }

  protected read(into: Uint8Array): number {
    if (this.unread.length === 0) this.unread = Buffer.from(this.nextInput());
    const count = this.unread.copy(into);
    this.unread = this.unread.subarray(count);
    return count;
  }

  private showHistory(): void {
    this.recallable.splice(0, this.recallable.length, ...this.history.entries);
  }

  private nextInput(): string {
    if (this.lines.length > 0) return `${this.lines.shift()}\n`;
    if (this.hasEnded) return "";
    try {
      if (this.readsKeys) return readKeys();
      const typed = readTypedLines();
      if (typed) this.isAtLineStart = typed.endsWith("\n");
      return typed;
    } catch (error) {
      if (error instanceof Interruption) this.interrupt();
      throw error;
    }
  }

  /** As in a shell, all that was typed ahead is dropped. */
  private interrupt(): void {
    if (this.editor.line) {
      this.editor.write(null, { ctrl: true, name: "e" });
      this.editor.write(null, { ctrl: true, name: "u" });
      // A dumb terminal has no such keys.
      Object.assign(this.editor, { line: "", cursor: 0 });
    }
    this.lines.length = 0;
    writeStream(STDOUT, "^C\n");
    this.isAtLineStart = true;
    this.isInterrupted = true;
    this.wake?.();
  }
}
