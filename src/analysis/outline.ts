import { hasTarget, type Program, type Routine } from "../bytecode/program.ts";

/** Bounds how far one block can move the stack. */
const LONGEST_BLOCK = 256;

/** What one pass over the code tells about its shape. */
export class Outline {
  /** How many loops lie around each instruction. */
  readonly loopDepth: Int32Array;
  /** For each routine, how many of its own instructions call it and come back. */
  readonly selfCallCounts: Int32Array;
  readonly hasLoop: Uint8Array;
  private readonly loopEnds = new Map<number, number>();
  private readonly startsBlock: Uint8Array;
  private readonly routineIndices: Int32Array;

  constructor(readonly program: Program) {
    const { code, routines, references } = program;
    this.loopDepth = new Int32Array(code.length + 1);
    this.selfCallCounts = new Int32Array(routines.length);
    this.hasLoop = new Uint8Array(routines.length);
    this.startsBlock = new Uint8Array(code.length + 1);
    this.routineIndices = new Int32Array(code.length);
    for (const pc of references) this.startsBlock[pc] = 1;
    for (let index = 0; index < routines.length; index++) this.scan(index);
    for (const [header, end] of this.loopEnds) {
      this.loopDepth[header]++;
      this.loopDepth[end]--;
    }
    for (let pc = 1; pc < code.length; pc++) this.loopDepth[pc] += this.loopDepth[pc - 1];
  }

  routineIndexAt(pc: number): number {
    return this.routineIndices[pc];
  }

  routineAt(pc: number): Routine {
    return this.program.routines[this.routineIndices[pc]];
  }

  /** Just past the last jump back to this instruction. */
  loopEnd(start: number): number {
    return this.loopEnds.get(start) ?? start;
  }

  isInLoop(pc: number, header: number): boolean {
    return pc >= header && pc < this.loopEnd(header);
  }

  /** The headers of the loops around the instruction, the outermost first. */
  loopsAround(pc: number): number[] {
    const headers: number[] = [];
    for (let at = pc; at >= 0 && headers.length < this.loopDepth[pc]; at--) {
      if (this.isInLoop(pc, at)) headers.push(at);
      if (at === this.routineAt(pc).start) break;
    }
    return headers.reverse();
  }

  outermostLoops({ start, end }: Routine): number[] {
    const headers: number[] = [];
    for (let pc = start; pc < end; pc = Math.max(pc + 1, this.loopEnd(pc))) if (this.loopEnds.has(pc)) headers.push(pc);
    return headers;
  }

  /** The instructions in that range at which a reference starts. */
  referencesIn(start: number, end: number): number[] {
    return this.program.references.filter((pc) => pc >= start && pc < end);
  }

  isBlockStart(pc: number): boolean {
    return this.startsBlock[pc] === 1;
  }

  /** Only a block's last instruction can jump, call, or reach down the stack, and only its first can wait. */
  blockEnd(start: number): number {
    let end = start + 1;
    while (!this.startsBlock[end]) end++;
    return end;
  }

  private scan(index: number): void {
    const { start, end } = this.program.routines[index];
    this.routineIndices.fill(index, start, end);
    for (let pc = start; pc < end; pc += LONGEST_BLOCK) this.startsBlock[pc] = 1;
    for (let pc = start; pc < end; pc++) {
      const { op, a } = this.program.code[pc];
      if (op.flow !== "next" || op.stack || op.whenKnown) this.startsBlock[pc + 1] = 1;
      if (op.waits) this.startsBlock[pc] = 1;
      if (op.flow === "call" && a === index) this.selfCallCounts[a]++;
      if (!hasTarget(op)) continue;
      this.startsBlock[a] = 1;
      if (a > pc) continue;
      this.hasLoop[index] = 1;
      this.loopEnds.set(a, pc + 1);
    }
  }
}
