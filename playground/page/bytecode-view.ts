import type { Draft } from "../model/draft.ts";
import type { ListedInstruction } from "../worker/listing.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { byId, element, fill } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { faultCard } from "./fault-card.ts";

/** The optimiser is given up after this long. */
const PATIENCE = { patienceMs: 10_000 };

/** A block's label, a value or a number, each in its own group. */
const IR_TOKEN = /\b(b\d+)\b|\b(v\d+)\b|(?<![\w.])(-?\d[\d.]*[L%]?)/;
const IR_CLASSES = ["", "token-word", "token-variable", "token-number"];

function irLine(text: string): HTMLElement {
  if (text.startsWith("function ")) return element("h3", "", text);
  const parts = text.split(IR_TOKEN).map((part = "", at) => {
    const className = IR_CLASSES[at % IR_CLASSES.length];
    return part && className ? element("span", className, part) : part;
  });
  return element("div", "", parts);
}

const omission = (count: number): HTMLElement[] =>
  count > 0 ? [element("p", "cut", `${count} more lines are not shown.`)] : [];

/** Lists the bytecode, and the optimiser's IR beside it. Pointing at an instruction marks the word that it came from. */
export class BytecodeView {
  private readonly background = new Background();
  private readonly pass = byId<HTMLSelectElement>("ir-pass");

  constructor(
    private readonly editor: Editor,
    private readonly draft: () => Draft,
  ) {
    byId("listing").onpointerleave = () => editor.mark("origin");
    this.pass.onchange = () => this.show();
  }

  async show(): Promise<void> {
    this.stop();
    const draft = this.draft();
    const result = await this.background.ask("list", draft).catch(interruption);
    const [listing, status] = [byId("listing"), byId("bytecode-status")];
    if (result instanceof Interruption) {
      if (result.reason === "failed") status.textContent = result.message;
      return;
    }
    byId("ir").hidden = "fault" in result;
    if ("fault" in result) {
      status.textContent = "The program does not compile.";
      fill(listing, [faultCard(result.fault, (range) => this.editor.select(range))]);
    } else {
      status.textContent = result.summary;
      const lines = result.lines.map((line) => (typeof line === "string" ? element("h3", "", line) : this.row(line)));
      fill(listing, [...lines, ...omission(result.omitted)]);
      await this.showIr(draft);
    }
  }

  stop(): void {
    this.background.stopIfBusy();
    this.editor.mark("origin");
  }

  private async showIr(draft: Draft): Promise<void> {
    const question = { draft, after: this.pass.value };
    const result = await this.background.ask("listOptimised", question, PATIENCE).catch(interruption);
    const listing = byId("ir-listing");
    if (result instanceof Interruption) {
      const why = result.reason === "late" ? "The optimiser took too long over this program." : result.message;
      if (why) fill(listing, [element("p", "cut", why)]);
      return;
    }
    const { stages, chosen, lines, omitted } = result;
    if (this.pass.length === 0) this.pass.append(...stages.map(({ name }) => new Option(name)));
    this.pass.selectedIndex = chosen;
    fill(listing, [element("p", "cut", `${stages[chosen].summary}.`), ...lines.map(irLine), ...omission(omitted)]);
  }

  private row({ position, name, operands, range }: ListedInstruction): HTMLElement {
    const row = element("div", "instruction", [
      element("span", "position", String(position)),
      element("span", "", [name, " ", element("span", "operands", operands)]),
      element("span", "origin", range ? this.editor.excerpt(range) : ""),
    ]);
    row.onpointerenter = () => this.editor.mark("origin", range);
    return row;
  }
}
