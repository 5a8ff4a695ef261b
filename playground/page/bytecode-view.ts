import type { Draft } from "../model/draft.ts";
import type { ListedInstruction } from "../worker/listing.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { byId, element, fill } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { faultCard } from "./fault-card.ts";

/** Lists the program's bytecode. Pointing at an instruction marks the word that it came from. */
export class BytecodeView {
  private readonly background = new Background();

  constructor(private readonly editor: Editor) {
    byId("listing").onpointerleave = () => editor.mark("origin");
  }

  async show(draft: Draft): Promise<void> {
    this.stop();
    const result = await this.background.ask("list", draft).catch(interruption);
    const [listing, status] = [byId("listing"), byId("bytecode-status")];
    if (result instanceof Interruption) {
      if (result.reason === "failed") status.textContent = result.message;
    } else if ("fault" in result) {
      status.textContent = "The program does not compile.";
      fill(listing, [faultCard(result.fault, (range) => this.editor.select(range))]);
    } else {
      status.textContent = result.summary;
      const lines = result.lines.map((line) => (typeof line === "string" ? element("h3", "", line) : this.row(line)));
      if (result.omitted) lines.push(element("p", "cut", `${result.omitted} more lines are not shown.`));
      fill(listing, lines);
    }
  }

  stop(): void {
    this.background.stopIfBusy();
    this.editor.mark("origin");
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
