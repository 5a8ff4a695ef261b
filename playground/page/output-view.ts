import type { Draft } from "../model/draft.ts";
import type { StackTop } from "../model/movement.ts";
import type { News, Outcome } from "../worker/running.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { Console } from "./console.ts";
import { byId, CANNOT_LOAD, element, fill, formatTime } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { faultCard } from "./fault-card.ts";
import { cellFor } from "./stack-drawing.ts";

type State = "idle" | "running" | "waiting" | "stopped" | "failed" | "finished";

/** What the buttons for a screen with no arrow keys send. */
const ARROWS = { left: "\x1b[D", up: "\x1b[A", down: "\x1b[B", right: "\x1b[C" };

function leftovers({ below, items }: StackTop): HTMLElement[] {
  if (items.length === 0) return [element("p", "", "The stack is empty.")];
  const rest = below > 0 ? [element("span", "below", `${below.toLocaleString("en")} more`)] : [];
  const top = items.length > 1 ? [element("span", "below", "← top")] : [];
  return [element("p", "", "Left on the stack"), ...rest, ...items.map(cellFor), ...top];
}

/** Runs the program on a terminal, and shows how it ended. */
export class OutputView {
  isRunning = false;
  private readonly background = new Background();
  /** That of the latest run. One that was replaced shows nothing more. */
  private tty?: Console;

  constructor(private readonly editor: Editor) {
    this.background.warmUp();
    byId("end-input").onclick = () => this.tty?.keyboard.end();
    for (const [name, keys] of Object.entries(ARROWS)) {
      // The focus stays in the terminal.
      byId(`key-${name}`).onmousedown = (event) => event.preventDefault();
      byId(`key-${name}`).onclick = () => this.tty?.keyboard.type(keys);
    }
  }

  async run(draft: Draft): Promise<void> {
    this.reset();
    const tty = new Console({ onInterrupt: () => this.stop(), onFailure: () => this.giveUp() });
    this.tty = tty;
    const onNews = (news: News): void => {
      if ("output" in news) tty.write(news.output);
      else this.supplyInput(tty, news.readsKeys);
    };
    this.setState("running", "Running…");
    const outcome = await this.background.ask("run", draft, { onNews }).catch(interruption);
    const finishing = tty.finish();
    // Stop takes effect at once, though the terminal may have more to draw.
    if (!(outcome instanceof Interruption)) await finishing;
    if (tty === this.tty) this.conclude(draft, outcome);
  }

  stop(): void {
    this.background.stopIfBusy();
    this.background.warmUp();
  }

  reset(): void {
    this.tty?.close();
    this.tty = undefined;
    this.stop();
    for (const id of ["output-fault", "output-stack"]) fill(byId(id), []);
    this.editor.mark("fault");
    this.setState("idle", "");
  }

  private async supplyInput(tty: Console, readsKeys: boolean): Promise<void> {
    byId("output").dataset.input = readsKeys ? "keys" : "lines";
    this.setState("waiting", readsKeys ? "Waiting for a key" : "Type a line, then Enter");
    const text = await tty.read(readsKeys);
    if (tty !== this.tty || !this.isRunning) return;
    if (text === "") byId("output").dataset.input = "";
    this.setState("running", "Running…");
    this.background.tell(text);
  }

  private giveUp(): void {
    this.reset();
    this.setState("failed", CANNOT_LOAD);
  }

  private conclude(draft: Draft, outcome: Outcome | Interruption): void {
    if (outcome instanceof Interruption) {
      if (outcome.reason === "failed") this.setState("failed", outcome.message);
      else this.setState("stopped", "Stopped");
      return;
    }
    const { fault, exitCode, milliseconds, stack } = outcome;
    const time = formatTime(milliseconds);
    if (stack) fill(byId("output-stack"), leftovers(stack));
    if (fault) {
      fill(byId("output-fault"), [faultCard(fault, (range) => this.editor.select(range))]);
      if (this.editor.text === draft.source) this.editor.mark("fault", fault.range);
      this.setState("failed", `Fault after ${time}`);
    } else if (exitCode) this.setState("failed", `Exit status ${exitCode} after ${time}`);
    else this.setState("finished", `Finished in ${time}`);
  }

  private setState(state: State, status: string): void {
    this.isRunning = state === "running" || state === "waiting";
    if (!this.isRunning) byId("output").dataset.input = "";
    byId("output").dataset.state = state;
    byId("output-status").textContent = status;
    byId("run").classList.toggle("is-running", this.isRunning);
    byId("run-label").textContent = this.isRunning ? "Stop" : "Run";
  }
}
