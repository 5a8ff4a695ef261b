// A plain interpreter of STABLE's characters, written from the reference page. It shares nothing with the compiler.
// It takes well-formed ASCII texts with no brackets in their strings and literals, and knows no files.
import { formatFixed } from "../../../src/languages/format-float.ts";

const MOST_STEPS = 4000;

const asFloat = (bits) => new Float32Array(Int32Array.of(bits).buffer)[0];
const asBits = (float) => new Int32Array(Float32Array.of(float).buffer)[0];
const showFloat = (bits) => formatFixed(asFloat(bits), 6);
const pad = (field, width) => String(field).padStart(width);
const ARITHMETIC = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };

class Stop {
  constructor(readonly reason: "fault" | "quit" | "unspecified") {}
}

class Model {
  readonly output: number[] = [];
  readonly stack: number[] = [];
  readonly calls: number[] = [];
  readonly functions = new Map();
  readonly blocks = new Map();
  readonly memory = new Int32Array(4000);
  readonly modes = { float: false, keepOrder: false, keepEqual: false, trace: false };
  trace = "";
  ip = 0;
  start = 0;
  selected = 0;
  block = 0;
  exit = 0;

  constructor(
    readonly text: string,
    readonly input: number[],
  ) {}

  check(condition) {
    if (!condition) throw new Stop("fault");
  }

  pop(count = 1) {
    this.check(this.stack.length >= count);
    return this.stack.splice(-count);
  }

  popPadded(count) {
    while (this.stack.length < count) this.stack.unshift(0);
    return this.pop(count);
  }

  print(text) {
    this.output.push(...Buffer.from(text));
  }

  /** The offsets just after each `[` that is open at that place in its definition, the outermost first. */
  loopsAt(offset) {
    let [loops, outside] = [[], []];
    for (let at = 0; at < offset; at++) {
      if (this.text[at] === "[") loops.push(at + 1);
      if (this.text[at] === "]") loops.pop();
      if (this.text[at] === "{") [loops, outside] = [[], loops];
      if (this.text[at] === "}") loops = outside;
    }
    return loops;
  }

  view() {
    const returns = [...this.calls.flatMap((call) => [...this.loopsAt(call), call]), ...this.loopsAt(this.ip)];
    const top = (list, count) => Array.from({ length: count }, (_, at) => list.at(-1 - at) ?? 0);
    const value = this.memory[this.selected];
    const register = String.fromCharCode(97 + this.selected);
    return { register, value, cell: this.memory[value], returns, r: top(returns, 3), s: top(this.stack, 4) };
  }

  traceLine() {
    const { register, value, cell, returns, r, s } = this.view();
    const cells = s.map((each) => pad(each, 5) + (this.modes.float ? `(${showFloat(each)})` : "")).join("");
    const where = `${pad(this.start, 3)}:${pad(this.text[this.start], 4)}`;
    const what = `${pad(register, 3)}:${pad(value, 5)}:${cell === undefined ? "" : pad(cell, 5)}`;
    const list = r.map((each) => pad(each, 4)).join("");
    return `${where}:${what}:${pad(returns.length, 2)}:${list}:${pad(this.stack.length, 2)}:${cells}\n`;
  }

  extension(number) {
    const { modes, memory } = this;
    this.check(number >= 0 && number <= 14);
    const [n] = [7, 8, 9, 11].includes(number) ? this.pop() : [];
    if (number <= 1) Object.assign(modes, { float: number === 0, keepOrder: false });
    if (number === 3) this.trace += "blk:0\n";
    if (number === 3 || number === 4) modes.trace = number === 3;
    if (number === 5) Object.assign(modes, { keepOrder: true, keepEqual: true });
    if (number === 6) throw new Stop("unspecified");
    this.check(number !== 8);
    if (number === 9) {
      this.check(n >= 0 && n <= 65535);
      this.blocks.set(this.block, memory.slice(1000, 2000));
      memory.set(this.blocks.get(n) ?? new Int32Array(1000), 1000);
      this.block = n;
    }
    if (number === 10) {
      const { register, value, cell = "", returns, r, s } = this.view();
      this.print(`blk=0:ip=${this.ip}:reg=${register}:value=${value}:mem=${cell}:rp=${returns.length - 1}:`);
      this.print(`${r.join(" ")}:sp=${this.stack.length - 1}:${s.join(" ")}:\n`);
    }
    if (number === 11) {
      this.exit = n & 255;
      throw new Stop("quit");
    }
    if (number === 12) this.stack.push(this.block);
    if (number === 13) memory.copyWithin(2000, 1000, 2000);
    if (number === 14) memory.copyWithin(1000, 2000, 3000);
  }

