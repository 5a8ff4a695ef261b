// The generator follows the depth of the stack as it writes, so programs fault only where it means them to. The items
// that it follows are all plain numbers: references and addresses stay inside the statements that make them.
import type { Random } from "../frame/random.ts";

export interface Effect {
  readonly inputs: number;
  readonly outputs: number;
}

/** Something that can be called. Code calls only what was made before it, so all recursion is by design. */
export interface Word extends Effect {
  readonly call: string;
  /** About how many words a call runs, at most. */
  readonly cost: number;
  /** Whether it may leave more than `outputs`. */
  readonly loose?: boolean;
  /** Writes one last input, of a special kind. */
  readonly prepare?: (body: Body) => void;
  /** Whether `ref` can take it. */
  readonly isNamed?: boolean;
}

/** A `dyn` word or a variable that holds a reference. What is put there calls only `words`. */
interface Slot extends Effect {
  readonly set: string;
  readonly words: readonly Word[];
}

export type Statement = (body: Body) => void;
export type Statements = readonly (readonly [weight: number, statement: Statement])[];

/** What all the bodies of one program share. */
export interface World {
  readonly random: Random;
  readonly simple: Statements;
  readonly compound: Statements;
  readonly variables: readonly string[];
  readonly constants: readonly string[];
  readonly slots: Slot[];
  /** Each gives `value reference` at a `yield`, and `value 0` at its end. */
  readonly generators: Word[];
  freshName(prefix: string): string;
}

const EDGES = [0, 1, -1, 2, -2, 31, 32, 33, 255, 256, 65535, 65536, 2 ** 31 - 1, 1 - 2 ** 31, -(2 ** 31), 2 ** 32 - 1];
const DEEPEST_NESTING = 4;

/** A stretch of code being written: a word, a block, the top level, or a part of one. */
export class Body {
  /** The items that the code may use. In a `loose` body there may be more. */
  depth = 0;
  loose = false;
  /** How often this part runs in one run of the whole. */
  rounds = 1;
  nesting = 0;
  readable: readonly string[] = [];
  assignable: readonly string[] = [];
  /** What is known of the top of the return stack. */
  returnStack: readonly ("number" | "countdown" | "private")[] = [];
  /** The depth that a `break` must leave, and a `ret`, where they are allowed. */
  breakDepth?: number;
  returnDepth?: number;
  yields = false;
  isBlock = false;
  readonly whole = { text: [] as string[], cost: 0, captures: 0 };
  readonly random: Random;

  constructor(
    readonly world: World,
    readonly words: readonly Word[],
    readonly budget: number,
  ) {
    this.random = world.random;
  }

  get text(): string {
    return this.whole.text.join(" ");
  }

  /** The cost that one round can still take on. */
  get allowance(): number {
    return (this.budget - this.whole.cost) / this.rounds;
  }

  say(text: string, growth = 0, cost = 2): this {
    this.whole.text.push(text);
    this.whole.cost += this.rounds * cost;
    this.depth += growth;
    return this;
  }

  /** A part of the same code, with a depth of its own. */
  part(changes: Partial<Body> = {}): Body {
    return Object.assign(Object.create(Body.prototype), this, { nesting: this.nesting + 1 }, changes);
  }

  /** A part that works above items that it must leave alone, so it cannot be left early. */
  above(changes: Partial<Body> = {}): Body {
    return this.part({
      depth: 0,
      loose: false,
      breakDepth: undefined,
      returnDepth: undefined,
      yields: false,
      ...changes,
    });
  }

  literal(): string {
    const { random } = this;
    const kind = random.int(0, 9);
    if (kind < 5) return String(random.int(-3, 12));
    return String(kind < 8 ? random.pick(EDGES) : kind < 9 ? 2 ** random.int(0, 31) : random.bits());
  }

  /** Pushes numbers, known to the compiler or not. */
  push(count = 1): this {
    const { random, world } = this;
    for (let done = 0; done < count; done++) {
      const text = random.weighted([
        [6, this.literal()],
        [3, random.pick(world.variables)],
        [1, random.pick(world.constants)],
        [this.readable.length > 0 ? 6 : 0, random.pick(this.readable)],
        [this.depth > 0 ? 2 : 0, "dup"],
        [this.depth > 1 ? 2 : 0, "over"],
        [this.depth > 0 ? 1 : 0, `${random.int(0, this.depth - 1)} pick`],
        [this.returnStack.length > 0 && this.returnStack.at(-1) !== "private" ? 4 : 0, "r dup tor"],
        [this.isBlock ? 3 : 0, "_"],
      ]);
      if (text === "_") this.whole.captures++;
      this.say(text, 1);
    }
    return this;
  }

  /** Pushes a number from 0 to `mask`, which is one less than a power of 2. */
  pushSmall(mask: number): this {
    return this.random.chance(0.4) ? this.say(`${this.random.int(0, mask)}`, 1) : this.push().say(`${mask} and`);
  }

  /** Makes a name known to what follows, but not outside this part. */
  declare(name: string): this {
    this.readable = [...this.readable, name];
    this.assignable = [...this.assignable, name];
    return this;
  }

  need(count: number): this {
    return this.push(count - this.depth);
  }

  /** Reaches that depth in a way that lets most items affect the output. */
  settle(depth: number): this {
    while (this.depth > depth) {
      const sinks = ["dot drop", "sum 31 mul add into sum", "drop"];
      this.say(this.random.pick(this.depth > 1 ? ["add", "xor", "sub", ...sinks] : sinks), -1);
    }
    return this.need(depth);
  }

  /** Comes to a place where paths meet. */
  arrive(depth: number): this {
    if (this.loose) this.need(depth).depth = depth;
    return this.settle(depth);
  }

  statements(most = 4): this {
    const { random, world } = this;
    for (let left = random.int(1, most); left > 0 && this.allowance > 0; left--) {
      const nests = this.nesting < DEEPEST_NESTING && random.chance(0.5 / (1 + this.nesting));
      random.weighted(nests ? world.compound : world.simple)(this);
      if (nests) this.say("\n", 0, 0);
    }
    return this;
  }

  /** Applies a word with that effect, often to new operands. */
  apply(text: string, { inputs, outputs }: Effect): this {
    return this.push(this.random.int(0, Math.min(inputs, 2)))
      .need(inputs)
      .say(text, outputs - inputs);
  }

  call(word: Word): this {
    this.push(this.random.int(0, word.inputs)).need(word.inputs);
    return this.callAsIs(word);
  }

  callAsIs(word: Word): this {
    const { depth } = this;
    word.prepare?.(this);
    this.say(word.call, 0, word.cost).depth = depth + word.outputs - word.inputs;
    return this;
  }

  /** One of the words that this body can afford, with a liking for the latest. */
  choose(words: readonly Word[]): Word | undefined {
    const fitting = words.filter(({ cost, loose }) => cost <= this.allowance && (this.loose || !loose));
    return this.random.pick(this.random.chance(0.5) ? fitting.slice(-2) : fitting);
  }
}
