import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Assembler } from "../../src/bytecode/assembler.ts";
import { OPS } from "../../src/bytecode/table.ts";
import { findFlaw } from "../../src/bytecode/verifier.ts";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { runProgram } from "../assembly.ts";
import { quickHost } from "../fuzz/frame/quick-host.ts";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

function signatureOf({ name, inputs, outputs, flow, operands }) {
  return [name, `${inputs}:${outputs}`, flow, operands.join(",") || "-"].join(" ");
}

test("no instruction that stored files may use has changed", () => {
  const released = read("../fixtures/released-instructions.txt").trim().split(/\r?\n/);
  const present = new Set(Object.values(OPS).map(signatureOf));
  expect(released.length).toBeGreaterThan(100);
  expect(released.filter((signature) => !present.has(signature))).toEqual([]);
});

test("docs/instructions.md lists the table", async () => {
  const rows = Object.values(OPS).map(({ name, operands, effect, flow, stack }) => {
    const remarks = [flow !== "next" && flow, stack && `${stack} the stack`].filter(Boolean);
    return `| \`${name}\` | ${operands.join(", ")} | \`${effect}\` | ${remarks.join(", ")} |\n`;
  });
  const page = `# Instructions

Every instruction of the [bytecode](bytecode.md), which explains the columns. This page is generated from the table in
\`src/bytecode/table.ts\` by \`npx vitest run test/bytecode/instructions.test.ts --update\`.

| Name | Operands | Effect | Flow and reach |
| --- | --- | --- | --- |
${rows.join("")}`;
  await expect(page).toMatchFileSnapshot("../../docs/instructions.md");
});

/** The instruction alone on those inputs, as no front end would write it but any file may hold it. */
function programOf(op, cell, inputs) {
  const span = { source: { name: "test", text: "word" }, start: 0, end: 4 };
  const assembler = new Assembler("test", cell);
  const top = assembler.routine("top", "top", span);
  const word = assembler.routine("word", "word", span).emit(span, "return");
  const end = top.label();
  const operands = {
    target: end,
    local: top.local(),
    variable: assembler.variable(),
    reference: assembler.reference(word),
    cause: assembler.cause({ message: "{0} {1}" }),
    service: assembler.service("idle"),
  };
  top.constant(span, 2).emit(span, "local.set", operands.local);
  for (const input of inputs) top.constant(span, input);
  top.emit(span, op.name, ...op.operands.map((kind) => operands[kind] ?? 1)).place(end);
  top.emit(span, "return");
  return assembler.finish(16);
}

test.each(["i32", "i64"])("every instruction is safe with %s cells, and alike on the engines", (cell) => {
  const options = { services: new Map([["idle", () => {}]]), limits: { memoryBytes: 1 << 20, outputBytes: 1000 } };
  const values = [0, 1, -1, 9, 2 ** 31 - 1, -(2 ** 31), -(2 ** 63)];
  const others = ENGINE_NAMES.filter((engine) => engine !== "switch" && engine !== "opt");
  for (const [index, op] of Object.values(OPS).entries()) {
    if (["clock", "entropy", "random.below"].includes(op.name)) continue;
    const inputs = Array.from({ length: op.inputs + 1 }, (_, at) => values[(index * (at + 1)) % values.length]);
    const program = programOf(op, cell, inputs);
    expect(findFlaw(program), op.name).toBeUndefined();
    const run = (engine) => runProgram(program, engine, { ...options, host: quickHost() });
    const reference = run("switch");
    expect(reference.fault ?? "", op.name).not.toContain("the machine stopped");
    for (const engine of ["opt", others[index % others.length]]) {
      expect(run(engine), `${op.name} on ${engine}`).toEqual(reference);
    }
  }
});
