import { isTerminal } from "../../node/descriptors.ts";
import { STDOUT } from "../../runtime/output.ts";
import type { Completer, Dialogue } from "./dialogue.ts";
import { PipeDialogue } from "./pipe-dialogue.ts";
import { TerminalDialogue } from "./terminal-dialogue.ts";

export interface Partner {
  readonly complete: Completer;
  /** Gives the exit status. */
  run(): Promise<number>;
}

/** Holds a dialogue on whatever the standard streams are, and leaves the terminal as it was. */
export async function converse(historyName: string, makePartner: (dialogue: Dialogue) => Partner): Promise<number> {
  let partner: Partner;
  const dialogue =
    isTerminal(0) && isTerminal(STDOUT)
      ? new TerminalDialogue(historyName, (line) => partner.complete(line))
      : new PipeDialogue();
  try {
    partner = makePartner(dialogue);
    return await partner.run();
  } finally {
    dialogue.close();
  }
}

/** Completes the last word of a line from these. */
export function completeFrom(line: string, candidates: Iterable<string>): ReturnType<Completer> {
  const typed = line.slice(line.search(/(?<=^|\s)\S*$/));
  return [[...new Set(candidates)].filter((each) => each.startsWith(typed)).sort(), typed];
}
