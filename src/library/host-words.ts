import type { Machine, Service } from "../machine/machine.ts";
import { Wait } from "../machine/waiting.ts";
import { quote } from "../source/diagnostic.ts";
import { isThenable, mismatch } from "./arguments.ts";
import { CELL_CODECS, readCells, writeCells } from "./cells.ts";
import { failureOf } from "./faults.ts";
import type { WordSettings } from "./options.ts";
import type { Session } from "./session.ts";
import { cellsOf, takesMemory, valuesOf } from "./values.ts";
import { HostWordScope } from "./word-scope.ts";

const SLOT_BYTES = 8;

/** One host word of one machine. */
class BoundWord {
  /** A word that waits gets a new one for each call, since it may still be running after its wait was ended. */
  private scope?: object;

  constructor(
    private readonly name: string,
    private readonly word: WordSettings,
    private readonly session: Session,
  ) {}

  run(core: Machine): void {
    const { word, session } = this;
    if (word.isAsync) core.requireWaiting(quote(this.name));
    // A listener must get the program's output before any that the word itself makes.
    if (core.host.lineBuffered) core.streams.flush();
    const inputs = this.readInputs(core);
    if (word.isAsync || !this.scope) this.scope = new HostWordScope(core, session);
    const { scope } = this;
    session.beginWord(scope);
    let result: unknown;
    try {
      result = word.run.apply(scope, inputs);
    } catch (error) {
      this.fail(error);
    }
    if (!word.isAsync || !isThenable(result)) {
      this.finish(core, result);
      return;
    }
    const settled = Promise.resolve(result).then(
      (value) => () => this.finish(core, value),
      (error) => () => this.fail(error),
    );
    throw new Wait(settled);
  }

  private readInputs(core: Machine): unknown[] {
    const { view, layout } = core.memory;
    const { inputs, inputShape } = this.word;
    const cells = readCells(CELL_CODECS[layout.cell], view, layout.exchange, SLOT_BYTES, inputs) as (number | bigint)[];
    return typeof inputShape === "number" ? cells : valuesOf(this.session.heapOf(core), inputShape, cells);
  }

  private end(): void {
    const { session } = this;
    session.activeWord = undefined;
    if (session.ending) throw session.ending;
  }

  private fail(error: unknown): never {
    this.end();
    throw this.session.isOwnFault(error) ? error : failureOf(quote(this.name), error);
  }

  private finish(core: Machine, result: unknown): void {
    this.end();
    const cells = this.cellsOfResult(core, result);
    const { view, layout } = core.memory;
    const codec = CELL_CODECS[layout.cell];
    const bad = writeCells(codec, view, layout.exchange, SLOT_BYTES, cells);
    if (bad >= 0) throw mismatch(`item ${bad} in ${this.resultName}`, codec.wanted, cells[bad]);
  }

  private get resultName(): string {
    return `the result of ${quote(this.name)}`;
  }

  private cellsOfResult(core: Machine, result: unknown): readonly unknown[] {
    const shape = this.word.outputShape;
    const isTyped = typeof shape !== "number";
    const count = isTyped ? shape.length : shape;
    const isList = Array.isArray(result);
    if (!isList && result instanceof Promise) {
      result.catch(() => {});
      throw mismatch(this.resultName, "ready at once, since the word has no `async: true`", result);
    }
    if (count === 0 && (isTyped || !isList)) return [];
    const values = isTyped && count === 1 && !isList ? [result] : result;
    if (!Array.isArray(values) || values.length !== count)
      throw mismatch(this.resultName, `an array of ${count}`, result);
    if (!isTyped) return values;
    const nameOf = (at: number): string => (isList ? `item ${at} in ${this.resultName}` : this.resultName);
    return cellsOf(this.session.heapOf(core), shape, values, nameOf);
  }
}

export function serviceOf(name: string, word: WordSettings, session: Session): Service {
  const bound = new BoundWord(name, word, session);
  const service: Service = (core) => bound.run(core);
  return Object.assign(service, {
    waitsFor: word.isAsync ? ("result" as const) : undefined,
    // Lending may collect, which has to see every address that the program holds.
    inspects: takesMemory(word.outputShape),
  });
}
