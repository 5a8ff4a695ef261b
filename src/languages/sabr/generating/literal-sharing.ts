// Takes out the copies of literals that are only read, once all the code is there to tell which those are.
import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import { OPS } from "../../../bytecode/table.ts";
import type { Node } from "../syntax.ts";
import type { Stretch } from "./code.ts";
import { EscapeAnalysis, type Level } from "./literal-escapes.ts";

/** Code that gives a new copy of a literal. */
export interface Copy extends Stretch {
  readonly level: Level;
  /** Gives the address of the literal in the program's data. */
  readonly original: () => number;
}

export interface Copies {
  readonly literals: Copy[];
  /** Code that marks and releases the call's memory, and is of no use unless this routine takes some. */
  readonly marks: Stretch[];
}

export type Element = Extract<Node, { kind: "number" | "cells" }>;

/** The elements of the array that opens there, if each is a literal. */
export function literalElements(nodes: readonly Node[], opener: number): Element[] | undefined {
  const elements: Element[] = [];
  for (let at = opener + 1; nodes[at].kind !== "end"; at += 2) {
    const node = nodes[at];
    if ((node.kind !== "number" && node.kind !== "cells") || nodes[at + 1].kind !== "element") return undefined;
    elements.push(node);
  }
  return elements;
}

function share(routine: RoutineAssembler, shared: readonly Copy[], marks: readonly Stretch[]): void {
  const { code, labels } = routine;
  const isRemoved = new Uint8Array(code.length);
  for (const { start, end, original } of shared) {
    code[start] = { op: OPS.const, a: original(), b: 0, span: code[start].span };
    isRemoved.fill(1, start + 1, end);
  }
  const takesMemory = code.some(({ op }, pc) => !isRemoved[pc] && op.name.startsWith("arena."));
  if (!takesMemory) for (const { start, end } of marks) isRemoved.fill(1, start, end);
  const newPlaces = new Int32Array(code.length);
  let length = 0;
  code.forEach((instruction, pc) => {
    newPlaces[pc] = length;
    if (!isRemoved[pc]) code[length++] = instruction;
  });
  code.length = length;
  for (const [label, pc] of labels.entries()) labels[label] = newPlaces[pc];
}

export function shareLiterals(
  routines: readonly RoutineAssembler[],
  copies: ReadonlyMap<RoutineAssembler, Copies>,
  hasUnknownCallers: (routine: RoutineAssembler) => boolean,
): void {
  const candidates = [...copies].filter(([, { literals }]) => literals.length > 0);
  if (candidates.length === 0) return;
  const analysis = new EscapeAnalysis(routines, hasUnknownCallers);
  const verdicts = candidates.map(([routine, { literals }]) =>
    literals.filter(({ end, level }) => analysis.isOnlyRead(routine, end, level)),
  );
  for (const [at, [routine, { marks }]] of candidates.entries()) share(routine, verdicts[at], marks);
}
