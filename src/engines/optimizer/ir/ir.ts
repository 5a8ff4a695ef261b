// The optimiser's IR: basic blocks of statements. Pure arithmetic stays in Exprs, whose leaves are constants and Values.
import type { Layout } from "../../../runtime/layout.ts";
import type { FunctionHandle, TableSlot } from "../../../wasm/function-builder.ts";
import { Expr, NO_ARGS } from "../../../wasm/node.ts";
import type { Access, ValueType } from "../../../wasm/operators.ts";

/** A parameter, a phi, or the result of a statement. */
export class Value extends Expr {
  /** Its WebAssembly local, once it has one. */
  declare index: number;
  /** What stands in its place from the next rewrite on. */
  replacement?: Expr = undefined;

  /** `bound` is a number that it is sure to be below, taken as unsigned. */
  constructor(type: ValueType, bound = 0n) {
    super("local", type, NO_ARGS, bound, -1);
  }
}

/** For a table, the last argument is the slot. */
export type Target = FunctionHandle | ((slot: Expr) => TableSlot);

/** What a guard reports, but for its details. */
export interface FaultSite {
  /** An index in the linker's causes. */
  readonly cause: number;
  readonly position: number;
  /** Bytes from the function's own frame to that of the instruction. */
  readonly frameOffset: number;
}

interface Operands {
  args: Expr[];
  results: Value[];
}

export type Statement = Operands &
  (
    | { readonly kind: "let" }
    /** The arguments are the address, and for a store the value. */
    | { readonly kind: "load" | "store"; access: Access; readonly offset: number }
    | { readonly kind: "call"; readonly target: Target }
    /**
     * Faults if the first argument holds. The others are the fault's details. A bounds check is `geU(index, size)`,
     * with the size of a memory.
     */
    | { readonly kind: "guard"; readonly site: FaultSite; readonly isBoundsCheck?: boolean }
  );

export type Terminator = { args: Expr[] } & (
  | { readonly kind: "jump" | "return" | "unreachable" }
  /** Takes the first edge if its argument holds, else the second. `probability` is the first one's, where known. */
  | { readonly kind: "branch"; readonly probability?: number }
  /** Its argument picks one of the `cases`, each the index of an edge. Past them it takes the last edge. */
  | { readonly kind: "switch"; readonly cases: readonly number[] }
  | { readonly kind: "tail-call"; readonly target: Target }
);

/** Only edges.ts makes or changes one. */
export interface Edge {
  readonly from: BasicBlock;
  readonly to: BasicBlock;
  /** The value of each of the target's phis. */
  args: Expr[];
}

export class BasicBlock {
  phis: Value[] = [];
  statements: Statement[] = [];
  terminator: Terminator = { kind: "unreachable", args: [] };
  readonly outgoing: readonly Edge[] = [];
  readonly incoming: readonly Edge[] = [];

  /** `frequency` is how often it runs for each bytecode instruction that its module does, by the profile. */
  constructor(public frequency = 0) {}
}

/** A cycle of blocks. With more than one entry it is irreducible, and is entered through a switch at its top. */
export interface Loop {
  readonly entries: readonly BasicBlock[];
  readonly body: Nest;
}

/** Blocks and loops in such an order that every edge goes forward, or to an entry of a loop around it. */
export type Nest = readonly (BasicBlock | Loop)[];

export interface IrFunction {
  /** The first is the context: see emit/convention.ts. */
  readonly params: readonly Value[];
  /** The first is the entry. */
  blocks: readonly BasicBlock[];
  /** Stands for the size of the function's own native frame, which is known only at the end. */
  readonly nativeBytes: Value;
  readonly layout: Layout;
  /** False if it is known to compute no float. */
  readonly hasFloats?: boolean;
  /** Kept by `nestOf` until the blocks are listed anew. */
  nest?: Nest;
}

/** All that has arguments in a block, in the order of their use. */
export function usersIn(block: BasicBlock): { args: Expr[] }[] {
  return [...block.statements, block.terminator, ...block.outgoing];
}

/** In blocks and statements. */
export function sizeOf(blocks: readonly BasicBlock[]): number {
  return blocks.reduce((sum, { statements }) => sum + 1 + statements.length, 0);
}

/** An edge that is taken less often than this is kept out of the way. */
const RARE = 0.005;

/** Undefined where the profile says nothing. */
export function probabilityOf(edge: Edge): number | undefined {
  const { terminator, outgoing } = edge.from;
  if (terminator.kind !== "branch" || terminator.probability === undefined) return undefined;
  return edge === outgoing[0] ? terminator.probability : 1 - terminator.probability;
}

export function isRareEdge(edge: Edge, threshold = RARE): boolean {
  return (probabilityOf(edge) ?? 1) < threshold;
}
