import type { Draft } from "../model/draft.ts";
import { type Effect, parseEffect } from "../model/movement.ts";
import type { FaultReport } from "../worker/compiling.ts";
import type { Frame, Move, Word } from "../worker/stepping.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { byId, element, fill } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { faultCard } from "./fault-card.ts";
import { helpCard } from "./help-card.ts";
import { StackDrawing } from "./stack-drawing.ts";

/** Long enough for the items to come to rest. */
const PLAY_MS = 700;

/** After an edit, the stepper starts again at a pause in typing. */
const RESTART_MS = 400;

const BUTTONS: Readonly<Record<string, Move>> = {
  "step-restart": "restart",
  "step-back": "back",
  "step-forward": "step",
  "step-over": "next",
};

const isOver = ({ status }: Frame): boolean => status === "ended" || status === "fault";

/** A word of the program's own is stepped into, so its effect does not come in one step. */
function effectOf(word?: Word): Effect | undefined {
  return word?.isBuiltin ? parseEffect(word.effect ?? "") : undefined;
}

function effectBetween(before: Frame | undefined, after: Frame, move?: Move): Effect | undefined {
  if (move === "step" || move === "next")
    return after.status === "fault" || after.awaited ? undefined : effectOf(before?.word);
  const undone = move === "back" && before?.status !== "fault" ? effectOf(after.word) : undefined;
  return undone && [undone[1], undone[0]];
}

function statusOf({ status, steps, exitCode, data }: Frame): string {
  const depth = data.below + data.items.length;
  const place =
    status === "ended"
      ? `Finished${exitCode ? ` with exit status ${exitCode}` : ""}`
      : `Step ${steps.toLocaleString("en")}`;
  return `${place} · ${depth.toLocaleString("en")} ${depth === 1 ? "item" : "items"} on the stack`;
}

function headline({ status, word }: Frame): HTMLElement[] {
  if (!word)
    return [
      element("span", "when", "Done"),
      element("p", "hint", "The program has ended. Back goes through it in reverse."),
    ];
  return [element("span", "when", status === "fault" ? "Fault" : "Next"), helpCard(word.text, word)];
}

/** Runs the program a word at a time, forward and back, and draws its stacks. */
export class StepperView {
  private readonly background = new Background();
  private readonly stacks = new StackDrawing([byId("data-stack"), byId("return-stack")]);
  private frame?: Frame;
  private hasBegun = false;
  private isVisible = false;
  private isPlaying = false;
  /** Counts commands. Only the latest may go on by itself. */
  private commands = 0;
  private timer = 0;

