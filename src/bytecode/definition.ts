import type { Operations } from "../runtime/operations.ts";
import type { Expr, Operand } from "../wasm/expression.ts";

/** What an operand means. Most are an index into the program's table of that name. */
export type OperandKind =
  /** Any i32. */
  | "number"
  /** A whole cell: `a` is its low half and `b` its high half. */
  | "cell"
  /** From 0 to `MOST_COUNT`. */
  | "count"
  /** An instruction in the same routine. It is always operand `a`. */
  | "target"
  | "local"
  | "variable"
  /** How many variables follow from that in operand `a`. */
  | "variables"
  | "routine"
  | "reference"
  | "cause"
  | "service"
  | "exchange";

/** Keeps a count of cells, in bytes, far from overflowing an i32. */
export const MOST_COUNT = 1 << 24;

/**
 * Where control goes. After its outputs, the body of a `branch` gives the condition for taking it, and that of a
 * `call-ref` or `tail-call-ref` gives an index in the table of references. The body of a `stop` does not return.
 */
type Flow = "next" | "jump" | "branch" | "call" | "tail-call" | "call-ref" | "tail-call-ref" | "return" | "stop";

/** What follows from an instruction's flow. */
interface FlowTraits {
  readonly isCall: boolean;
  /** The callee takes over the caller's frame. */
  readonly isTail: boolean;
  /** The callee is a reference from the stack. */
  readonly isIndirect: boolean;
}

const NO_CALL: FlowTraits = { isCall: false, isTail: false, isIndirect: false };

const CALL_TRAITS: Partial<Record<Flow, FlowTraits>> = {
  call: { isCall: true, isTail: false, isIndirect: false },
  "tail-call": { isCall: true, isTail: true, isIndirect: false },
  "call-ref": { isCall: true, isTail: false, isIndirect: true },
  "tail-call-ref": { isCall: true, isTail: true, isIndirect: true },
};

/** Where an item can be kept off the stack. Operand `a` says which local, variable or field. */
export type Storage = "local" | "variable" | "field" | "memory";

/** What an instruction's body can reach beyond its inputs. */
export interface Step extends Operations {
  /** The operands, as i32s. They are constants in every engine that compiles. */
  readonly a: Expr;
  readonly b: Expr;
  /** Both operands as one cell. */
  cellOperand(): Expr;
  getLocal(index: Expr): Expr;
  setLocal(index: Expr, value: Expr): void;
  getVariable(index: Expr): Expr;
  setVariable(index: Expr, value: Expr): void;
  /** How many items lie under the inputs, as an i32. */
  depth(): Expr;
  /** Only for an instruction that `reshapes`. It checks the new depth itself. */
  setDepth(depth: Operand): void;
}

/** Takes that many items, and gives them back by their places, counted from the deepest. */
export interface Shuffle {
  readonly inputs: number;
  readonly outputs: readonly number[];
}

export interface Definition {
  /** The items that it takes and gives, the deepest first: `a b -- sum`. Engines check and move them. */
  readonly effect: string;
  readonly operands?: readonly OperandKind[];
  readonly flow?: Flow;
  /**
   * Whether the body uses the items under its inputs, which it then finds in memory. One that `writes` may change
   * them, and one that `reshapes` their number too. Neither has outputs.
   */
  readonly stack?: "reads" | "writes" | "reshapes";
  /** The area that the body adds items to. A program has room there only if it has such an instruction. */
  readonly fills?: "aux" | "pushback";
  /**
   * Whether the host may abandon it to wait, and later run it again from its start with the input rewound. Until its
   * last read of the input, the body may change nothing else.
   */
  readonly waits?: boolean;
  /** For one that only copies an item: where its last output comes from, or where its first input goes. */
  readonly loads?: Storage;
  readonly stores?: Storage;
  /** What it does to the items under its one input when that is this number, if that is a shuffle and no fault. */
  readonly whenKnown?: (input: number, a: number) => Shuffle | undefined;
  /** Gives the outputs. With no body, each output is the input of the same name. */
  readonly body?: (m: Step, ...inputs: Expr[]) => readonly Expr[] | undefined;
}

export type Definitions = Readonly<Record<string, Definition>>;

/** An entry of the instruction table. */
export interface Operation extends Definition, FlowTraits {
  readonly name: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly operands: readonly OperandKind[];
  readonly flow: Flow;
  /** For an instruction with no body: the input that each output is. */
  readonly shuffle?: readonly number[];
  readonly run: (m: Step, inputs: readonly Expr[]) => readonly Expr[];
}

export function complete(name: string, definition: Definition): Operation {
  const { effect, operands = [], flow = "next", body, stack, fills, waits, loads, stores, whenKnown } = definition;
  const { isCall, isTail, isIndirect } = CALL_TRAITS[flow] ?? NO_CALL;
  const [inputs, outputs] = effect.split("--").map((side): string[] => side.match(/\S+/g) ?? []);
  const places = outputs.map((output) => inputs.indexOf(output));
  return {
    name,
    effect,
    operands,
    flow,
    isCall,
    isTail,
    isIndirect,
    stack,
    fills,
    waits,
    loads,
    stores,
    whenKnown,
    inputs: inputs.length,
    outputs: outputs.length,
    shuffle: body ? undefined : places,
    run: (m, values) => (body ? (body(m, ...values) ?? []) : places.map((place) => values[place])),
  };
}
