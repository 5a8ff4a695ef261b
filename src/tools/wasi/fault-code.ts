// The ways in which a command reads its fault tables. They are unpacked over the program's memory, which is dead by then.
import { FRAME_HEADER_BYTES, INSTRUCTION_BYTES, OUTSIDE, positionOfSite } from "../../bytecode/frames.ts";
import type { HelperCode } from "../../runtime/helper-code.ts";
import { loadUser, storeUser } from "../../runtime/memory.ts";
import type { GeneratedHelper } from "../../runtime/operations.ts";
import { digitWriter, writeByte, writeHex, writeSigned, writeText } from "../../runtime/output.ts";
import {
  add,
  and,
  convert,
  divU,
  type Expr,
  eq,
  geU,
  lt,
  ltU,
  mul,
  ne,
  type Operand,
  or,
  select,
  shl,
  shrU,
  sub,
} from "../../wasm/expression.ts";
import { PAGE_BYTES } from "../../wasm/module-builder.ts";
import { BLANKS, type FaultTables, type Field, RECORDS } from "./fault-tables.ts";

export function unpackTables(code: HelperCode, tables: FaultTables): void {
  const packed = tables.pack();
  const end = 4 * tables.length;
  code.growMemory(Math.ceil((end + packed.length) / PAGE_BYTES));
  code.loadData(code.linker.module.data(packed), code.layout.user + end, packed.length);
  const [from, to] = [code.variable(end), code.variable(0)];
  code.while(ltU(to, end), () => {
    const [number, shift] = [code.variable(0), code.variable(0)];
    code.loop((done) => {
      const byte = loadUser(code, "u8", from);
      code.assignAll([number, shift, from], [or(number, shl(and(byte, 0x7f), shift)), add(shift, 7), add(from, 1)]);
      code.branchIf(ltU(byte, 0x80), done);
    });
    storeUser(code, "i32", to, number);
    code.assign(to, add(to, 4));
  });
}

function numberAt(code: HelperCode, index: Expr): Expr {
  return loadUser(code, "i32", mul(index, 4));
}

export function recordAt({ starts }: FaultTables, kind: keyof FaultTables["starts"], index: Expr): Expr {
  return add(mul(index, RECORDS[kind].length), starts[kind]);
}

export function fieldOf<Kind extends keyof typeof RECORDS>(
  code: HelperCode,
  kind: Kind,
  record: Expr,
  field: Field<Kind>,
): Expr {
  return numberAt(code, add(record, (RECORDS[kind] as readonly string[]).indexOf(field)));
}

export function contextOf(code: HelperCode, instruction: Expr, field: Field<"context">): Expr {
  return fieldOf(code, "context", fieldOf(code, "instruction", instruction, "context"), field);
}

/** Visits the instruction of each active call, from the innermost out, as `activations` does. */
export function eachCall(
  code: HelperCode,
  tables: FaultTables,
  position: Expr,
  fp: Expr,
  visit: (instruction: Expr) => void,
): void {
  const [at, frame, isCaller] = [code.variable(position), code.variable(fp), code.variable(0)];
  code.while(ne(at, OUTSIDE), () => {
    const [pc, inliner] = [code.variable(divU(at, INSTRUCTION_BYTES)), code.variable(0)];
    code.if(lt(at, 0), () => {
      const site = recordAt(tables, "site", sub(positionOfSite(0), at));
      code.assignAll([pc, inliner], [fieldOf(code, "site", site, "pc"), fieldOf(code, "site", site, "caller")]);
    });
    const instruction = code.let(recordAt(tables, "instruction", pc));
    code.assign(frame, sub(frame, mul(isCaller, contextOf(code, instruction, "frameBytes"))));
    code.assign(isCaller, 1);
    visit(instruction);
    const caller = code.load("i32", frame, code.layout.frames - FRAME_HEADER_BYTES);
    code.assign(at, select(ne(inliner, 0), sub(OUTSIDE, inliner), caller));
  });
}

function eachItem(code: HelperCode, text: Expr, visit: (item: Expr) => void): void {
  code.loop((done) => {
    const item = numberAt(code, text);
    code.branchIf(eq(item, 0), done);
    visit(item);
    code.assign(text, add(text, 1));
  });
}

const writeWideDecimal = digitWriter(10, "i64");

/** The bytes of two details in quotes, up to a 0 that is not the first. Control characters show as escapes. */
function writePacked(code: HelperCode, ...details: Expr[]): void {
  const [low, high] = details.map((detail) => code.variable(detail));
  writeText(code, "`");
  code.loop((done) => {
    const byte = code.let(and(convert("i32", low), 0xff));
    const escaped = (): void => {
      writeText(code, "\\x");
      code.call(writeHex, convert(code.cell, byte), 2);
    };
    code.if(or(ltU(byte, 0x20), eq(byte, 0x7f)), escaped, () => writeByte(code, byte));
    code.assignAll([low, high], [or(shrU(low, 8), shl(high, 56)), shrU(high, 8)]);
    code.branchIf(eq(and(low, 0xff), 0), done);
  });
  writeText(code, "`");
}

/** (text, the text for its word, two details) */
export const writeTemplate: GeneratedHelper = {
  params: ["i32", "i32", "i64", "i64"],
  results: [],
  body(code, text, word, first, second) {
    const writeBlank = (item: Expr): void => {
      const detail = code.let(select(and(item, 1), second, first));
      const isA = (kind: Operand): Expr => eq(and(item, ~1), kind);
      code.if(isA(BLANKS.word), () => eachItem(code, code.variable(word), (byte) => writeByte(code, byte)));
      code.if(isA(BLANKS.text), () => writePacked(code, first, second));
      code.if(isA(BLANKS.number), () => writeSigned(code, detail, writeWideDecimal));
      code.if(and(isA(BLANKS.plural), ne(detail, 1)), () => writeByte(code, "s".charCodeAt(0)));
    };
    eachItem(code, text, (item) =>
      code.if(
        geU(item, BLANKS.word),
        () => writeBlank(item),
        () => writeByte(code, item),
      ),
    );
  },
};
