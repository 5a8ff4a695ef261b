import { Liveness } from "../../analysis/liveness.ts";
import { Outline } from "../../analysis/outline.ts";
import type { Program } from "../../bytecode/program.ts";
import { Pieces } from "./build/pieces.ts";

/** What is known about the whole program, whichever part of it is compiled. */
export interface Facts {
  readonly outline: Outline;
  readonly pieces: Pieces;
  readonly liveness: Liveness;
}

export function gatherFacts(program: Program): Facts {
  const outline = new Outline(program);
  return { outline, pieces: new Pieces(outline), liveness: new Liveness(outline) };
}
