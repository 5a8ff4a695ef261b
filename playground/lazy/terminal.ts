// The terminal that shows a run. It is a bundle of its own, which the page loads when a program first needs it.
import { FitAddon } from "@xterm/addon-fit";
import { type ITheme, Terminal } from "@xterm/xterm";
import { type Excerpt, MOST_LINES, Transcript } from "../model/transcript.ts";

/** The screen grows to fit a line that is no longer than this, and scrolls sideways. Such a line may be part of a picture. */
const CLASSIC_COLUMNS = 80;

/** The terminal lets the page work between one write and the next, so writes are kept this short. */
const CHUNK = 1024;

/** The commands that set a title, make a link and use the clipboard. */
const IGNORED_COMMANDS = [0, 1, 2, 8, 52];

/** These sequences repeat something as often as they are told, and a huge count would freeze the page. */
const COUNTED_SEQUENCES = "bILMSTZ";
const LARGEST_COUNT = 1000;

// biome-ignore lint/suspicious/noControlCharactersInRegex: it looks for a sequence.
const MOVES_UP = /\x1b\[[\d;]*[AFHf]/;

/** Abandons a half-written sequence, and erases the screen and the lines above it. */
const ERASE_ALL = "\x18\x1b[2J\x1b[3J\x1b[H";
const inRed = (text: string): string => `\x1b[31m${text}\x1b[39m`;

/** The page's colour for each of the terminal's. */
const PALETTE = {
  background: "card",
  foreground: "ink",
  cursor: "accent",
  cursorAccent: "card",
  selectionBackground: "selection",
  red: "bad",
  green: "good",
  yellow: "warning",
  blue: "blue",
  magenta: "violet",
  cyan: "teal",
} satisfies ITheme;

function themeAt(probe: HTMLElement): ITheme {
  const colours = Object.entries(PALETTE).map(([role, name]) => {
    probe.style.color = `var(--${name})`;
    return [role, getComputedStyle(probe).color];
  });
  return Object.fromEntries(colours);
}

export interface ScreenEvents {
  onTyped(text: string): void;
  /** Earlier output has been dropped. */
  onCut(): void;
  /** The program is about to move the cursor around the screen, so it wants all the rows that it can get. */
  onDrawing(): void;
}

/** The screen of one run. It takes any amount of output: what it has no time to draw is dropped. */
export class Screen {
  private readonly terminal: Terminal;
  private readonly fitting = new FitAddon();
  private readonly observers: readonly (ResizeObserver | MutationObserver)[];
  private waiting?: Transcript;
  private drawing?: Promise<void>;
  private widest = 0;
  private isDrawnOn = false;
  private isClosed = false;

  constructor(
    private readonly holder: HTMLElement,
    private readonly events: ScreenEvents,
  ) {
    const { fontFamily, fontSize } = getComputedStyle(holder);
    const terminal = new Terminal({
      fontFamily,
      fontSize: Number.parseFloat(fontSize),
      theme: themeAt(holder),
      minimumContrastRatio: 4.5,
      convertEol: true,
      reflowCursorLine: true,
      scrollback: MOST_LINES,
      cursorStyle: "bar",
      cursorWidth: 2,
      cursorBlink: true,
      logLevel: "off",
    });
    this.terminal = terminal;
    for (const command of IGNORED_COMMANDS) terminal.parser.registerOscHandler(command, () => true);
    for (const final of COUNTED_SEQUENCES) {
      terminal.parser.registerCsiHandler({ final }, ([count]) => Number(count) > LARGEST_COUNT);
    }
    terminal.attachCustomKeyEventHandler((event) => this.takes(event));
    terminal.onData(events.onTyped);
    terminal.loadAddon(this.fitting);
    terminal.open(holder);
    this.scrollByTouch();
    const sizes = new ResizeObserver(() => this.fit());
    sizes.observe(holder);
    const themes = new MutationObserver(() => {
      terminal.options.theme = themeAt(holder);
    });
    themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    this.observers = [sizes, themes];
    this.fit();
  }

  write(excerpt: Excerpt): void {
    this.waiting ??= new Transcript();
    this.waiting.append(excerpt);
    this.drawing ??= this.draw();
  }

  /** Gives the text on the screen and above it, once all that was written is there. */
  async text(): Promise<string> {
    await this.drawing;
    return this.lines().join("\n");
  }

  focus(): void {
    this.terminal.focus();
  }

  close(): void {
    this.isClosed = true;
    for (const observer of this.observers) observer.disconnect();
    this.terminal.dispose();
  }

  private async draw(): Promise<void> {
    while (this.waiting && !this.isClosed) {
      const { pieces, isCut } = this.waiting.excerpt();
      this.waiting = undefined;
      const text = pieces.map(({ text, isError }) => (isError ? inRed(text) : text)).join("");
      if (!this.isDrawnOn && MOVES_UP.test(text)) {
        this.isDrawnOn = true;
        this.events.onDrawing();
        this.fit();
      }
      await new Promise<void>((resolve) => this.feed(isCut ? ERASE_ALL + text : text, resolve));
      if (this.isClosed) return;
      if (isCut || this.terminal.buffer.normal.baseY >= MOST_LINES) this.events.onCut();
      this.widen();
    }
    this.drawing = undefined;
  }

  private feed(text: string, onDone: () => void): void {
    if (this.isClosed || text === "") onDone();
    else this.terminal.write(text.slice(0, CHUNK), () => this.feed(text.slice(CHUNK), onDone));
  }

  /** Rows that wrapped are joined again, and the empty ones after the cursor are left out. */
  private lines(): string[] {
    const { active } = this.terminal.buffer;
    const lines: string[] = [];
    for (let row = 0; row < active.length; row++) {
      const line = active.getLine(row);
      const text = line?.translateToString(true) ?? "";
      lines.push(line?.isWrapped ? (lines.pop() ?? "") + text : text);
    }
    for (let row = active.length - 1; row > active.baseY + active.cursorY && lines.at(-1) === ""; row--) lines.pop();
    return lines;
  }

  private widen(): void {
    const lengths = this.lines().map(({ length }) => length);
    this.widest = Math.max(this.widest, ...lengths.filter((length) => length <= CLASSIC_COLUMNS));
    if (this.widest > this.terminal.cols) this.fit();
  }

  private fit(): void {
    const { cols = 0, rows = 0 } = this.fitting.proposeDimensions() ?? {};
    if (this.holder.clientHeight > 0 && cols && rows) this.terminal.resize(Math.max(cols, this.widest), rows);
  }

  /** The page and the browser keep their keys, so that the terminal never traps the focus. */
  private takes({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    if (metaKey || /^(Tab|Escape|F\d+)$/.test(key)) return false;
    return !ctrlKey || altKey || /^[dhu]$/.test(key) || (key === "c" && !this.terminal.hasSelection());
  }

  /** xterm.js 6 scrolls only by the wheel and the keys. */
  private scrollByTouch(): void {
    const { terminal, holder } = this;
    let [startY, startRow] = [0, 0];
    terminal.element?.addEventListener("touchstart", ({ touches, target }) => {
      [startY, startRow] = [touches[0].clientY, terminal.buffer.active.viewportY];
      // Scrolling replaces the touched text, and then the rest of the gesture reaches only that.
      target?.addEventListener("touchmove", scroll as EventListener, { passive: false });
    });
    const scroll = (event: TouchEvent): void => {
      const rows = Math.round(((startY - event.touches[0].clientY) * terminal.rows) / holder.clientHeight);
      if (rows === 0 || terminal.buffer.active.baseY === 0) return;
      terminal.scrollToLine(startRow + rows);
      if (event.cancelable) event.preventDefault();
    };
  }
}
