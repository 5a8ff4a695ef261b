// Programs written straight in bytecode, for tests of what lies under the front ends.
import { Assembler } from "../src/bytecode/assembler.ts";
import { OPS } from "../src/bytecode/table.ts";
import { Executable } from "../src/machine/executable.ts";
import { Machine } from "../src/machine/machine.ts";
import { MemoryHost } from "../src/machine/memory-host.ts";
import { Fault } from "../src/source/diagnostic.ts";

/**
 * Tokens: a number; `name:` starts a routine; `@name` places a label; `op` or `op(x,y)`, whose operands are numbers or
 * the names of labels, locals, variables and routines. Each routine ends with a return.
 */
export function assemble(text, cell = "i32") {
  const source = { name: "test.asm", text };
  const assembler = new Assembler("test", cell);
  const tokens = [...text.matchAll(/\S+/g)].map(({ 0: token, index }) => ({
    token,
    span: { source, start: index, end: index + token.length },
  }));
  const start = { source, start: 0, end: 0 };
  const routines = new Map([["top", assembler.routine("top", "top", start)]]);
  for (const { token, span } of tokens.filter(({ token }) => token.endsWith(":"))) {
    routines.set(token.slice(0, -1), assembler.routine(token.slice(0, -1), "word", span));
  }
  let routine = routines.get("top");
  const named = new Map();
  const once = (key, make) => named.get(key) ?? named.set(key, make()).get(key);
  const operands = {
    target: (name) => once(`${routine.index}@${name}`, () => routine.label()),
    local: (name) => once(`${routine.index}.${name}`, () => routine.local(name)),
    variable: (name) => once(`$${name}`, () => assembler.variable(name)),
    routine: (name) => routines.get(name).index,
    reference: (name) => once(`&${name}`, () => assembler.reference(routines.get(name))),
    cause: (message) => assembler.cause({ message }),
    service: (name) => assembler.service(name),
  };
  for (const { token, span } of tokens) {
    const [name, ...args] = token.split(/[(,)]/).filter(Boolean);
    if (token.endsWith(":")) routine = routines.get(token.slice(0, -1));
    else if (token.startsWith("@")) routine.place(operands.target(token.slice(1)));
    else if (/^-?\d/.test(token)) routine.constant(span, BigInt(token));
    else routine.emit(span, name, ...args.map((arg, at) => (operands[OPS[name].operands[at]] ?? Number)(arg)));
  }
  for (const each of routines.values()) each.emit(each.span, "return");
  return assembler.finish();
}

/** Everything that a run lets its user see. */
export function runProgram(program, engine, { stdin = "", host: hostParts, tuning, ...options } = {}) {
  const host = Object.assign(new MemoryHost(new TextEncoder().encode(stdin)), hostParts);
  const text = (writer) => new TextDecoder().decode(writer.view());
  try {
    const machine = new Machine(new Executable(program, { engine, tuning }), { host, ...options });
    machine.run();
    return { stdout: text(host.stdout), stack: machine.stack().map(Number), exitCode: machine.exitCode };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const notes = error.diagnostic.notes?.map(({ message }) => message);
    return { stdout: text(host.stdout), fault: error.message, column: error.column, notes };
  }
}
