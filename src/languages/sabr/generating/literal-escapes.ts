// Escape analysis for literals. Each evaluation of one gives a new copy, but if the program only reads through that
// address, it cannot tell the copy from the original. The address is followed along every path of the bytecode.
import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { Operation } from "../../../bytecode/definition.ts";
import { continues, hasTarget } from "../../../bytecode/program.ts";
import type { OpName } from "../../../bytecode/table.ts";

/** What a cell holds: 0 for no address of the literal, 1 for one, and 2 for one whose cells may be such addresses. */
export type Level = number;

/** The levels of the top items, the deepest first. It never starts with 0, so it is empty if no item matters. */
type Stack = readonly Level[];

interface Path {
  readonly pc: number;
  readonly stack: Stack;
  /** The locals whose level is not 0. */
  readonly locals: ReadonlyMap<number, Level>;
}

/** Past these bounds a literal is copied, so the analysis takes linear time. */
const MOST_ITEMS = 32;
const MOST_CALL_DEPTH = 32;
const MOST_STEPS_FOR_ONE = 5000;
const MOST_STEPS_IN_ALL = 1_000_000;

/** These read at an address or test it for 0, and give nothing from which it could be worked out. */
const READERS: ReadonlySet<string> = new Set<OpName>([
  "print.characters",
  "format.string",
  "characters.count",
  "characters.compare",
  "characters.join",
  "jump-if",
  "jump-unless",
]);

const COMPARISON = /^(eq|ne|[lg][te](\.u)?)$/;

/** The levels of the outputs, or undefined if an address escapes. Some input is one. */
function resultsOf({ name, shuffle, outputs }: Operation, inputs: Stack, isAfterConstant: boolean): Stack | undefined {
  const [first, second] = inputs;
  if (shuffle) return shuffle.map((place) => inputs[place]);
  if (READERS.has(name)) return new Array(outputs).fill(0);
  if (name === "fetch") return [first - 1];
  if (name === "inc" || name === "dec") return [first];
  if (name === "add") return first && second ? undefined : [first || second];
  if (name === "sub") return first === second ? [0] : second ? undefined : [first];
  // Any other cell might be the address from another evaluation, which would now be equal.
  return COMPARISON.test(name) && (first === second || isAfterConstant) ? [0] : undefined;
}

export class EscapeAnalysis {
  private readonly callers = new Map<number, [caller: RoutineAssembler, next: number][]>();
  /** By routine and stack: the stacks that it may return with. Undefined is an escape. */
  private readonly summaries = new Map<string, Stack[] | undefined>();
  private stepsInAll = MOST_STEPS_IN_ALL;
  private steps = 0;

  constructor(
    private readonly routines: readonly RoutineAssembler[],
    /** Whether it may return to code other than its direct calls. */
    private readonly hasUnknownCallers: (routine: RoutineAssembler) => boolean,
  ) {
    for (const routine of routines) {
      routine.code.forEach(({ op, a }, pc) => {
        if (op.name !== "call") return;
        if (!this.callers.has(a)) this.callers.set(a, []);
        this.callers.get(a)?.push([routine, pc + 1]);
      });
    }
  }

  /** Whether the address that is on top of the stack before that instruction is only ever read through. */
  isOnlyRead(routine: RoutineAssembler, pc: number, level: Level): boolean {
    this.steps = MOST_STEPS_FOR_ONE;
    const pending: [RoutineAssembler, number, Stack][] = [[routine, pc, [level]]];
    const returned = new Set<string>();
    for (const [holder, start, stack] of pending) {
      const exits = this.follow(holder, start, stack, 0);
      if (!exits) return false;
      for (const exit of exits) {
        const key = `${holder.index} ${exit}`;
        if (exit.length === 0 || returned.has(key)) continue;
        if (this.hasUnknownCallers(holder)) return false;
        returned.add(key);
        for (const [caller, next] of this.callers.get(holder.index) ?? []) pending.push([caller, next, exit]);
      }
    }
    return true;
  }

  /** The stacks that the routine may return with, or undefined if an address may escape. */
  private follow(routine: RoutineAssembler, start: number, stack: Stack, depth: number): Stack[] | undefined {
    const exits = new Map<string, Stack>();
    const seen = new Set<string>();
    const paths: Path[] = [{ pc: start, stack, locals: new Map() }];
    const fork = (path: Path): void => {
      const key = `${path.pc} ${path.stack} ${[...path.locals].sort().join(" ")}`;
      if (!seen.has(key)) paths.push(path);
      seen.add(key);
    };
    for (let path = paths.pop(); path; path = paths.pop()) {
      if (--this.steps < 0 || --this.stepsInAll < 0 || path.stack.length > MOST_ITEMS) return undefined;
      const { op, a } = routine.code[path.pc];
      const isDone = path.stack.length === 0 && (op.isTail || path.locals.size === 0);
      if (isDone || op.flow === "return") exits.set(String(path.stack), path.stack);
      else if (op.isCall && path.stack.length > 0) {
        const results = op.name === "call" ? this.summary(a, path.stack, depth + 1) : undefined;
        if (!results) return undefined;
        for (const result of results) fork({ ...path, pc: path.pc + 1, stack: result });
      } else {
        const next = advance(routine, path);
        if (!next) return undefined;
        if (hasTarget(op)) fork({ ...next, pc: routine.labels[a] });
        if (continues(op)) paths.push(next);
      }
    }
    return [...exits.values()];
  }

  private summary(callee: number, stack: Stack, depth: number): Stack[] | undefined {
    const key = `${callee} ${stack}`;
    if (!this.summaries.has(key) && depth <= MOST_CALL_DEPTH) {
      // A recursive call finds this, and counts as an escape.
      this.summaries.set(key, undefined);
      this.summaries.set(key, this.follow(this.routines[callee], 0, stack, depth));
    }
    return this.summaries.get(key);
  }
}

/** The path after its next instruction, or undefined if an address escapes there. */
function advance({ code }: RoutineAssembler, { pc, stack, locals }: Path): Path | undefined {
  const { op, a } = code[pc];
  const rest = stack.slice(0, Math.max(stack.length - op.inputs, 0));
  const inputs = Array.from({ length: op.inputs }, (_, at) => stack[stack.length - op.inputs + at] ?? 0);
  const withResults = (results: Stack, newLocals = locals): Path => {
    const items = [...rest, ...results];
    const first = items.findIndex(Boolean);
    return { pc: pc + 1, stack: first < 0 ? [] : items.slice(first), locals: newLocals };
  };
  if (op.name === "local.get") return withResults([locals.get(a) ?? 0]);
  if (op.name === "local.set") {
    const changed = new Map(locals);
    if (inputs[0]) changed.set(a, inputs[0]);
    else changed.delete(a);
    return withResults([], changed);
  }
  if (op.stack && rest.length > 0) return undefined;
  if (!inputs.some(Boolean) || op.name === "format.items") return withResults(new Array(op.outputs).fill(0));
  const results = resultsOf(op, inputs, code[pc - 1]?.op.name === "const");
  return results && withResults(results);
}