  binary(character, a, b) {
    const { float, keepOrder, keepEqual } = this.modes;
    if (character === "=") return [...(keepEqual ? [a] : []), a === b ? -1 : 0];
    if (character === "<" || character === ">") {
      const [x, y] = float && !keepOrder ? [asFloat(a), asFloat(b)] : [a, b];
      return [...(keepOrder ? [a] : []), (character === "<" ? x < y : x > y) ? -1 : 0];
    }
    if (character === "&") return [a & b];
    if (character === "|") return [a | b];
    if (float && character !== "%") {
      const result = ARITHMETIC[character](asFloat(a), asFloat(b));
      if (Number.isNaN(result)) throw new Stop("unspecified");
      return [asBits(result)];
    }
    if (character === "*") return [Math.imul(a, b)];
    this.check(b !== 0 || character === "+" || character === "-");
    return [(character === "%" ? a % b : ARITHMETIC[character](a, b)) | 0];
  }

  /** Each gives the cells to push, if any. */
  readonly actions = {
    '"': () => {
      const end = this.text.indexOf('"', this.ip);
      this.print(this.text.slice(this.ip, end));
      this.ip = end + 1;
    },
    "`": () => [this.text.charCodeAt(this.ip++)],
    "'": () => this.extension(this.pop()[0]),
    _: () => this.pop().map((a) => (this.modes.float ? a ^ (1 << 31) : -a | 0)),
    "~": () => [~this.pop()[0]],
    "\\": () => this.popPadded(1).slice(1),
    "#": () => this.popPadded(1).flatMap((a) => [a, a]),
    $: () => this.popPadded(2).reverse(),
    "@": () => [this.popPadded(2)].flatMap(([a, b]) => [a, b, a]),
    ";": () => [this.memory[this.selected]],
    ":": () => this.memory.set(this.pop(), this.selected),
    "?": () => [this.memory[this.address()]],
    "!": () => this.memory.set(this.pop(), this.address()),
    ".": () => this.print((this.modes.float ? showFloat : String)(this.pop()[0])),
    ",": () => void this.output.push(this.pop()[0] & 255),
    "^": () => [this.input.shift() ?? 0],
    ")": () => {},
    "(": () => {
      if (this.pop()[0] !== 0) return;
      const end = this.text.indexOf(")", this.ip);
      const definitionAt = (at) => /\{[^}]*$/.exec(this.text.slice(0, at))?.index;
      this.check(end >= 0 && definitionAt(end) === definitionAt(this.ip));
      this.ip = end + 1;
    },
    "[": () => {
      const [flag] = this.pop();
      for (let open = flag === 0 ? 1 : 0; open > 0; ) open += { "[": 1, "]": -1 }[this.text[this.ip++]] ?? 0;
      return [flag];
    },
    "]": () => {
      if (this.pop()[0] !== 0) this.ip = this.loopsAt(this.start).at(-1);
    },
    "{": () => {
      this.functions.set(this.text[this.ip], this.ip + 1);
      this.ip = this.text.indexOf("}", this.ip) + 1;
    },
    "}": () => {
      this.ip = this.calls.pop();
    },
  };

  address() {
    const address = this.memory[this.selected];
    this.check(address >= 0 && address < 4000);
    return address;
  }

  execute(character) {
    const { text, start } = this;
    if (/\d/.test(character)) {
      const [digits] = (this.modes.float ? /^\d+(\.\d*)?/ : /^\d+/).exec(text.slice(start));
      this.ip = start + digits.length;
      return [digits.includes(".") ? asBits(Number(digits)) : Number(BigInt.asIntN(32, BigInt(digits)))];
    }
    if (/[a-z]/.test(character)) this.selected = character.charCodeAt(0) - 97;
    else if (/[A-Z]/.test(character)) {
      this.check(this.functions.has(character));
      this.calls.push(this.ip);
      this.ip = this.functions.get(character);
    } else if (/[+-]/.test(character) && /(?<!`)[a-z]\s*$/.test(text.slice(0, start))) {
      this.memory[this.selected] += character === "+" ? 1 : -1;
    } else return this.actions[character] ? this.actions[character]() : this.binary(character, ...this.pop(2));
  }

  run() {
    for (let steps = 0; this.ip < this.text.length; steps++) {
      if (steps > MOST_STEPS) throw new Stop("unspecified");
      this.start = this.ip++;
      if (this.text[this.start] <= " ") continue;
      const wasTracing = this.modes.trace;
      const results = this.execute(this.text[this.start]);
      this.stack.push(...(results ?? []));
      if (wasTracing) this.trace += this.traceLine();
    }
  }
}

/** Gives undefined for a program that runs long, reads the clock or computes a NaN. */
export function runModel({ source, stdin = "", args = [] }) {
  const model = new Model(source, [...Buffer.from(stdin)]);
  model.memory.set(args.map(Number));
  let faultAt: number | undefined;
  try {
    model.run();
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    if (error.reason === "unspecified") return undefined;
    if (error.reason === "fault") faultAt = model.start;
  }
  const stdout = new TextDecoder().decode(Uint8Array.from(model.output));
  return { stdout, trace: model.trace, exit: faultAt === undefined ? model.exit : 1, faultAt };
}
