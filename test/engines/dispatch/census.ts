// Decodes just enough of a WebAssembly module to count its tables' entries, and the instructions of each function.
const SECTION = { table: 4, code: 10 };

/** The instructions that are counted, with the number of their immediates. */
const COUNTED = {
  3: ["loop", 1],
  14: ["br_table"],
  16: ["call", 1],
  17: ["call_indirect", 2],
  18: ["return_call", 1],
  19: ["return_call_indirect", 2],
};

/** For the rest. Each immediate is a LEB128 number. */
function immediatesOf(opcode) {
  if (opcode >= 0x28 && opcode <= 0x3e) return 2;
  return [0x02, 0x04, 0x0c, 0x0d, 0x20, 0x21, 0x22, 0x23, 0x24, 0x3f, 0x40, 0x41, 0x42].includes(opcode) ? 1 : 0;
}

const IMMEDIATES_AFTER_PREFIX = { 8: 2, 10: 2, 11: 1 };

class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  number() {
    const byte = this.byte();
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * this.number();
  }

  numbers(count) {
    return Array.from({ length: count }, () => this.number());
  }

  take(length) {
    this.at += length;
    return new Reader(this.bytes.subarray(this.at - length, this.at));
  }

  list(readItem) {
    return Array.from({ length: this.number() }, readItem);
  }
}

function countInstructions(body) {
  const counts = Object.fromEntries(Object.values(COUNTED).map(([name]) => [name, 0]));
  body.numbers(2 * body.number());
  while (!body.isDone) {
    const opcode = body.byte();
    const [name, immediates = immediatesOf(opcode)] = COUNTED[opcode] ?? [];
    if (name) counts[name]++;
    if (name === "br_table") body.numbers(body.number() + 1);
    else if (opcode === 0xfc) body.numbers(IMMEDIATES_AFTER_PREFIX[body.number()] ?? 0);
    else if (opcode === 0x43 || opcode === 0x44) body.take(opcode === 0x43 ? 4 : 8);
    else body.numbers(immediates);
  }
  return counts;
}

export function censusOf(bytes) {
  const module = new Reader(bytes.subarray(8));
  const census = { tables: [], functions: [] };
  while (!module.isDone) {
    const [id, section] = [module.byte(), module.take(module.number())];
    // A table is its type, whether it has a greatest size, and then its sizes.
    if (id === SECTION.table) census.tables = section.list(() => section.numbers(section.numbers(2)[1] + 1)[0]);
    if (id === SECTION.code) census.functions = section.list(() => countInstructions(section.take(section.number())));
  }
  return census;
}
