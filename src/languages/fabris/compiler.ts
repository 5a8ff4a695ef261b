import { Assembler } from "../../bytecode/assembler.ts";
import type { Source } from "../../source/source.ts";
import type { CompileOptions, HostWord } from "../language.ts";
import { wordsFromCore } from "./core-words.ts";
import { LOWEST_ADDRESS } from "./limits.ts";
import { Linkage, stubFor } from "./linkage.ts";
import { Lowering, type Observer } from "./lowering.ts";
import { Reader } from "./reader.ts";
import type { Body, Definition } from "./syntax.ts";
import type { Word } from "./words/word.ts";
import { WORDS } from "./words/words.ts";

interface FabrisOptions extends CompileOptions {
  /** Whether extension words are built from their definitions in the module `core`. */
  readonly core?: boolean;
}

export function hostWord(name: string, { inputs, outputs }: HostWord): Word {
  return {
    kind: "builtin",
    name,
    effect: `${"x ".repeat(inputs)}--${" y".repeat(outputs)}`,
    category: "Host",
    tier: "extension",
    about: "A word of the host's.",
    compile: ({ code }) => code.routine.callService(code.span, code.assembler.service(name), inputs, outputs),
  };
}

/** Compiles a program, and then any further sources that go on from it, onto one assembler. */
export class Compiler {
  readonly assembler = new Assembler("fabris", "i32", LOWEST_ADDRESS);
  readonly reader: Reader;
  private readonly linkage = new Linkage(this.assembler);

  constructor({ modules, words, core, isEditing }: FabrisOptions, ReaderClass = Reader) {
    const hostWords = [...(words ?? [])].map(([name, word]): [string, Word] => [name, hostWord(name, word)]);
    const standardBuiltins = core ? wordsFromCore() : WORDS;
    const builtins = hostWords.length > 0 ? new Map([...standardBuiltins, ...hostWords]) : standardBuiltins;
    this.reader = new ReaderClass({ builtins, standardBuiltins, modules, isEditing });
  }

  /** Gives the index of the routine that holds the source's top level. A source with a mistake adds nothing. */
  add(source: Source, observe?: Observer): number {
    const { linkage } = this;
    const { names } = this.reader;
    const definedBefore = names.count;
    const { top, words } = this.reader.read(source);
    const lowering = new Lowering(linkage, top);
    const lastBodies = new Map(words.map(({ dynamic, body }) => [dynamic, body]));
    for (const [dynamic, body] of lastBodies) if (dynamic) linkage.giveBody(lowering.code, dynamic, body);
    for (const { body } of words) linkage.routineOf(body);
    this.exportWords(names.since(definedBefore));
    try {
      // The list grows as it is walked.
      for (const body of linkage.pending) (body === top ? lowering : new Lowering(linkage, body)).lower(observe);
    } finally {
      linkage.pending.length = 0;
    }
    return lowering.code.routine.index;
  }

  private exportWords(definitions: readonly Definition[]): void {
    for (const definition of definitions) {
      let body: Body | undefined;
      if (definition.kind === "dynamic") body = stubFor(definition, definition.span);
      else if (definition.kind === "defined" && definition.body.kind === "word") body = definition.body;
      if (body) this.assembler.words.set(definition.name, this.linkage.routineOf(body).index);
      else this.assembler.words.delete(definition.name);
    }
  }
}
