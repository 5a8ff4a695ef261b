import type { Operation } from "../../bytecode/definition.ts";
import { frameBytes, INSTRUCTION_BYTES, positionOf } from "../../bytecode/frames.ts";
import type { Program } from "../../bytecode/program.ts";
import type { Operations } from "../../runtime/operations.ts";
import type { Expr } from "../../wasm/expression.ts";

/**
 * The offsets of an instruction's i32s. An interpreter's image has the first four, where `frame` is the size of the
 * routine's frame. That of a compiled program has the last two.
 */
export const FIELDS = { opcode: 0, frame: 4, a: 8, b: 12, gate: 0, returnGate: 4 } as const;

export function loadField(m: Operations, position: Expr, field: keyof typeof FIELDS): Expr {
  return m.load("i32", position, m.layout.code + FIELDS[field]);
}

/** Where an instruction's opcode lies among the image's words. */
export function opcodeIndex(pc: number): number {
  return (positionOf(pc) + FIELDS.opcode) / 4;
}

export interface Image {
  readonly words: Int32Array;
  /** The instructions that the program uses, by opcode. Only they need handlers. */
  readonly ops: readonly Operation[];
}

/** The program as the interpreters read it, with targets and routines turned into positions. `known` keep their opcodes. */
export function imageOf(program: Program, known: readonly Operation[] = []): Image {
  const opcodes = new Map(known.map((op, opcode) => [op, opcode]));
  const words = new Int32Array((program.code.length * INSTRUCTION_BYTES) / 4);
  for (const routine of program.routines) {
    const frame = frameBytes(program, routine);
    for (let pc = routine.start; pc < routine.end; pc++) {
      const { op, a, b } = program.code[pc];
      const kind = op.operands[0];
      const at = positionOf(pc) / 4;
      if (!opcodes.has(op)) opcodes.set(op, opcodes.size);
      words[opcodeIndex(pc)] = opcodes.get(op) as number;
      words[at + FIELDS.frame / 4] = frame;
      words[at + FIELDS.a / 4] =
        kind === "target" ? positionOf(a) : kind === "routine" ? positionOf(program.routines[a].start) : a;
      words[at + FIELDS.b / 4] = b;
    }
  }
  return { words, ops: [...opcodes.keys()] };
}
