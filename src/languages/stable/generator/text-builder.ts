import { Assembler, type RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { Span } from "../../../source/source.ts";
import type { Instance, Plan } from "../analysis/plan.ts";
import { REGISTER_NAMES } from "../glossary.ts";
import type { Text } from "../parser.ts";
import { type Settings, settingsHeader } from "../protocol.ts";
import type { Token } from "../scanner.ts";

/** What the texts of one program have in common. */
export interface Shared {
  readonly assembler: Assembler;
  readonly variables: Map<string, number>;
  /** Whether more texts may follow, and so bind any function anew. */
  readonly isOpen: boolean;
}

export function beginProgram(settings: Settings, isOpen = false): Shared {
  const assembler = new Assembler("stable", "i32");
  assembler.data(settingsHeader(settings));
  for (const name of REGISTER_NAMES) assembler.variable(name);
  return { assembler, variables: new Map(), isOpen };
}

/** One text under way. */
export class TextBuilder {
  readonly assembler: Assembler;
  readonly isOpen: boolean;
  /** The instances that are called so far. Writing one may add more. */
  readonly routines = new Map<Instance, RoutineAssembler>();
  /** The parts of the state that the code so far reads at run time. */
  readonly needed = new Set<string>();
  /** Serves the extension calls whose number is computed. */
  dispatcher?: RoutineAssembler;
  private readonly variables: Map<string, number>;
  private readonly strings = new Map<Token, [address: number, length: number]>();

  constructor(
    readonly text: Text,
    readonly plan: Plan,
    shared: Shared,
    /** The parts of the state that the code must keep in variables. The rest costs nothing. */
    readonly kept: ReadonlySet<string>,
  ) {
    this.assembler = shared.assembler;
    this.variables = shared.variables;
    this.isOpen = shared.isOpen;
    const start: Span = { source: text.tokens[0].source, start: 0, end: 0 };
    this.routines.set(plan.top, this.assembler.routine("top", "top", start));
  }

  routineOf(instance: Instance): RoutineAssembler {
    let routine = this.routines.get(instance);
    if (!routine) {
      const brace = this.text.tokens[instance.body.first - 1];
      routine = this.assembler.routine(brace.source.text[brace.start + 1], "word", brace);
      this.routines.set(instance, routine);
    }
    return routine;
  }

  variable(name: string): number {
    if (!this.variables.has(name)) this.variables.set(name, this.assembler.variable(name));
    return this.variables.get(name) as number;
  }

  string(token: Token): [address: number, length: number] {
    let place = this.strings.get(token);
    if (!place) {
      const bytes = new TextEncoder().encode(token.source.text.slice(token.start + 1, token.end - 1));
      place = [this.assembler.data(bytes), bytes.length];
      this.strings.set(token, place);
    }
    return place;
  }
}