  constructor(
    private readonly editor: Editor,
    private readonly draft: () => Draft,
  ) {
    for (const [id, move] of Object.entries(BUTTONS)) byId(id).onclick = () => this.command(move);
    byId("step-play").onclick = () => (this.isPlaying ? this.stop() : this.play());
    byId("step-typed").onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing || event.ctrlKey || event.metaKey) return;
      // Else the key would also press the button that gets the focus.
      event.preventDefault();
      const { value } = byId<HTMLInputElement>("step-typed");
      this.supply(this.frame?.awaited === "keys" && value ? value : `${value}\n`);
    };
    byId("step-end-input").onclick = () => this.supply("");
    byId("step-controls").onkeydown = (event) => {
      const move = ({ ArrowLeft: "back", ArrowRight: "step", Home: "restart" } as const)[event.key];
      if (!move || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.command(move);
    };
  }

  setVisible(isVisible: boolean): void {
    this.isVisible = isVisible;
    this.stop();
    this.editor.mark("current", isVisible ? this.frame?.word?.range : undefined);
    if (isVisible && !this.hasBegun) this.begin(true);
  }

  /** The program, its input or its arguments have changed. */
  reset(): void {
    this.stop();
    this.background.stopIfBusy();
    this.hasBegun = false;
    this.clear("");
    if (this.isVisible) this.timer = window.setTimeout(() => this.begin(false), RESTART_MS);
  }

  forward(): void {
    this.command("step");
  }

  stop(): void {
    this.commands++;
    clearTimeout(this.timer);
    this.setPlaying(false);
  }

  private command(move: Move): void {
    this.stop();
    if (this.hasBegun) this.perform(move, false);
    else this.begin(true);
  }

  private supply(text: string): void {
    byId<HTMLInputElement>("step-typed").value = "";
    byId("step-forward").focus();
    this.background.ask("supply", text).catch(interruption);
    this.command("step");
  }

  private play(): void {
    this.stop();
    if (!this.hasBegun) this.begin(true);
    this.setPlaying(true);
    const { frame } = this;
    if (frame?.status === "running") this.perform("resume", false);
    else this.perform(frame && isOver(frame) ? "restart" : "step", true);
  }

  /** While the visitor types, the editor must not scroll to the first word. */
  private async begin(reveals: boolean): Promise<void> {
    this.hasBegun = true;
    const answer = await this.background.ask("begin", this.draft()).catch(interruption);
    if (answer instanceof Interruption) this.interrupted(answer);
    else if ("refusal" in answer) this.clear("The program cannot be started.", answer.refusal);
    else this.draw(answer, undefined, reveals);
  }

  private async perform(move: Move, repeats: boolean): Promise<void> {
    const { commands } = this;
    const frame = await this.background.ask("move", move).catch(interruption);
    if (frame instanceof Interruption) return this.interrupted(frame);
    if (frame) this.draw(frame, move, true);
    if (commands !== this.commands) return;
    const isUnfinished = frame?.status === "running";
    this.setPlaying(isUnfinished || (repeats && frame !== undefined && !isOver(frame) && !frame.awaited));
    if (isUnfinished) this.perform("resume", repeats);
    else if (this.isPlaying) this.timer = window.setTimeout(() => this.perform("step", true), PLAY_MS);
  }

  private interrupted({ reason, message }: Interruption): void {
    if (reason !== "failed") return;
    this.stop();
    this.hasBegun = false;
    this.clear(message);
  }

  private setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    byId("step-play").textContent = isPlaying ? "Pause" : "Play";
  }

  private clear(status: string, fault?: FaultReport): void {
    this.frame = undefined;
    this.stacks.clear();
    this.editor.mark("current");
    for (const id of ["step-word", "step-names", "step-output"]) fill(byId(id), []);
    this.drawState(status, fault);
  }

  private draw(frame: Frame, move: Move | undefined, reveals: boolean): void {
    const effect = effectBetween(this.frame, frame, move);
    this.frame = frame;
    if (this.isVisible) this.editor.mark("current", frame.word?.range, reveals);
    fill(byId("step-word"), headline(frame));
    const names = frame.names.map(([name, value]) =>
      element("div", "", [element("dt", "", name), element("dd", "", value)]),
    );
    fill(byId("step-names"), names);
    const output = byId("step-output");
    output.textContent = frame.output;
    output.scrollTop = output.scrollHeight;
    this.drawState(statusOf(frame), frame.fault);
    const [inputs = []] = parseEffect(frame.word?.effect ?? "") ?? [];
    // An effect such as `x1 ... xn n --` does not say which item is which.
    const labels = inputs.every((name) => /^\w[\w-]*$/.test(name)) ? inputs : [];
    this.stacks.draw([frame.data, frame.returns], labels, effect);
  }

  /** A button that cannot act is only marked so. A disabled one would lose the keyboard's focus. */
  private drawState(status: string, fault?: FaultReport): void {
    const { frame } = this;
    byId("step-status").textContent = status;
    fill(byId("step-fault"), fault ? [faultCard(fault, (range) => this.editor.select(range))] : []);
    byId("step-input").hidden = !frame?.awaited;
    if (frame?.awaited) byId("step-typed").focus();
    const isAtStart = !frame || (frame.steps <= 1 && !isOver(frame));
    for (const [id, move] of Object.entries(BUTTONS)) {
      byId(id).ariaDisabled = String(move === "step" || move === "next" ? !frame || isOver(frame) : isAtStart);
    }
  }
}
