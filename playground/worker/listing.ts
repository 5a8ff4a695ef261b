import { disassemble } from "../../src/bytecode/disassembler.ts";
import { listIr, STAGES } from "../../src/engines/optimizer/listing.ts";
import type { Draft } from "../model/draft.ts";
import { compileDraft, type FaultReport, type Range, rangeOf, reportOf } from "./compiling.ts";

/** Each line is several elements of the page, and more than this many are slow to draw. */
export const MOST_LISTED_LINES = 3000;

export interface ListedInstruction {
  readonly position: number;
  readonly name: string;
  readonly operands: string;
  readonly range?: Range;
}

export interface Listing {
  readonly summary: string;
  /** A string is the heading of a routine. */
  readonly lines: readonly (string | ListedInstruction)[];
  readonly omitted: number;
}

export function list(draft: Draft): Listing | { readonly fault: FaultReport } {
  try {
    const program = compileDraft(draft);
    const [summary, ...texts] = disassemble(program).split("\n").filter(Boolean);
    const lines = texts.slice(0, MOST_LISTED_LINES).map((text) => {
      const [, position, name, operands] = /^ *(\d+) {2}(\S+) ?(.*?)(?: +; \S+:\d+)?$/.exec(text) ?? [];
      if (!position) return text;
      return { position: Number(position), name, operands, range: rangeOf(program.code[Number(position)].span, draft) };
    });
    return { summary, lines, omitted: texts.length - lines.length };
  } catch (error) {
    return { fault: reportOf(error, draft) };
  }
}

export interface IrListing {
  /** All that it can be listed after, in order. */
  readonly stages: readonly { readonly name: string; readonly summary: string }[];
  /** The index of the one that it is listed after. */
  readonly chosen: number;
  readonly lines: readonly string[];
  readonly omitted: number;
}

/** The program must compile. If `after` is empty, the IR is the final one. */
export function listOptimised({ draft, after }: { readonly draft: Draft; readonly after: string }): IrListing {
  const stages = STAGES.map(({ name, summary }) => ({ name, summary }));
  const chosen = stages.findIndex(({ name }) => name === (after || stages.at(-1)?.name));
  const all = listIr(compileDraft(draft), stages[chosen].name).trimEnd().split("\n");
  const lines = all.slice(0, MOST_LISTED_LINES);
  return { stages, chosen, lines, omitted: all.length - lines.length };
}
