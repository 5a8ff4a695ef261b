import { Assembler, type RoutineAssembler } from "../../../bytecode/assembler.ts";
import { LINK_BYTES } from "../../../bytecode/instructions/arenas.ts";
import type { Program } from "../../../bytecode/program.ts";
import { lazily } from "../../../source/lazily.ts";
import { CELL_BYTES, utf8 } from "../cells.ts";
import type { Resolution } from "../resolving/resolution.ts";
import type { Body } from "../syntax.ts";
import { type Arena, Code, type Slot } from "./code.ts";
import { BorrowedHomes } from "./homes.ts";
import { StreamRoutines } from "./streams.ts";

/** Addresses below this fault, so that null with a member's offset does. */
export const LOWEST_ADDRESS = 4096;

/** Each arena starts with this much, so that small programs never ask the heap. */
const FIRST_CHUNK_BYTES = 16 << 10;

/** What all the routines of one program share. */
export class ProgramBuilder {
  readonly assembler = new Assembler("sabr", "i64", LOWEST_ADDRESS);
  readonly routines = new Map<Body, RoutineAssembler>();
  /** The depth of the active func calls that need a frame number. While it is 0, a newly bound name is global. */
  readonly frame = lazily(() => this.variable("frame"));
  readonly globalArena = lazily(() => this.arena("global memory"));
  readonly callArena = lazily(() => this.arena("call memory"));
  readonly borrowed = new BorrowedHomes(this);
  readonly streams = new StreamRoutines(this);
  private readonly arenas: Arena[] = [];
  private readonly addresses = new Map<unknown, number>();

  constructor(public resolution: Resolution) {
    this.begin(resolution);
  }

  /** Gives a text's bodies their routines. */
  begin(resolution: Resolution): void {
    this.resolution = resolution;
    for (const { body } of resolution.scopes) {
      const kind = body.kind === "top" ? "top" : body.token.isLibrary ? "builtin" : "word";
      this.routines.set(body, this.assembler.routine(body.name?.text ?? body.kind, kind, body.token));
    }
  }

  variable(name: string, initial = 0): Slot {
    return { kind: "variable", index: this.assembler.variable(name, BigInt(initial)) };
  }

  /** A routine of the compiler's own. A fault in it is reported at its call. */
  builtin(name: string, write: (code: Code) => void): RoutineAssembler {
    const routine = this.assembler.routine(name, "builtin", this.resolution.syntax.bodies[0].token);
    const code = new Code(this.assembler, routine);
    write(code);
    code.op("return");
    return routine;
  }

  /** The address of cells in the program's data. The same array gives the same address. */
  cells(cells: readonly (number | bigint)[]): number {
    return this.data(cells, () => {
      const view = new DataView(new ArrayBuffer(cells.length * CELL_BYTES));
      for (const [at, cell] of cells.entries()) view.setBigInt64(at * CELL_BYTES, BigInt(cell), true);
      return new Uint8Array(view.buffer);
    });
  }

  text(text: string): [address: number, length: number] {
    const bytes = utf8(text);
    return [this.data(text, () => bytes), bytes.length];
  }

  /** The first chunks lie after all data, so this comes after any code that adds some. */
  emptyCallArena(code: Code): void {
    for (const [slot, value] of this.emptyState(this.callArena())) code.run(value).set(slot);
  }

  finish(): Program {
    const { variables } = this.assembler;
    for (const [{ index }, value] of this.arenas.flatMap((arena) => this.emptyState(arena))) {
      variables[index] = { ...variables[index], initial: BigInt(value) };
    }
    return this.assembler.finish(this.arenas.length * FIRST_CHUNK_BYTES);
  }

  private emptyState(arena: Arena): [Slot, number][] {
    const start = this.assembler.dataEnd + this.arenas.indexOf(arena) * FIRST_CHUNK_BYTES;
    return [
      [arena[0], start],
      [arena[1], start + FIRST_CHUNK_BYTES - LINK_BYTES],
    ];
  }

  private data(key: unknown, bytes: () => Uint8Array): number {
    if (!this.addresses.has(key)) this.addresses.set(key, this.assembler.data(bytes()));
    return this.addresses.get(key) as number;
  }

  private arena(name: string): Arena {
    const arena = [this.variable(name), this.variable(`${name} end`)] as const;
    this.arenas.push(arena);
    return arena;
  }
}
