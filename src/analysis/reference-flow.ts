// Follows references from where they are made to where they are called. It sees only the top of the stack, and takes all
// of memory for one cell, so what it finds is a guess that must be tested as the program runs.
import type { Operation, Storage } from "../bytecode/definition.ts";
import type { Instruction } from "../bytecode/program.ts";
import type { Outline } from "./outline.ts";
import { successorsAt } from "./successors.ts";

/** A set of indices in the program's table of references, as bits. */
type References = bigint;

/** The top items, the topmost last. */
type Items = References[];

const ITEMS_SEEN = 8;

/** Instructions visited in all rounds together. */
const MOST_STEPS = 200_000;

function indicesOf(references: References): number[] {
  return [...references.toString(2)].reverse().flatMap((bit, index) => (bit === "1" ? [index] : []));
}

class ReferenceFlow {
  readonly callees = new Map<number, References>();
  hasGrown = false;
  /** Locals, variables, fields and memory. */
  private readonly cells = new Map<string, References>();
  /** On arrival at an instruction. */
  private readonly arrivals = new Map<number, Items>();
  /** On return from a routine. */
  private readonly results = new Map<number, Items>();
  private readonly referenceAt: Map<number, number>;
  private items: Items = [];
  private resumed?: number;

  constructor(private readonly outline: Outline) {
    this.referenceAt = new Map(outline.program.references.map((pc, index) => [pc, index]));
  }

  round(): void {
    this.hasGrown = false;
    for (const [pc, instruction] of this.outline.program.code.entries()) {
      this.resumed = this.referenceAt.get(pc) ?? this.resumed;
      const arriving = this.arrivals.get(pc);
      if (arriving) this.items = joined(this.items, arriving);
      this.step(pc, instruction);
      const successors = successorsAt(this.outline.program.code, pc);
      for (const next of successors) if (next !== pc + 1) this.send(this.arrivals, next);
      if (!successors.includes(pc + 1)) this.items = [];
    }
  }

  private step(pc: number, { op, a }: Instruction): void {
    const { routines, references } = this.outline.program;
    const routine = this.outline.routineIndexAt(pc);
    const inputs = Array.from({ length: op.inputs }, () => this.items.pop() ?? 0n).reverse();
    if (op.stack === "reshapes") this.items = [];
    if (op.isCall) {
      if (op.isIndirect) this.callees.set(pc, inputs[0]);
      this.call(op.isIndirect ? indicesOf(inputs[0]).map((index) => references[index]) : [routines[a].start]);
    }
    if (op.flow === "return" || op.isTail) this.send(this.results, routine);
    const outputs = op.shuffle?.map((from) => inputs[from]) ?? this.outputsOf(op, inputs, a, routine);
    if (op.operands[0] === "reference") outputs[0] = 1n << BigInt(a);
    for (let at = 0; at < op.outputs; at++) this.items.push(outputs[at] ?? 0n);
  }

  private outputsOf({ loads, stores }: Operation, [x, y]: Items, a: number, routine: number): Items {
    const cellOf = (storage: Storage, closure = this.resumed): string =>
      ({ local: `${routine} ${a}`, variable: `${a}`, field: `field ${closure} ${a}`, memory: "memory" })[storage];
    if (loads) {
      const loaded = this.cells.get(cellOf(loads)) ?? 0n;
      return loads === "field" ? [x, loaded] : [loaded];
    }
    if (stores === "field") for (const closure of indicesOf(y)) this.put(cellOf(stores, closure), x);
    else if (stores) this.put(cellOf(stores), x);
    return stores === "field" ? [y] : [];
  }

  private call(targets: readonly number[]): void {
    for (const target of targets) this.send(this.arrivals, target);
    const results = targets.map((target) => this.results.get(this.outline.routineIndexAt(target)) ?? []);
    this.items = results.reduce(joined, []);
  }

  private put(cell: string, references: References): void {
    const known = this.cells.get(cell) ?? 0n;
    if ((known | references) === known) return;
    this.cells.set(cell, known | references);
    this.hasGrown = true;
  }

  private send(places: Map<number, Items>, place: number): void {
    const known = places.get(place) ?? [];
    const items = joined(known, this.items);
    if (items.every((item, at) => item === known[at])) return;
    places.set(place, items);
    this.hasGrown = true;
  }
}

/** It always has `ITEMS_SEEN` items. */
function joined(first: Items, second: Items): Items {
  return Array.from(
    { length: ITEMS_SEEN },
    (_, at) => (first.at(at - ITEMS_SEEN) ?? 0n) | (second.at(at - ITEMS_SEEN) ?? 0n),
  );
}

/** The references that were seen to reach each call through one, by its instruction. */
export function findCallees(outline: Outline): Map<number, number[]> {
  const { length } = outline.program.code;
  const flow = new ReferenceFlow(outline);
  for (let steps = length; steps <= MOST_STEPS; steps += length) {
    flow.round();
    if (!flow.hasGrown) return new Map([...flow.callees].map(([pc, references]) => [pc, indicesOf(references)]));
  }
  return new Map();
}
