import type { Assembler, RoutineAssembler } from "../../bytecode/assembler.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source.ts";
import type { Code } from "./code.ts";
import { MOST_INSTRUCTIONS } from "./limits.ts";
import { Body, type Dynamic, type Meaning, type Variable } from "./syntax.ts";

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** Gives bodies and variables their places in the program, each when it is first needed. */
export class Linkage {
  /** Bodies that have a routine, but no code in it yet. */
  readonly pending: Body[] = [];
  private readonly routines = new Map<Body, RoutineAssembler>();
  private readonly references = new Map<Body, number>();
  private readonly variables = new Map<Variable | Dynamic, number>();
  private readonly embodied = new Set<Dynamic>();
  private base?: number;
  private current?: Code;
  private instructionsBefore = 0;

  constructor(readonly assembler: Assembler) {}

  /** The variable that holds the fixed-point base. */
  get fixedBase(): number {
    this.base ??= this.assembler.variable("", 1n);
    return this.base;
  }

  routineOf(body: Body): RoutineAssembler {
    return cached(this.routines, body, () => {
      this.pending.push(body);
      return this.assembler.routine(body.name, body.kind, body.span);
    });
  }

  referenceTo(body: Body): number {
    return cached(this.references, body, () => this.assembler.reference(this.routineOf(body)));
  }

  /** Only the user's own `def` has a routine to refer to. Any other word gets one, so that its faults have a place. */
  referenceToWord(word: Meaning, span: Span): number {
    return this.referenceTo(word.kind === "defined" && word.body.kind === "word" ? word.body : stubFor(word, span));
  }

  variableOf(definition: Variable | Dynamic): number {
    const name = definition.kind === "variable" && definition.isBuiltin ? "" : definition.name;
    return cached(this.variables, definition, () => this.assembler.variable(name));
  }

  hasBody(word: Dynamic): boolean {
    return this.embodied.has(word);
  }

  /** Writes the code that gives a dynamic word its first body. */
  giveBody(code: Code, word: Dynamic, body: Body): void {
    this.embodied.add(word);
    code.op("reference", this.referenceTo(body)).op("variable.set", this.variableOf(word));
  }

  checkSize(code: Code): void {
    if (code !== this.current) {
      this.instructionsBefore += this.current?.routine.code.length ?? 0;
      this.current = code;
    }
    if (this.instructionsBefore + code.routine.code.length > MOST_INSTRUCTIONS) {
      throw new Fault(`the program is too large: the limit is ${MOST_INSTRUCTIONS} instructions`, code.span);
    }
  }
}

/** A body that only uses the word. */
export function stubFor(meaning: Meaning, span: Span): Body {
  const { name } = meaning;
  const body = new Body("word", name, span);
  body.items.push(
    meaning.kind === "builtin"
      ? { kind: "word", span, word: meaning }
      : { kind: "name", span, action: "use", name, meaning },
    { kind: "return", span },
  );
  return body;
}
