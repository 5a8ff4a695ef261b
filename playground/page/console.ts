import type { Screen } from "../lazy/terminal.ts";
import { INTERRUPT, Keyboard } from "../model/keyboard.ts";
import { type Excerpt, Transcript } from "../model/transcript.ts";
import { byId } from "./dom.ts";
import { setEnlarged } from "./enlarging.ts";

const HIDE_CURSOR = "\x18\x1b[?25l";

interface ConsoleEvents {
  /** Ctrl-C was pressed. */
  onInterrupt(): void;
  /** The terminal could not be loaded. */
  onFailure(): void;
}

/** The screen and the keyboard of one run. The screen is made when the program first writes or reads. */
export class Console {
  readonly keyboard = new Keyboard((text) => this.print(text));
  private screen?: Screen;
  private opening?: Promise<void>;
  /** What was written while the terminal was loading. */
  private readonly early = new Transcript();
  private hasRead = false;
  private isClosed = false;
  /** Where the focus goes back to. */
  private origin?: HTMLElement;

  constructor(private readonly events: ConsoleEvents) {}

  write(output: Excerpt): void {
    if (this.screen) this.screen.write(output);
    else this.early.append(output);
    this.opening ??= this.open();
  }

  /** Only the first read takes the focus, so that a visitor who has gone back to the editor can stay there. */
  async read(readsKeys: boolean): Promise<string> {
    this.keyboard.readsKeys = readsKeys;
    this.opening ??= this.open();
    await this.transcribe();
    if (!this.hasRead && !this.isClosed) {
      this.origin = document.activeElement as HTMLElement;
      this.screen?.focus();
    }
    this.hasRead = true;
    return this.keyboard.read();
  }

  /** Waits until all of the output is on the screen. */
  async finish(): Promise<void> {
    this.keyboard.end();
    if (!this.opening) return;
    this.print(HIDE_CURSOR);
    await this.transcribe();
  }

  close(): void {
    this.isClosed = true;
    if (byId("terminal").contains(document.activeElement)) this.origin?.focus();
    this.screen?.close();
    byId("output-text").textContent = "";
    for (const id of ["terminal", "output-cut"]) byId(id).hidden = true;
  }

  private print(text: string): void {
    this.write({ pieces: [{ text, isError: false }], isCut: false });
  }

  /** A screen reader gets the output as plain text, whenever the program waits or has ended. */
  private async transcribe(): Promise<void> {
    await this.opening;
    const text = await this.screen?.text();
    if (!this.isClosed) byId("output-text").textContent = text ?? "";
  }

  private async open(): Promise<void> {
    const holder = byId("terminal");
    // The terminal measures its font once.
    const font = document.fonts.load(getComputedStyle(holder).font).catch(() => {});
    const [bundle] = await Promise.all([import("../lazy/terminal.ts").catch(() => undefined), font]);
    if (this.isClosed) return;
    if (!bundle) return this.events.onFailure();
    holder.hidden = false;
    this.screen = new bundle.Screen(holder, {
      onTyped: (keys) => (keys === INTERRUPT ? this.events.onInterrupt() : this.keyboard.type(keys)),
      onDrawing: () => setEnlarged(true),
      onCut: () => byId("output-cut").removeAttribute("hidden"),
    });
    this.screen.write(this.early.excerpt());
  }
}
