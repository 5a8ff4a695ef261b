// Superinstructions: picks the phrases that get handlers of their own, and puts their opcodes in the image.
import { Outline } from "../../analysis/outline.ts";
import type { Operation } from "../../bytecode/definition.ts";
import type { Program } from "../../bytecode/program.ts";
import { type Image, imageOf, opcodeIndex } from "./image.ts";
import { phraseLengths } from "./phrases.ts";

/** The instructions that one handler does. */
export type Sequence = readonly Operation[];

/** Code is taken to run this many times as often in a word, and again for each loop around it, up to a few. */
const ROUNDS = 4;
const DEEPEST_LOOP = 3;

/** A node of a trie of sequences. */
class Prefix {
  readonly children = new Map<Operation, Prefix>();
  /** How often phrases that start with it are thought to run, less those that a longer choice has taken. */
  weight = 0;
  /** Its place among the sequences that have handlers. */
  index = -1;

  constructor(
    readonly ops: Sequence = [],
    readonly parent?: Prefix,
  ) {}

  /** The dispatches that a handler for it would save. */
  get gain(): number {
    return this.weight * (this.ops.length - 1);
  }

  extend(op: Operation): Prefix {
    const child = this.children.get(op) ?? new Prefix([...this.ops, op], this);
    this.children.set(op, child);
    return child;
  }
}

/** How often each instruction is thought to run. It is 0 for what runs once. */
function weightsOf(program: Program): Uint16Array {
  const { code, routines } = program;
  const { loopDepth } = new Outline(program);
  const weights = new Uint16Array(code.length);
  for (let pc = 0; pc < code.length; pc++) {
    const depth = Math.min(loopDepth[pc], DEEPEST_LOOP) + (pc < routines[0].end ? 0 : 1);
    weights[pc] = depth && ROUNDS ** (depth - 1);
  }
  return weights;
}

/** The sequences that have handlers. */
class Combinations {
  readonly sequences: Sequence[] = [];
  private readonly root = new Prefix();
  private readonly lengths: Uint8Array;

  /** Takes those that would save the program the most dispatches. */
  constructor(
    private readonly program: Program,
    most: number,
  ) {
    const [lengths, weights] = [phraseLengths(program), weightsOf(program)];
    this.lengths = lengths;
    const candidates: Prefix[] = [];
    for (let pc = 0; pc < lengths.length; pc += lengths[pc]) {
      if (weights[pc] === 0 || lengths[pc] === 1) continue;
      for (let at = 0, prefix = this.root; at < lengths[pc]; at++) {
        prefix = prefix.extend(program.code[pc + at].op);
        if (at > 0 && prefix.weight === 0) candidates.push(prefix);
        prefix.weight += weights[pc];
      }
    }
    for (const prefix of candidates.sort((a, b) => b.gain - a.gain)) {
      if (this.sequences.length >= most) break;
      if (prefix.gain <= 0) continue;
      prefix.index = this.sequences.push(prefix.ops) - 1;
      for (let shorter = prefix.parent; shorter; shorter = shorter.parent) shorter.weight -= prefix.weight;
    }
  }

  /**
   * Gives each instruction the opcode of the longest sequence that starts there, so control may come to any of them.
   * These opcodes follow those of the single instructions.
   */
  applyTo({ words, ops }: Image): void {
    const { lengths, program } = this;
    for (let pc = 0; pc < lengths.length; pc++) {
      let prefix: Prefix | undefined = this.root;
      for (let at = 0; prefix && at < lengths[pc]; at++) {
        prefix = prefix.children.get(program.code[pc + at].op);
        if (prefix && prefix.index >= 0) words[opcodeIndex(pc)] = ops.length + prefix.index;
      }
    }
  }
}

/** What the handler of each opcode does. */
export function byOpcode(ops: readonly Operation[], combined: readonly Sequence[] = []): Sequence[] {
  return [...ops.map((op) => [op]), ...combined];
}

/** More of them are slower to generate, and seldom run. */
const MOST_COMBINED = 128;

/** For an interpreter that is made for one program. */
export function combinedImageOf(program: Program, most = MOST_COMBINED): Image & { sequences: Sequence[] } {
  const image = imageOf(program);
  const combinations = new Combinations(program, most);
  combinations.applyTo(image);
  return { ...image, sequences: byOpcode(image.ops, combinations.sequences) };
}
