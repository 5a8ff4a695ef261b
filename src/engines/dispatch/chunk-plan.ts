// A compiled program is cut into chunks, each a function. Control comes into a chunk through a numbered gate.
import { INSTRUCTION_BYTES, positionOf } from "../../bytecode/frames.ts";
import { hasTarget, type Program } from "../../bytecode/program.ts";
import { FIELDS } from "./image.ts";

/** V8's time to optimise a function grows faster than its size. */
export const CHUNK_INSTRUCTIONS = 256;

/** A gate's number over this is its chunk's. An instruction has at most two gates. */
export const GATES_PER_CHUNK = 2 * CHUNK_INSTRUCTIONS;

export const NO_GATE = -1;

export function chunkOf(pc: number): number {
  return Math.floor(pc / CHUNK_INSTRUCTIONS);
}

/** Where the gates and the loops of a program are. */
export class ChunkPlan {
  /** The numbers of the gates, for the code to look up those that it learns only as it runs. */
  readonly image: Int32Array;
  /** The last instruction of each loop that WebAssembly can have as a loop, by its first. */
  readonly loops = new Map<number, number>();
  /** For each instruction, the length of the longest jump forward to it within its chunk, or 0. */
  private readonly longestJumps: Uint16Array;

  constructor(
    private readonly program: Program,
    entries: readonly number[],
  ) {
    const { code, routines, references } = program;
    const isGated = new Uint8Array(code.length);
    const lastJumpsBack = new Map<number, number>();
    this.longestJumps = new Uint16Array(code.length);
    for (const pc of entries.concat(references)) isGated[pc] = 1;
    // A service may call any routine.
    if (program.services.length > 0) for (const { start } of routines) isGated[start] = 1;
    for (let pc = 0; pc < code.length; pc++) {
      const { op, a } = code[pc];
      if (pc % CHUNK_INSTRUCTIONS === 0 || op.waits) isGated[pc] = 1;
      if (!hasTarget(op) && op.operands[0] !== "routine") continue;
      const target = hasTarget(op) ? a : routines[a].start;
      const isNear = chunkOf(target) === chunkOf(pc);
      if (!isNear || target <= pc) isGated[target] = 1;
      if (isNear && target <= pc) lastJumpsBack.set(target, pc);
      else if (isNear) this.longestJumps[target] ||= target - pc;
    }
    this.image = this.numberGates(isGated);
    for (const [first, last] of lastJumpsBack) if (this.hasOneWayIn(first, last)) this.loops.set(first, last);
  }

  /** The gate before the instruction, or the one through which its call returns. */
  gateOf(pc: number, field: "gate" | "returnGate"): number {
    return this.image[(positionOf(pc) + FIELDS[field]) / 4];
  }

  /** Whether control can reach the instruction other than from the one before it. */
  isJoin(pc: number): boolean {
    return this.longestJumps[pc] > 0 || this.gateOf(pc, "gate") !== NO_GATE;
  }

  private numberGates(isGated: Uint8Array): Int32Array {
    const { code } = this.program;
    const image = new Int32Array((code.length * INSTRUCTION_BYTES) / 4).fill(NO_GATE);
    for (let pc = 0, gate = 0; pc < code.length; pc++) {
      const { flow } = code[pc].op;
      gate = Math.max(gate, chunkOf(pc) * GATES_PER_CHUNK);
      if (isGated[pc]) image[(positionOf(pc) + FIELDS.gate) / 4] = gate++;
      if (flow === "call" || flow === "call-ref") image[(positionOf(pc) + FIELDS.returnGate) / 4] = gate++;
    }
    return image;
  }

  /** The scan ends at the next gate, so those of all loops together are linear. */
  private hasOneWayIn(first: number, last: number): boolean {
    for (let pc = first; pc <= last; pc++) {
      if (this.gateOf(pc, "returnGate") !== NO_GATE) return false;
      if (pc === first) continue;
      if (this.gateOf(pc, "gate") !== NO_GATE || pc - this.longestJumps[pc] < first) return false;
    }
    return true;
  }
}
