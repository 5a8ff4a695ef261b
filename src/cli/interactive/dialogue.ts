import type { Host } from "../../machine/host.ts";
import { writeStream } from "../../node/descriptors.ts";
import { nodeHost } from "../../node/host.ts";
import { STDOUT } from "../../runtime/output.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { ShouldPause } from "../../tools/live/controls.ts";
import { showDiagnostic } from "../outcome.ts";

/** The user has pressed Ctrl-C at the prompt. */
export const CANCELLED = Symbol("cancelled");

/** Gives the candidates for the end of the line, and that end. */
export type Completer = (line: string) => [candidates: string[], typed: string];

const LINE_END = 10;

/** The exchange with the user of the REPL or the debugger. The program that they run shares its input and output. */
export abstract class Dialogue {
  abstract readonly isTerminal: boolean;
  protected isAtLineStart = true;

  /** Gives a line without its end, or undefined when the input has ended. */
  abstract ask(prompt: string): Promise<string | typeof CANCELLED | undefined>;

  /** Calls `work` until it says that it is done. Gives false if the user interrupts it first. */
  abstract drive(work: (shouldPause?: ShouldPause) => boolean): Promise<boolean>;

  /** The program's input. It gets a line at most, so that those after it remain for `ask`. */
  protected abstract read(into: Uint8Array): number;

  /** Adds an entry, of any number of lines, to the history if there is one. */
  remember(_entry: string): void {}

  close(): void {
    this.endLine();
  }

  host(): Host {
    const write = (descriptor: number, bytes: Uint8Array): void => this.write(descriptor, bytes);
    return { ...nodeHost(), terminal: undefined, write, read: (into) => this.read(into) };
  }

  write(descriptor: number, bytes: Uint8Array): void {
    writeStream(descriptor, bytes);
    if (bytes.length > 0 && (descriptor === STDOUT || this.isTerminal)) this.isAtLineStart = bytes.at(-1) === LINE_END;
  }

  /** Writes on lines of its own, whatever the program has left unfinished. */
  say(text: string): void {
    this.endLine();
    writeStream(STDOUT, `${text}\n`);
  }

  report(diagnostic: Diagnostic): void {
    this.endLine();
    showDiagnostic(diagnostic);
  }

  protected endLine(): void {
    if (!this.isAtLineStart) writeStream(STDOUT, "\n");
    this.isAtLineStart = true;
  }
}
