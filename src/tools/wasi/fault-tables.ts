// All that a command needs to word its faults, as one list of small numbers in which records name each other by index.
import { frameBytes, type Site } from "../../bytecode/frames.ts";
import type { Program, Routine } from "../../bytecode/program.ts";
import { BLANK, whereIs } from "../../machine/report.ts";
import type { Cause } from "../../runtime/operations.ts";
import { quote } from "../../source/diagnostic.ts";
import { printable } from "../../source/render.ts";
import { locateAll, type Source, textOf } from "../../source/source.ts";
import { ByteWriter } from "../../wasm/byte-writer.ts";

/** A text is bytes and these blanks, and ends with 0. A detail's blank is its kind plus its index. */
export const BLANKS = { word: 256, number: 258, plural: 260, text: 262 } as const;

/** The fields of each kind of record. */
export const RECORDS = {
  cause: ["message", "hint"],
  /** `caller` is 0, or one more than the index of a site. */
  site: ["pc", "caller"],
  instruction: ["context", "line", "column", "word"],
  /** What a stretch of instructions share. */
  context: ["frameBytes", "isShown", "isInsideWord", "where", "file"],
} as const;

type RecordKind = keyof typeof RECORDS;
export type Field<Kind extends RecordKind> = (typeof RECORDS)[Kind][number];

function bytesOf(text: string): number[] {
  return Array.from(new TextEncoder().encode(text));
}

export class FaultTables {
  /** Index 0 is the empty text. */
  private readonly numbers = [0];
  private readonly texts = new Map([["", 0]]);
  /** The index of the first record of each kind. The others follow it. */
  readonly starts: Record<Exclude<RecordKind, "context">, number>;

  constructor(program: Program, causes: readonly Cause[], sites: readonly Site[]) {
    const wordings = causes.map(({ message, hint = "" }) => ({
      message: this.template(printable(message)),
      hint: this.template(printable(hint)),
    }));
    this.starts = {
      cause: this.records("cause", wordings),
      site: this.addSites(sites),
      instruction: this.addInstructions(program),
    };
  }

  get length(): number {
    return this.numbers.length;
  }

  /** A text with the blanks of a cause. */
  template(text: string): number {
    const items: number[][] = [];
    let done = 0;
    for (const { 0: blank, 1: detail, 2: noun, index } of text.matchAll(BLANK)) {
      items.push(bytesOf(text.slice(done, index)), [
        detail ? BLANKS.number + Number(detail) : blank === "{text}" ? BLANKS.text : BLANKS.word,
      ]);
      if (noun) items.push(bytesOf(` ${noun}`), [BLANKS.plural + Number(detail)]);
      done = index + blank.length;
    }
    return text === "" ? 0 : this.add([...items.flat(), ...bytesOf(text.slice(done)), 0]);
  }

  /** Each number in LEB128. */
  pack(): Uint8Array {
    const out = new ByteWriter();
    for (const number of this.numbers) out.unsigned(number);
    return out.view();
  }

  private add(numbers: readonly number[]): number {
    const start = this.length;
    for (const number of numbers) this.numbers.push(number);
    return start;
  }

  private records<Kind extends RecordKind>(kind: Kind, records: readonly Record<Field<Kind>, number>[]): number {
    const fields: readonly Field<Kind>[] = RECORDS[kind];
    return this.add(records.flatMap((record) => fields.map((field) => record[field])));
  }

  private text(text: string): number {
    if (!this.texts.has(text)) this.texts.set(text, this.add([...bytesOf(printable(text)), 0]));
    return this.texts.get(text) as number;
  }

  private addSites(sites: readonly Site[]): number {
    const all = [...sites];
    const indices = new Map(all.map((site, index) => [site, index]));
    const records: Record<Field<"site">, number>[] = [];
    // The list grows as it is walked, by the callers that no code names.
    for (const { pc, caller } of all) {
      if (caller && !indices.has(caller)) indices.set(caller, all.push(caller) - 1);
      records.push({ pc, caller: caller ? 1 + (indices.get(caller) as number) : 0 });
    }
    return this.records("site", records);
  }

  private addInstructions(program: Program): number {
    const locations = locateAll(program.code.map(({ span }) => span));
    const records = program.routines.flatMap((routine) => {
      const contexts = new Map<Source, number>();
      return program.code.slice(routine.start, routine.end).map(({ span }, offset) => {
        const context = contexts.get(span.source) ?? this.addContext(program, routine, span.source);
        contexts.set(span.source, context);
        return { context, ...locations[routine.start + offset], word: this.text(quote(textOf(span))) };
      });
    });
    return this.records("instruction", records);
  }

  private addContext(program: Program, routine: Routine, source: Source): number {
    const context = {
      frameBytes: frameBytes(program, routine),
      isShown: Number(routine.kind !== "builtin"),
      isInsideWord: Number(routine.kind !== "top"),
      where: this.text(whereIs(routine)),
      file: this.text(source.name),
    };
    return this.records("context", [context]);
  }
}
