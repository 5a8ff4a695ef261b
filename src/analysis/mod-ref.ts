// Mod/ref analysis: the variables and registers that an instruction or a call may read and write.

import type { Operation } from "../bytecode/definition.ts";
import type { Instruction } from "../bytecode/program.ts";
import { REGISTERS, type Register } from "../runtime/layout.ts";
import type { Linker } from "../runtime/linker.ts";
import type { Helper } from "../runtime/operations.ts";
import type { Expr } from "../wasm/expression.ts";
import { Evaluator } from "./evaluator.ts";
import type { Outline } from "./outline.ts";

/** A set of registers and variables, as bits. Variables share bits in a large program, which only loses precision. */
export type Places = bigint;

const VARIABLE_BITS = 224;
export const ALL_VARIABLES: Places = ((1n << BigInt(VARIABLE_BITS)) - 1n) << BigInt(REGISTERS.length);

export function placeOfRegister(register: Register): Places {
  return 1n << BigInt(REGISTERS.indexOf(register));
}

export function placesOfRegisters(registers: Iterable<Register>): Places {
  let places = 0n;
  for (const register of registers) places |= placeOfRegister(register);
  return places;
}

export function placeOfVariable(index: number): Places {
  return 1n << BigInt(REGISTERS.length + (index % VARIABLE_BITS));
}

/** What an instruction's body does, as one run of it shows. */
class Footprint extends Evaluator {
  registers: Places = 0n;
  readsVariable = false;
  setsVariable = false;
  mayFault = false;

  constructor(
    private readonly linker: Linker,
    op: Operation,
  ) {
    super(linker.layout);
    this.evaluate({ op, a: 0, b: 0 }, Array.from({ length: op.inputs }));
  }

  // The operands choose no path here, so that the footprint holds for all of them.
  override get a(): Expr {
    return this.get("sp");
  }

  override get b(): Expr {
    return this.get("sp");
  }

  override set(register: Register): void {
    this.registers |= placeOfRegister(register);
  }

  override call(helper: Helper): Expr[] {
    const { writes, mayFault } = this.linker.link(helper);
    this.registers |= placesOfRegisters(writes);
    this.mayFault ||= mayFault;
    return super.call(helper);
  }

  override faultIf(): void {
    this.mayFault = true;
  }

  override getVariable(index: Expr): Expr {
    this.readsVariable = true;
    return super.getVariable(index);
  }

  override setVariable(): void {
    this.setsVariable = true;
  }
}

export interface Accesses {
  reads: Places;
  writes: Places;
  /** Whether it may fault or call the host, which then reads the frames. The stack's own faults do not count. */
  mayFault: boolean;
}

export class ModRef {
  private readonly footprints = new Map<Operation, Footprint>();
  /** One for each routine, and a last one for a call through any reference. */
  private readonly summaries: Accesses[];

  constructor(
    outline: Outline,
    private readonly linker: Linker,
    /** The instructions that count. */
    pcs: Iterable<number> = outline.program.code.keys(),
    /** What a service may write, by calling back into the machine. */
    readonly serviceWrites: Places = 0n,
  ) {
    const { code, routines, references } = outline.program;
    this.summaries = Array.from({ length: routines.length + 1 }, () => ({ reads: 0n, writes: 0n, mayFault: false }));
    const callers = this.summaries.map((): number[] => []);
    for (const pc of references) callers[outline.routineIndexAt(pc)].push(routines.length);
    for (const pc of pcs) {
      const index = outline.routineIndexAt(pc);
      const callee = this.calleeOf(code[pc]);
      if (callee !== undefined) callers[callee].push(index);
      this.addOwn(this.summaries[index], code[pc]);
    }
    const changed = new Set(this.summaries.keys());
    for (const callee of changed) {
      changed.delete(callee);
      for (const caller of callers[callee])
        if (absorb(this.summaries[caller], this.summaries[callee])) changed.add(caller);
    }
  }

  /** With no routine, that of a call through any reference. */
  ofCall(routine = this.summaries.length - 1): Accesses {
    return this.summaries[routine];
  }

  /** With the call that it makes. */
  ofInstruction(instruction: Instruction): Accesses {
    const callee = this.calleeOf(instruction);
    const accesses = { reads: 0n, writes: 0n, mayFault: false, ...(callee !== undefined && this.summaries[callee]) };
    this.addOwn(accesses, instruction);
    return accesses;
  }

  /** What any of the instructions may write. */
  allWrites(): Places {
    return this.summaries.reduce((all, { writes }) => all | writes, 0n);
  }

  setsVariable(op: Operation): boolean {
    return this.footprintOf(op).setsVariable;
  }

  private calleeOf({ op, a }: Instruction): number | undefined {
    if (op.isIndirect) return this.summaries.length - 1;
    return op.operands[0] === "routine" ? a : undefined;
  }

  private addOwn(accesses: Accesses, { op, a, b }: Instruction): void {
    const { registers, readsVariable, setsVariable, mayFault } = this.footprintOf(op);
    accesses.mayFault ||= mayFault;
    if (registers) accesses.writes |= registers;
    if (op.operands[0] === "service") accesses.writes |= this.serviceWrites;
    if (!readsVariable && !setsVariable) return;
    const others =
      op.operands[1] === "variables" ? ALL_VARIABLES : op.operands[1] === "variable" ? placeOfVariable(b) : 0n;
    const variables = placeOfVariable(a) | others;
    if (readsVariable) accesses.reads |= variables;
    if (setsVariable) accesses.writes |= variables;
  }

  private footprintOf(op: Operation): Footprint {
    let footprint = this.footprints.get(op);
    if (!footprint) {
      footprint = new Footprint(this.linker, op);
      this.footprints.set(op, footprint);
    }
    return footprint;
  }
}

function absorb(into: Accesses, { reads, writes, mayFault }: Accesses): boolean {
  const hasAll = (into.reads & reads) === reads && (into.writes & writes) === writes && (into.mayFault || !mayFault);
  into.mayFault ||= mayFault;
  into.reads |= reads;
  into.writes |= writes;
  return !hasAll;
}
