// The general path: names that are looked up as the program runs. Each has an entry that holds its global binding and
// its innermost local one. Making a local saves what it hides in a record, and leaving the frame puts that back.

import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { lazily } from "../../../source/lazily.ts";
import type { NameFault } from "../name-faults.ts";
import type { IdWord } from "../resolving/usage.ts";
import { ENTRY, KINDS } from "../services/naming.ts";
import type { Name } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** Ids count from here, far from the numbers that a program might use as one by mistake. */
export const FIRST_ID = 0x1d00_0001;

export const NO_OWNER = -1;

/** The offsets in a local's record, which is a block of the heap. */
export const RECORD = { previous: 0, entry: 8, owner: 16, local: 24, cell: 32, bytes: 40 } as const;

const NOT_AN_ID: Cause = { message: "{word} needs an id, but {0} is none", hint: "`$name` gives the id of a name" };
const NO_ROOM: Cause = { message: "out of memory: there is no room for another variable" };

export abstract class NameTable {
  /** The variable that holds the newest record. */
  readonly records = lazily(() => this.builder.variable("locals"));
  protected abstract readonly firstEntry: number;
  abstract readonly isEmpty: boolean;

  constructor(protected readonly builder: ProgramBuilder) {}

  abstract idOf(name: Name): number;

  abstract entryOf(name: Name): number;

  /** ( -- count ) of the ids that the program can hold. */
  protected abstract countIds(code: Code): Code;

  /** ( x -- x flag ) */
  testId(code: Code): Code {
    return this.countIds(code.run("dup", FIRST_ID, "sub")).run("lt.u");
  }

  protected spellingOf({ text }: Name): number {
    return this.builder.cells(Array.from(`${text}\0`, (character) => character.codePointAt(0) as number));
  }

  /** ( id -- id ) */
  checkId(code: Code): Code {
    return this.testId(code)
      .run("not")
      .branch(() => code.run(0).fail(NOT_AN_ID, "fail.with"));
  }

  /** ( id -- address ) in a table whose rows are in the order of the ids. */
  protected rowOf(code: Code, start: number, stride: number): Code {
    return code.run(stride, "mul", start - FIRST_ID * stride, "add");
  }

  /** ( -- entry ) for a name, or else ( id -- entry ). */
  entry(code: Code, name?: Name): Code {
    if (name) return code.run(this.entryOf(name));
    return this.rowOf(this.checkId(code), this.firstEntry, ENTRY.bytes);
  }

  /** ( id -- ... ) Does a word to a computed id. */
  apply(code: Code, word: IdWord): void {
    this.applyToEntry(this.entry(code), word);
  }

  /** ( entry -- ... ) */
  applyToEntry(code: Code, word: IdWord, call: "call" | "tail-call" = "call"): void {
    const routines = { exec: this.execute, set: this.variable, addr: this.address, ref: this.alias };
    code.op(call, routines[word]().index);
    if (word === "set") code.run("store");
  }

  /** ( entry -- ... ) A func or macro takes over the frame, so that it nests as deep as a direct call. */
  private readonly execute = this.routine("execute", (code, entry, field) => {
    field("kind").run(KINDS.routine, "eq");
    code.branch(() => field("value").op("tail-call-ref"));
    field("kind").run(KINDS.variable, "gt");
    code.branch(() => field("value").op("return"));
    this.whenVariable(code, field, () => code.run("fetch", "return"));
    this.refuse(code.get(entry), "unbound");
  });

  /** ( entry -- address ), or 0. */
  private readonly address = this.routine("address", (code, _, field) => {
    this.whenVariable(code, field, () => code.op("return"));
    code.run(0);
  });

  /** ( entry -- address ) of a variable, which it makes if the name is unbound. */
  private readonly variable = this.routine("variable", (code, entry, field) => {
    this.whenVariable(code, field, () => code.op("return"));
    field("kind").branch(() => this.refuse(code.get(entry), "notVariable"));
    code.get(entry).op("call", this.bind().index).run("fetch");
  });

  /** ( address entry -- ) */
  private readonly alias = this.routine("alias", (code, entry, field) => {
    field("kind");
    field("owner").get(this.builder.frame()).run("eq", "or");
    code.branch(() => this.refuse(code.get(entry), "bound"));
    code.get(entry).op("call", this.bind().index).run("store");
  });

  /** ( -- ) Unbinds the locals of the current frame. */
  readonly unwind = lazily(() =>
    this.builder.builtin("unwind", (code) => {
      const saved = (offset: number): Code => code.get(this.records()).offset(offset).run("fetch");
      const start = code.place();
      code.get(this.records()).branch(() => {
        saved(RECORD.entry).offset(ENTRY.owner).run("fetch").get(this.builder.frame()).run("eq");
        code.branch(() => {
          for (const field of ["owner", "local"] as const) {
            saved(RECORD[field]);
            saved(RECORD.entry).offset(ENTRY[field]).run("store");
          }
          saved(RECORD.previous).get(this.records()).run("free").set(this.records()).op("jump", start);
        });
      });
    }),
  );

  /** ( entry -- holder ) Makes a variable with a cell of its own, and gives where that cell's address is kept. */
  private readonly bind = this.routine("bind", (code, entry, field) => {
    const put = (base: Slot, offset: number): Code => code.get(base).offset(offset).run("store");
    const bindLocal = (): void => {
      const record = code.local();
      code.run(RECORD.bytes, "alloc", "dup").set(record).fail(NO_ROOM, "fail-unless");
      code.get(this.records()).get(entry);
      field("owner");
      field("local");
      for (const offset of [RECORD.local, RECORD.owner, RECORD.entry, RECORD.previous]) put(record, offset);
      code.get(record).set(this.records()).get(this.builder.frame()).get(record).offset(RECORD.cell);
      for (const offset of [ENTRY.local, ENTRY.owner]) put(entry, offset);
      code.get(entry).offset(ENTRY.local);
    };
    const bindGlobal = (): void => {
      code.run(KINDS.variable).get(entry).offset(ENTRY.cell);
      for (const offset of [ENTRY.value, ENTRY.kind]) put(entry, offset);
      code.get(entry).offset(ENTRY.value);
    };
    code.get(this.builder.frame()).branch(bindLocal, bindGlobal);
  });

  /** If lookup finds a variable, runs `found` with its address on the stack. That must leave the routine. */
  private whenVariable(code: Code, field: Field, found: () => void): void {
    field("kind").run(KINDS.variable, "eq");
    code.branch(() => {
      field("value");
      found();
    });
    field("kind").run("not");
    field("owner").get(this.builder.frame()).run("eq", "and");
    code.branch(() => {
      field("local");
      found();
    });
  }

  /** ( entry -- ) The service faults; `exit` only tells the engines that nothing follows. */
  private refuse(code: Code, fault: NameFault): void {
    code.service(fault, 1, 0).run(1, "exit");
  }

  /** A routine whose top input is an entry, made when it is first called for. */
  private routine(name: string, write: (code: Code, entry: Slot, field: Field) => void): () => RoutineAssembler {
    return lazily(() =>
      this.builder.builtin(name, (code) => {
        const entry = code.local("entry");
        write(code.set(entry), entry, (field) => code.get(entry).offset(ENTRY[field]).run("fetch"));
      }),
    );
  }
}

/** Pushes a cell of the entry. */
type Field = (field: keyof typeof ENTRY) => Code;
