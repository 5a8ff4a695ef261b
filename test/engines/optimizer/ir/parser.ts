// Reads the text that the IR's printer writes. Values and blocks may have any names. Two things are not in that text:
// expressions that are spelt alike are one node, and a block runs ten times as often for each loop around it, unless
// its label is followed by `runs N`.
import { layoutOf } from "../../../../src/bytecode/frames.ts";
import { connect } from "../../../../src/engines/optimizer/ir/edges.ts";
import { BasicBlock, Value } from "../../../../src/engines/optimizer/ir/ir.ts";
import { isLoop, nestOf } from "../../../../src/engines/optimizer/ir/loops.ts";
import { printFunction } from "../../../../src/engines/optimizer/ir/printer.ts";
import { addressOfRegister } from "../../../../src/runtime/layout.ts";
import { constant, Expr } from "../../../../src/wasm/node.ts";
import { OPPOSITES, REINTERPRETED } from "../../../../src/wasm/operators.ts";
import { assemble } from "../../../assembly.ts";

const CONVERTED = { wrap: "i32", extend: "i64", extendU: "i64", demote: "f32", promote: "f64" };

function resultType(op, [{ type }]) {
  if (OPPOSITES[op]) return "i32";
  return CONVERTED[op] ?? (/^(toFloat|truncate|reinterpret)/.test(op) ? REINTERPRETED[type] : type);
}

/** Splits at the separators that are outside all brackets. */
function split(text, separator = ", ") {
  const parts = [""];
  for (const piece of text.split(separator)) {
    const last = parts.pop();
    const isOpen = last.split("(").length > last.split(")").length;
    parts.push(...(isOpen ? [last + separator + piece] : [last, piece]));
  }
  return parts.filter(Boolean);
}

function match(text, pattern) {
  const found = pattern.exec(text);
  if (!found) throw new Error(`cannot read the IR at: ${text}`);
  return found.slice(1);
}

function setFrequencies(nest, frequency) {
  for (const part of nest) {
    if (isLoop(part)) setFrequencies(part.body, 10 * frequency);
    else part.frequency ||= frequency;
  }
}

const LABEL = /^(\w+)(?:\((.*)\))?:(?: runs (\S+))?$/;

class Parser {
  nodes = new Map([["nativeBytes", new Value("i32")]]);
  blocks = new Map();

  constructor(layout) {
    this.layout = layout;
  }

  parse(text) {
    for (const [, name, type] of text.matchAll(/(\w+): ([ifv]\d+)/g)) this.nodes.set(name, new Value(type));
    const [head, ...lines] = text.trim().split("\n");
    for (const line of lines.filter((each) => LABEL.test(each)))
      this.blocks.set(match(line, LABEL)[0], new BasicBlock());
    let [block] = this.blocks.values();
    for (const line of lines) {
      if (line.startsWith(" ")) {
        this.instruction(block, line.trim());
        continue;
      }
      const [label, phis, frequency = 0] = match(line, LABEL);
      block = Object.assign(this.blocks.get(label), { phis: this.declared(phis), frequency: Number(frequency) });
    }
    const [name, params] = match(head, /^function (\S+)\((.*)\)$/);
    const nativeBytes = this.nodes.get("nativeBytes");
    const fn = { name, params: this.declared(params), blocks: [...this.blocks.values()], nativeBytes };
    setFrequencies(nestOf({ ...fn }), 1);
    return { ...fn, layout: this.layout };
  }

  declared(text = "") {
    return split(text).map((each) => this.nodes.get(each.split(":")[0]));
  }

  list(text = "") {
    return split(text).map((each) => this.expression(each));
  }

  expression(text) {
    if (/^-?\d+L?$/.test(text)) return constant(text.endsWith("L") ? "i64" : "i32", BigInt(text.replace("L", "")));
    if (!this.nodes.has(text)) {
      const [op, type, operands] = match(text, /^(\w+)(?:\.(\w+))?\((.*)\)$/);
      const args = this.list(operands);
      this.nodes.set(text, new Expr(op, type ?? resultType(op, args), args));
    }
    return this.nodes.get(text);
  }

  access(kind, access, text) {
    const [area, distance = 0, address, value] = match(text, /^(\w+)([+-]\d+)?\[(.*)\](?:, (.*))?$/);
    const offset = (addressOfRegister(area) ?? this.layout[area]) + Number(distance);
    return { kind, access, offset, args: [this.expression(address), ...this.list(value)] };
  }

  call(kind, text) {
    const [name, operands] = match(text, /^([^(]+)\((.*)\)$/);
    const args = this.list(operands);
    return { kind, args, target: { name, params: args.map(({ type }) => type) } };
  }

  connect(block, text) {
    const [label, args] = match(text, /^(\w+)(?:\((.*)\))?$/);
    connect(block, this.blocks.get(label), this.list(args));
  }

  instruction(block, line) {
    const [assigned, text] = match(line, /^(?:(.*) = )?(.*)$/);
    const [word, access, rest] = /^([a-z-]+)(?:\.(\w+))?(?: (.*))?$/.exec(text)?.slice(1) ?? [];
    const add = (statement) => block.statements.push({ ...statement, results: this.declared(assigned) });
    if (word === "load" || word === "store") add(this.access(word, access, rest));
    else if (word === "call") add(this.call(word, rest));
    else if (word === "fault-if" || word === "outside-if")
      add({ kind: "guard", isBoundsCheck: word === "outside-if", args: this.list(rest) });
    else if (assigned) add({ kind: "let", args: this.list(text) });
    else block.terminator = this.terminator(block, word, rest);
  }

  terminator(block, kind, text) {
    if (kind === "tail-call") return this.call(kind, text);
    if (kind === "jump") {
      this.connect(block, text);
      return { kind, args: [] };
    }
    if (kind === "branch") {
      const [condition, yes, no, percent] = match(text, /^(.*) then (.*) else (.*?)(?: ([\d.]+)%)?$/);
      for (const edge of [yes, no]) this.connect(block, edge);
      return { kind, args: this.list(condition), probability: percent && percent / 100 };
    }
    if (kind === "switch") {
      const [index, table, otherwise] = match(text, /^(.*) to (.*) else (.*)$/);
      const labels = table.split(" ");
      const edges = [...new Set(labels.filter((label) => label !== otherwise)), otherwise];
      for (const edge of edges) this.connect(block, edge);
      return { kind, args: this.list(index), cases: labels.map((label) => edges.indexOf(label)) };
    }
    match(kind, /^(return|unreachable)$/);
    return { kind, args: this.list(text) };
  }
}

export function parseIr(text, layout = layoutOf(assemble(""))) {
  return new Parser(layout).parse(text);
}

/** For a function that `parseIr` has read. */
export function printIr(fn) {
  return printFunction(fn, fn.name, ({ name }) => name);
}
