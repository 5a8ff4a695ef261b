// Gives output and library calls with literal operands a fixed stack effect, and spares their strings a copy.
import type { OpName } from "../../../bytecode/table.ts";
import { isCharacter } from "../cells.ts";
import type { Token } from "../reading/tokens.ts";
import { type Conversion, parseFormat } from "../services/format.ts";
import { STANDARD_FILES, serviceName } from "../services/naming.ts";
import type { Name, Node } from "../syntax.ts";
import { primitiveAt } from "../words/libraries.ts";
import { countItems, type MicroOp } from "../words/word.ts";

/** The conversions that an instruction does, so that they need no service. */
const PLAIN_CONVERSIONS: Readonly<Record<string, OpName>> = {
  d: "print.signed",
  i: "print.signed",
  u: "print.unsigned",
  x: "print.hex",
  c: "emit.character",
  s: "print.characters",
};

/** What folding knows of the whole program. */
export interface Context {
  /** Whether writing the name can only push a value, or fault. */
  isPlain(name: Name): boolean;
  /** Formats past this many characters in all are left to run time, since a piece becomes several instructions. */
  formatsLeft: number;
}

export function isStep(node: Node | undefined, op: OpName): boolean {
  return node?.kind === "steps" && node.steps.length === 1 && node.steps[0] === op;
}

/** What a literal prints, unless that would fault. */
function textOf(node: Node | undefined): string | undefined {
  if (node?.kind !== "cells") return undefined;
  let text = "";
  for (const cell of node.cells) {
    if (Number(cell) === 0) return text;
    if (!isCharacter(cell)) break;
    text += String.fromCodePoint(Number(cell));
  }
  return undefined;
}

function sharedString(token: Token, text: string): Node {
  const cells = Array.from(`${text}\0`, (character) => character.codePointAt(0) as number);
  return { kind: "cells", token, cells, isShared: true };
}

function steps(token: Token, ...list: MicroOp[]): Node {
  return { kind: "steps", token, steps: list };
}

function service(token: Token, word: string, inputs: number, outputs = 0): Node {
  return { kind: "service", token, service: serviceName(word), inputs, outputs };
}

/** Replaces a literal and the `puts` or `putc` after it. Says whether it did. */
export function foldOutput(nodes: Node[], node: Node): boolean {
  const last = nodes.at(-1);
  const isAscii = last?.kind === "number" && last.value >= 0 && last.value < 0x80;
  if (isAscii && isStep(node, "emit.character")) {
    nodes.push(steps(node.token, "emit"));
    return true;
  }
  const text = isStep(node, "print.characters") ? textOf(last) : undefined;
  if (text !== undefined) nodes[nodes.length - 1] = { kind: "text", token: node.token, text };
  return text !== undefined;
}

function pieceOnStdout(token: Token, piece: string | Conversion): Node[] {
  if (typeof piece === "string") return [{ kind: "text", token, text: piece }];
  const isBare = !piece.flags && !piece.width && piece.precision === undefined && piece.letter in PLAIN_CONVERSIONS;
  if (isBare) return [steps(token, PLAIN_CONVERSIONS[piece.letter])];
  return [
    steps(token, 1, "need"),
    sharedString(token, piece.text),
    steps(token, STANDARD_FILES.stdout),
    service(token, "convert", 3),
  ];
}

/** The file is on top, and stays there. */
function pieceOnFile(token: Token, piece: string | Conversion): Node[] {
  if (typeof piece === "string")
    return [sharedString(token, piece), steps(token, "over"), service(token, "File.puts", 2)];
  return [steps(token, "tuck"), sharedString(token, piece.text), steps(token, "swap"), service(token, "convert", 3)];
}

function isStdout(node: Node | undefined): boolean {
  return node?.kind === "number" && node.value === STANDARD_FILES.stdout;
}

function onlyPushes(node: Node, { isPlain }: Context): boolean {
  return node.kind === "number" || (node.kind === "exec" && node.name !== undefined && isPlain(node.name));
}

function hasStar(format: string): boolean {
  return [...parseFormat(format)].some((piece) => typeof piece !== "string" && piece.hasStar);
}

function foldPrintf(nodes: Node[], token: Token, context: Context): void {
  const [format, file] = [textOf(nodes.at(-2)), nodes.at(-1)];
  if (!format || format.length > context.formatsLeft || hasStar(format) || !file || !onlyPushes(file, context)) {
    nodes.push({ kind: "stack-service", token, service: serviceName("File.printf") });
    return;
  }
  context.formatsLeft -= format.length;
  nodes.length -= 2;
  const nodesOf = isStdout(file) ? pieceOnStdout : pieceOnFile;
  if (!isStdout(file)) nodes.push(file);
  for (const piece of parseFormat(format)) nodes.push(...nodesOf(token, piece));
  if (!isStdout(file)) nodes.push(steps(token, "drop"));
}

/** Replaces two literal numbers and the `call_bif` after them. Says whether it did. */
export function foldPrimitive(nodes: Node[], node: Node, context: Context): boolean {
  if (node.kind !== "stack-service" || node.service !== serviceName("call_bif")) return false;
  const [module, index] = [nodes.at(-2), nodes.at(-1)];
  const word = module?.kind === "number" && index?.kind === "number" && primitiveAt(module.value, index.value);
  if (!word) return false;
  nodes.length -= 2;
  const { token } = node;
  const { name } = word;
  if (name in STANDARD_FILES) {
    nodes.push({ kind: "number", token, value: STANDARD_FILES[name as keyof typeof STANDARD_FILES] });
  } else if (name === "File.printf") foldPrintf(nodes, token, context);
  else if ((name === "File.puts" || name === "File.putc") && isStdout(nodes.at(-1))) {
    nodes.pop();
    const output = steps(token, name === "File.puts" ? "print.characters" : "emit.character");
    if (!foldOutput(nodes, output)) nodes.push(output);
  } else {
    const { inputs, outputs } = countItems(word);
    shareOperands(nodes, inputs, context);
    nodes.push(service(token, name, inputs, outputs));
  }
  return true;
}

/** No library word keeps an operand, and one with at most two operands writes to none, so it can share a literal. */
function shareOperands(nodes: Node[], inputs: number, context: Context): void {
  for (let at = nodes.length - 1; inputs <= 2 && at >= Math.max(0, nodes.length - inputs); at--) {
    const node = nodes[at];
    if (node.kind === "cells") nodes[at] = { ...node, isShared: true };
    else if (!onlyPushes(node, context)) return;
  }
}
