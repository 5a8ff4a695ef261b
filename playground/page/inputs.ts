import { LANGUAGES } from "../../src/languages/languages.ts";
import type { Draft } from "../model/draft.ts";
import { byId } from "./dom.ts";

/** On a smaller screen the open fields would leave the editor no room. */
const ROOMY = "(min-width: 761px) and (min-height: 700px)";

/** The fields for a program's input and arguments. Their heading tells what they hold while they are folded away. */
export class Inputs {
  private readonly stdin = byId<HTMLTextAreaElement>("stdin");
  private readonly args = byId<HTMLInputElement>("args");

  constructor(onEdit: (change: Partial<Draft>) => void) {
    for (const name of ["stdin", "args"] as const) {
      this[name].oninput = () => {
        this.summarise();
        onEdit({ [name]: this[name].value });
      };
    }
  }

  open({ language, stdin, args }: Draft): void {
    this.stdin.value = stdin;
    this.args.value = args;
    byId("args-field").hidden = !LANGUAGES[language].takesArguments;
    const hasRoom = matchMedia(ROOMY).matches && byId("editor").offsetHeight > innerHeight / 2;
    byId<HTMLDetailsElement>("inputs").open = hasRoom && stdin + args !== "";
    this.summarise();
  }

  private summarise(): void {
    const [firstLine] = this.stdin.value.trim().split("\n", 1);
    byId("inputs-preview").textContent = [this.args.value, firstLine].filter(Boolean).join(" · ");
  }
}
