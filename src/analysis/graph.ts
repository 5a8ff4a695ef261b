// The control-flow graph of a unit: a routine, with the routines that were inlined into it.
import type { Shuffle } from "../bytecode/definition.ts";
import type { Site } from "../bytecode/frames.ts";
import type { Routine } from "../bytecode/program.ts";
import type { State } from "./state.ts";

/** A stack effect that is the same on all paths. `outputs` is missing if no path returns. */
export interface FixedEffect {
  readonly inputs: number;
  readonly outputs?: number;
}

export type Effect = FixedEffect | "dynamic";

/** A call that is not inlined. With no callee, it goes to the reference that the block before has resolved. */
export interface Call {
  readonly kind: "call";
  readonly callee?: Unit;
  readonly isTail: boolean;
  readonly next?: Block;
}

export type Exit =
  | { readonly kind: "jump"; readonly next: Block }
  | { readonly kind: "branch"; readonly taken: Block; readonly next: Block }
  /** By the index of the called reference. `next` takes all the others. */
  | {
      readonly kind: "dispatch";
      readonly cases: readonly (readonly [number, Block])[];
      readonly next: Block;
    }
  | Call
  /** To another piece of a long routine. */
  | { readonly kind: "continue"; readonly callee: Unit; readonly next?: undefined }
  | { readonly kind: "return" | "stop" | "leave"; readonly next?: undefined };

/** What a block does after its instructions. All but `code` blocks have none. */
export type Role =
  | { readonly kind: "code" | "entry" | "exit" }
  /** Stands for an instruction that is in another unit: in another piece, or past the inlined part of a routine. */
  | { readonly kind: "piece" | "rest" }
  /** Stands for an instruction that is left to the interpreter. A `miss` leaves it the call through a reference before. */
  | { readonly kind: "leave" | "miss" }
  /** Makes the call of the instruction before, to that address or else indirectly. */
  | { readonly kind: "call"; readonly target?: number };

export class Block {
  /** On entry. It is missing while no path is known to lead here. */
  state?: State = undefined;
  /** The depth is unknown here, or differs between paths, so the whole stack is in memory. */
  isAnchor = false;
  exit: Exit = { kind: "stop" };
  /** All that have ever led here. */
  readonly predecessors = new Set<Block>();
  /** The greatest height in the block, and the state after its instructions. */
  peak = 0;
  finalState?: State = undefined;
  /** The count or reference that the last instruction takes. It is null once that has been seen to vary. */
  selector?: number | null = undefined;
  /** What the last instruction does, where its count is known. */
  shuffle?: Shuffle = undefined;
  /** The blocks that make the last instruction's call, by target. */
  calls?: Map<number | undefined, Block> = undefined;
  miss?: Block = undefined;
  /** For a block that calls: the callee's frame if it is inlined, or null if not. */
  inlined?: Frame | null = undefined;
  isQueued = false;

  constructor(
    readonly frame: Frame,
    readonly role: Role,
    readonly start: number,
    readonly end: number,
  ) {}
}

export function successorsOf({ exit }: Block): Block[] {
  if (exit.kind === "branch") return [exit.taken, exit.next];
  if (exit.kind === "dispatch") return [...exit.cases.map(([, block]) => block), exit.next];
  return exit.next ? [exit.next] : [];
}

/** How much of a routine is inlined. At each of the `exits`, if there are any, a call of its rest takes over the frame. */
export interface Inclusion {
  readonly length: number;
  readonly exits?: ReadonlySet<number>;
}

/** One call of a routine inside a unit: the unit's own, or one that was inlined. */
export interface Frame {
  readonly unit: Unit;
  readonly routine: Routine;
  readonly start: number;
  /** Bytes from the unit's own frame. */
  readonly offset: number;
  /** The number of its first local among the unit's. */
  readonly firstLocal: number;
  /** The frame that it returns to, and the call there. */
  readonly caller?: { readonly frame: Frame; readonly site: Site };
  /** The frame whose call or tail call made it. */
  readonly parent?: Frame;
  /** The calls that led here, outermost first. It orders blocks as they would stand in the text. */
  readonly path: readonly number[];
  readonly exits?: Inclusion["exits"];
  readonly blocks: Map<number, Block>;
}

/**
 * How a unit is entered. A `direct` call passes items as parameters if the effect is fixed. An `indirect` one,
 * through a reference, has the stack in memory. So has the `piece` of a long routine, which takes over a frame.
 * The `rest` of a routine is called directly, and gets the locals that it needs as further parameters.
 * To `resume` is to take over the interpreter's frame in the middle of a call. A `loop` does that too, and gives the
 * frame back where the loop ends.
 */
export type Entrance = "direct" | "indirect" | "piece" | "rest" | "resume" | "loop";

export class Unit {
  readonly root: Frame;
  readonly entry: Block;
  readonly exit: Block;
  /** What its callers assume so far. */
  effect: Effect;
  /** The most items that it has been seen to take from its caller. */
  inputs = 0;
  isDynamic: boolean;
  localCount: number;
  inlinedInstructions = 0;
  /** The blocks that call it. */
  readonly dependents = new Set<Block>();
  readonly queue: Block[] = [];

  constructor(
    readonly routine: Routine,
    readonly start: number,
    readonly entrance: Entrance,
    isDynamic: boolean,
  ) {
    this.root = { unit: this, routine, start, offset: 0, firstLocal: 0, path: [], blocks: new Map() };
    this.entry = new Block(this.root, { kind: "entry" }, start, start);
    this.exit = new Block(this.root, { kind: "exit" }, routine.end, routine.end);
    this.isDynamic = isDynamic;
    this.effect = isDynamic ? "dynamic" : { inputs: 0 };
    this.localCount = routine.locals.length;
  }
}
