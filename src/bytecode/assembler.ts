import { roundUp } from "../runtime/layout.ts";
import type { Cause } from "../runtime/operations.ts";
import { grow } from "../source/growth.ts";
import type { Span } from "../source/source.ts";
import { ByteWriter } from "../wasm/byte-writer.ts";
import { BYTES_OF, type IntType } from "../wasm/operators.ts";
import type { Operation } from "./definition.ts";
import {
  halvesOf,
  hasTarget,
  type Instruction,
  type Program,
  type Routine,
  type RoutineKind,
  type Variable,
} from "./program.ts";
import { OPS, type OpName } from "./table.ts";

/** A place in one routine. It is the `target` operand of jumps until the program is finished. */
export type Label = number;

/** The code of one routine. Any number can be under way at once. */
export class RoutineAssembler {
  readonly code: { op: Operation; a: number; b: number; span: Span }[] = [];
  readonly locals: string[] = [];
  readonly labels: number[] = [];

  constructor(
    readonly index: number,
    readonly name: string,
    readonly kind: RoutineKind,
    readonly span: Span,
  ) {}

  local(name = ""): number {
    return this.locals.push(name) - 1;
  }

  label(): Label {
    return this.labels.push(-1) - 1;
  }

  place(label: Label = this.label()): Label {
    this.labels[label] = this.code.length;
    return label;
  }

  emit(span: Span, op: OpName, a = 0, b = 0): this {
    grow();
    this.code.push({ op: OPS[op], a, b, span });
    return this;
  }

  /** The value wraps to the program's cell. */
  constant(span: Span, value: number | bigint): this {
    if (typeof value === "number" && value === (value | 0)) return this.emit(span, "const", value | 0, value >> 31);
    return this.emit(span, "const", ...halvesOf(BigInt(value)));
  }

  /** Hands the top `inputs` items to a service, the deepest first, and pushes its results. */
  callService(span: Span, service: number, inputs: number, outputs: number): this {
    if (inputs > 1) this.constant(span, inputs).emit(span, "need");
    for (let slot = inputs - 1; slot >= 0; slot--) this.emit(span, "service.put", slot);
    this.emit(span, "service.call", service);
    for (let slot = 0; slot < outputs; slot++) this.emit(span, "service.get", slot);
    return this;
  }
}

function indexIn<Key>(indices: Map<Key, number>, key: Key): number {
  if (!indices.has(key)) indices.set(key, indices.size);
  return indices.get(key) as number;
}

/** What a front end builds a program with. */
export class Assembler {
  readonly words = new Map<string, number>();
  readonly variables: Variable[] = [];
  readonly routines: RoutineAssembler[] = [];
  private readonly references: [RoutineAssembler, Label | undefined][] = [];
  private readonly causes = new Map<Cause, number>();
  private readonly services = new Map<string, number>();
  private readonly bytes = new ByteWriter();

  constructor(
    private readonly language: string,
    readonly cell: IntType,
    private readonly lowestAddress = 0,
  ) {}

  /** The first routine is the top level. */
  routine(name: string, kind: RoutineKind, span: Span): RoutineAssembler {
    const routine = new RoutineAssembler(this.routines.length, name, kind, span);
    this.routines.push(routine);
    return routine;
  }

  /** A new reference to the routine's start, or to a label in it. */
  reference(routine: RoutineAssembler, label?: Label): number {
    return this.references.push([routine, label]) - 1;
  }

  variable(name = "", initial = 0n): number {
    return this.variables.push({ name, initial }) - 1;
  }

  cause(cause: Cause): number {
    return indexIn(this.causes, cause);
  }

  service(name: string): number {
    return indexIn(this.services, name);
  }

  /** Adds bytes to the initial memory, aligned to a cell, and gives their address. */
  data(bytes: ArrayLike<number>): number {
    const address = this.dataEnd;
    this.bytes.bytes(new Uint8Array(address - this.lowestAddress - this.bytes.length)).bytes(bytes);
    return address;
  }

  /** The address of the next data, or of the reserved bytes if no more is added. */
  get dataEnd(): number {
    return this.lowestAddress + roundUp(this.bytes.length, BYTES_OF[this.cell]);
  }

  /** Leaves the assembler as it is, so that more can be added for a longer program. */
  finish(reservedBytes = 0): Program {
    const code: Instruction[] = [];
    const routines = this.routines.map(({ name, kind, span, locals, labels, code: own }): Routine => {
      const start = code.length;
      for (const item of own)
        code.push(hasTarget(item.op) ? { op: item.op, a: start + labels[item.a], b: item.b, span: item.span } : item);
      return { name, kind, start, end: code.length, locals: [...locals], span };
    });
    this.data([]);
    return {
      language: this.language,
      cell: this.cell,
      code,
      routines,
      references: this.references.map(
        ([{ index, labels }, label]) => routines[index].start + (label === undefined ? 0 : labels[label]),
      ),
      words: new Map(this.words),
      variables: [...this.variables],
      causes: [...this.causes.keys()],
      services: [...this.services.keys()],
      lowestAddress: this.lowestAddress,
      data: this.bytes.view().slice(),
      reservedBytes,
    };
  }
}
