// Turns output and library calls whose operands are literals into instructions, with a fixed effect on the stack.
import type { OpName } from "../../../bytecode/table.ts";
import { STDOUT } from "../../../runtime/output.ts";
import { isCharacter } from "../cells.ts";
import type { Token } from "../reading/tokens.ts";
import { type Conversion, parseFormat } from "../services/format.ts";
import { STANDARD_FILES, serviceName } from "../services/naming.ts";
import type { Name, Node } from "../syntax.ts";
import { primitiveAt } from "../words/libraries.ts";
import { countItems, type MicroOp } from "../words/word.ts";

/** What a conversion with no flags, width or precision does on standard output. */
const PLAIN_CONVERSIONS: Readonly<Record<string, OpName>> = {
  d: "print.signed",
  i: "print.signed",
  u: "print.unsigned",
  x: "print.hex",
  c: "emit.character",
  s: "print.characters",
};

/** A format with more pieces is left to run time: its code would take longer to compile than it could save. */
const MOST_PIECES = 64;

/** The terminal's words as formats. */
const SEQUENCES: Readonly<Record<string, string>> = {
  "File.gotoxy": "\x1b[%d;%df",
  "File.cls": "\x1b[2J",
  "File.toggle_cursor": "\x1b[?25%c",
};

/** ( flag file -- letter file ) The sequence ends in `h` to show the cursor, and in `l` to hide it. */
const CURSOR_LETTER: readonly MicroOp[] = ["swap", "not", 0x6c - 0x68, "and", 0x68, "add", "swap"];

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

function steps(token: Token, ...list: MicroOp[]): Node {
  return { kind: "steps", token, steps: list };
}

/** ( x channel -- ) */
function converted(token: Token, conversion: Conversion): Node {
  return { kind: "conversion", token, conversion };
}

/** ( address channel -- ) */
function wholeString(token: Token): Node {
  return converted(token, { text: "%s", flags: "", width: 0, hasStar: false, letter: "s" });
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
  return [steps(token, 1, "need", STDOUT), converted(token, piece)];
}

function pieceOnChannel(token: Token, piece: string | Conversion): Node[] {
  const channel: Node = { kind: "kept channel", token };
  if (typeof piece !== "string") return [steps(token, 1, "need"), channel, converted(token, piece)];
  const cells = Array.from(`${piece}\0`, (character) => character.codePointAt(0) as number);
  return [{ kind: "cells", token, cells, isShared: true }, channel, wholeString(token)];
}

function isStdout(node: Node | undefined): boolean {
  return node?.kind === "number" && node.value === STANDARD_FILES.stdout;
}

/** ( file -- channel ) for a word with that many inputs. */
function toChannel(nodes: Node[], token: Token, inputs: number): void {
  if (isStdout(nodes.at(-1))) nodes[nodes.length - 1] = steps(token, STDOUT);
  else nodes.push(steps(token, inputs, "need"), { kind: "stream", token, routine: "channel" });
}

/** ( ... file -- ) */
function printPieces(nodes: Node[], token: Token, pieces: readonly (string | Conversion)[], inputs: number): void {
  if (isStdout(nodes.at(-1))) nodes.splice(-1, 1, ...pieces.flatMap((piece) => pieceOnStdout(token, piece)));
  else {
    toChannel(nodes, token, inputs);
    nodes.push({ kind: "keep channel", token }, ...pieces.flatMap((piece) => pieceOnChannel(token, piece)));
  }
}

function onlyPushes(node: Node, { isPlain }: Context): boolean {
  return node.kind === "number" || (node.kind === "exec" && node.name !== undefined && isPlain(node.name));
}

/** The pieces of a literal format before the file, if each is valid and takes a fixed number of items. */
function piecesBefore(nodes: readonly Node[], context: Context): (string | Conversion)[] | undefined {
  const [format, file] = [textOf(nodes.at(-2)), nodes.at(-1)];
  if (format === undefined || format.length > context.formatsLeft || !file || !onlyPushes(file, context))
    return undefined;
  context.formatsLeft -= format.length;
  const pieces = [...parseFormat(format)];
  const isFixed = pieces.every((piece) => typeof piece === "string" || (piece.letter && !piece.hasStar));
  return isFixed && pieces.length <= MOST_PIECES ? pieces : undefined;
}

function foldPrintf(nodes: Node[], token: Token, context: Context): void {
  const pieces = piecesBefore(nodes, context);
  if (pieces) {
    nodes.splice(-2, 1);
    printPieces(nodes, token, pieces, 1);
  } else {
    toChannel(nodes, token, 2);
    nodes.push(steps(token, "format.items"));
  }
}

function foldPut(nodes: Node[], token: Token, isString: boolean): void {
  if (isStdout(nodes.at(-1))) {
    nodes.pop();
    const output = steps(token, isString ? "print.characters" : "emit.character");
    if (!foldOutput(nodes, output)) nodes.push(output);
  } else {
    toChannel(nodes, token, 2);
    nodes.push(isString ? wholeString(token) : steps(token, "channel.emit"));
  }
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
  const { inputs, outputs } = countItems(word);
  if (name in STANDARD_FILES) {
    nodes.push({ kind: "number", token, value: STANDARD_FILES[name as keyof typeof STANDARD_FILES] });
  } else if (name === "File.printf") foldPrintf(nodes, token, context);
  else if (name === "File.puts" || name === "File.putc") foldPut(nodes, token, name === "File.puts");
  else if (name === "File.read_bytes" || name === "File.read_utf8") {
    nodes.push(steps(token, inputs, "need"), { kind: "stream", token, routine: name });
  } else if (name in SEQUENCES) {
    if (name === "File.toggle_cursor") nodes.push(steps(token, ...CURSOR_LETTER));
    if (inputs > 2) nodes.push(steps(token, inputs, "need"));
    printPieces(nodes, token, [...parseFormat(SEQUENCES[name])], inputs);
  } else nodes.push({ kind: "service", token, service: serviceName(name), inputs, outputs });
  return true;
}
