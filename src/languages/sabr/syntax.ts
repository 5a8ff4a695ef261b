// A program as flat lists of nodes, in which a block is its opener, its contents and an `end`. No pass needs to recurse.
import type { Token } from "./reading/tokens.ts";
import type { Conversion } from "./services/format.ts";
import type { MicroOp } from "./words/word.ts";

export interface Name {
  readonly text: string;
  /** Its place in the program's list of names. */
  readonly index: number;
}

/** The top level, or the code of a func or macro. */
export interface Body {
  readonly kind: "top" | "func" | "macro";
  readonly token: Token;
  nodes: Node[];
  name?: Name;
}

interface At<Kind> {
  readonly kind: Kind;
  readonly token: Token;
}

/** It takes an id from the stack, unless the name is known. */
interface Naming<Kind> extends At<Kind> {
  name?: Name;
  /** The `$name` that was folded into it. */
  idToken?: Token;
}

export type Clause = "from" | "to" | "step";

export interface ForNode extends Naming<"for"> {
  readonly counts: "for" | "ufor" | "ffor";
  /** In the order written. */
  readonly clauses: Clause[];
  /** The step, if it is a literal. Then the `step` node takes nothing from the stack. */
  step?: bigint;
  /** Whether a `continue` in the header may skip some of the clauses. */
  leavesHeader?: boolean;
}

export interface DefineNode extends Naming<"define"> {
  readonly body: Body;
}

export interface RecordNode extends Naming<"struct" | "enum"> {
  /** The position of each member, if the block holds nothing but distinct literal members. */
  members?: ReadonlyMap<Name, number>;
}

export interface CaseNode extends At<"case"> {
  /** Whether it tests a flag rather than comparing. */
  readonly isFlag: boolean;
  /** Whether the code of its run of cases follows. */
  isLast: boolean;
}

export interface ArrayNode extends At<"array"> {
  /** Unknown if a `,` stands in an inner block. */
  length?: number;
}

/** Opens a copy of a macro's nodes, in place of a call. */
export interface InlineNode extends At<"inline"> {
  readonly name: Name;
}

export type Opener = At<"if" | "loop" | "switch"> | ForNode | RecordNode | ArrayNode | InlineNode;

interface CellsNode extends At<"cells"> {
  readonly cells: readonly (number | bigint)[];
  /** Set for the compiler's own, which need no copy. */
  readonly isShared?: boolean;
}

/** The routines that the compiler adds for reading and for files. */
export type StreamRoutine = "channel" | "read line" | "File.read_bytes" | "File.read_utf8";

export type NamingNode = ForNode | DefineNode | RecordNode | Naming<"exec" | "set" | "addr" | "ref" | "member">;

export type Node =
  | Opener
  | NamingNode
  | CaseNode
  | CellsNode
  | At<"else" | "while" | "break" | "continue" | "pass" | "defer" | "return" | "element" | Clause>
  | At<"allot" | "resize" | "gets" | "reserved" | "keep channel" | "kept channel">
  | (At<"end"> & { readonly opener: Opener })
  | (At<"number"> & { readonly value: bigint })
  | (At<"id"> & { readonly name: Name })
  | (At<"access"> & { readonly name: Name; readonly member: Name })
  | (At<"steps"> & { readonly steps: readonly MicroOp[] })
  | (At<"text"> & { readonly text: string })
  | (At<"conversion"> & { readonly conversion: Conversion })
  | (At<"stream"> & { readonly routine: StreamRoutine })
  | (At<"service"> & { readonly service: string; readonly inputs: number; readonly outputs: number })
  | (At<"stack-service"> & { readonly service: string });

export interface Syntax {
  /** The first is the top level. */
  readonly bodies: readonly Body[];
  readonly names: readonly Name[];
}

/** Whether the node may make its name a variable. */
export function bindsVariable({ kind }: Node): boolean {
  return kind === "set" || kind === "ref" || kind === "for";
}

export function isDefinition(node: Node): node is DefineNode | RecordNode {
  return node.kind === "define" || node.kind === "struct" || node.kind === "enum";
}

export function takesId(node: Node): node is NamingNode {
  const { kind } = node;
  return bindsVariable(node) || isDefinition(node) || kind === "exec" || kind === "addr" || kind === "member";
}

/** The name whose binding the node reads or makes. */
export function nameUsedBy(node: Node): Name | undefined {
  return node.kind !== "id" && node.kind !== "member" && "name" in node ? node.name : undefined;
}

/** Whether the node takes memory that lasts as long as the active call. */
export function allots(node: Node): boolean {
  const { kind } = node;
  return kind === "allot" || kind === "gets" || kind === "array" || (kind === "cells" && !node.isShared);
}
