// Works out the selected register, the modes, the bindings and the stack's depth before each instruction.
// A function is analysed, and later compiled, once for each state of its callers that makes a difference to it.
import type { Body, Text } from "../parser.ts";
import { ANY_DEPTH, AT_ENTRY, compose, type Depth, EMPTY, joinDepths } from "./depth.ts";
import { type FlowState, INHERITED, join, START, StatePool } from "./flow-state.ts";
import { type Instance, type Plan, planWithoutAnalysis } from "./plan.ts";
import { anyState, type Dependencies, dependenciesOf } from "./prepass.ts";
import { advance } from "./transfer.ts";

/** Bounds the code's growth: all copies together have at most this many tokens. Further calls get generic code. */
const copyBudget = (tokens: number): number => 20_000 + 2 * tokens;

/** Keeps compiling linear: after this many steps, which only tens of thousands of nested loops need, the analysis is given up. */
const stepBudget = (tokens: number): number => 1_000_000 + 40 * tokens;

/** A recursive function's result is widened when it has changed this often. */
const EXACT_ROUNDS = 3;

class Copy implements Instance {
  readonly states: (FlowState | undefined)[];
  readonly callees = new Map<number, Copy>();
  entryDepth = ANY_DEPTH;
  /** The calls that wait on `exit`. */
  readonly callers: [caller: Copy, at: number][] = [];
  exit?: FlowState;
  exitChanges = 0;
  /** Marks the tokens to look at again. None lies before the cursor. */
  readonly pending: Uint8Array;
  pendingCount = 0;
  cursor = 0;

  constructor(
    readonly body: Body,
    /** Whether a generic instance calls it. Such calls get separate copies, so the top level's stay precise. */
    readonly isOpen: boolean,
  ) {
    this.states = new Array(body.last - body.first + 1);
    this.pending = new Uint8Array(this.states.length);
  }

  stateAt(at: number): FlowState {
    return this.states[at - this.body.first] as FlowState;
  }
}

class Flow {
  readonly generic = new Map<Body, Copy>();
  private readonly copies = new Map<string, Copy>();
  private readonly openedLetters = new Set<number>();
  private readonly work: Copy[] = [];
  private readonly pool = new StatePool();
  private readonly any: FlowState;
  private readonly dependencies: readonly Dependencies[];
  private tokensLeft: number;

  constructor(
    private readonly text: Text,
    private stepsLeft: number,
  ) {
    this.any = anyState(text);
    this.dependencies = dependenciesOf(text);
    this.tokensLeft = copyBudget(text.tokens.length);
  }

  start(body: Body, state: FlowState, isOpen: boolean): Copy {
    const copy = new Copy(body, isOpen);
    this.reach(copy, body.first, state, false);
    return copy;
  }

  /** Makes a generic instance of each definition of the letter. */
  open(letter: number): void {
    if (this.openedLetters.has(letter)) return;
    this.openedLetters.add(letter);
    for (const body of this.text.definitions[letter]) this.generic.set(body, this.start(body, this.any, true));
  }

  /** Callees come before their callers, and earlier tokens before later ones. Gives false if the budget runs out. */
  settle(): boolean {
    for (let copy = this.work.at(-1); copy; copy = this.work.at(-1)) {
      if (copy.pendingCount === 0) {
        this.work.pop();
        continue;
      }
      const offset = copy.pending.indexOf(1, copy.cursor);
      // Passing over a token costs far less than a step.
      this.stepsLeft -= 1 + ((offset - copy.cursor) >> 8);
      if (this.stepsLeft < 0) return false;
      copy.cursor = offset;
      copy.pending[offset] = 0;
      copy.pendingCount--;
      this.step(copy, copy.body.first + offset);
    }
    return true;
  }

  private step(copy: Copy, at: number): void {
    const { kind } = this.text.tokens[at];
    if (kind === "call") this.call(copy, at);
    else if (kind === "}") this.leave(copy, copy.stateAt(at));
    else advance(this.text, at, copy.stateAt(at), (to, state) => this.reach(copy, to, state, to <= at));
  }

  private reach(copy: Copy, at: number, state: FlowState, widen: boolean): void {
    const old = copy.states[at - copy.body.first];
    const joined = old ? join(old, state, widen) : state;
    if (joined === old) return;
    copy.states[at - copy.body.first] = this.pool.share(joined);
    this.schedule(copy, at);
  }

  private schedule(copy: Copy, at: number): void {
    const offset = at - copy.body.first;
    if (copy.pending[offset]) return;
    copy.pending[offset] = 1;
    copy.cursor = copy.pendingCount++ === 0 ? offset : Math.min(copy.cursor, offset);
    if (this.work.at(-1) !== copy) this.work.push(copy);
  }

  private leave(copy: Copy, state: FlowState): void {
    const exit = copy.exit ? join(copy.exit, state, copy.exitChanges >= EXACT_ROUNDS) : state;
    if (exit === copy.exit) return;
    copy.exit = exit;
    copy.exitChanges++;
    this.stepsLeft -= copy.callers.length;
    for (const [caller, at] of copy.callers) this.schedule(caller, at);
  }

  private call(copy: Copy, at: number): void {
    const state = copy.stateAt(at);
    const { bindings } = state;
    const letter = this.text.tokens[at].value;
    const binding = bindings[letter];
    if (binding === "unbound") return;
    const bodies = binding === "unknown" ? this.text.definitions[letter] : [binding];
    const callee = bodies.length === 1 ? this.copyFor(letter, bodies[0], state, copy.isOpen) : undefined;
    if (!callee) {
      copy.callees.delete(at);
      this.open(letter);
      this.reach(copy, at + 1, { ...this.any, bindings }, false);
      return;
    }
    if (copy.callees.get(at) !== callee) callee.callers.push([copy, at]);
    copy.callees.set(at, callee);
    if (!callee.exit) return;
    const { selected, on, off, top, depth } = callee.exit;
    const register = selected === INHERITED ? state.selected : selected;
    const after = { selected: register, on, off, bindings, top, depth: compose(state.depth, depth) };
    this.reach(copy, at + 1, after, false);
  }

  private copyFor(
    letter: number,
    body: Body,
    { on, off, bindings, selected }: FlowState,
    isOpen: boolean,
  ): Copy | undefined {
    const { calls, usesSelection } = this.dependencies[letter];
    const entry = {
      selected: usesSelection ? selected : INHERITED,
      on,
      off,
      bindings,
      top: undefined,
      depth: AT_ENTRY,
    };
    let key = `${body.first} ${entry.selected} ${on} ${off} ${isOpen}`;
    for (let callee = 0; calls >> callee; callee++) {
      const binding = bindings[callee];
      if (calls & (1 << callee)) key += ` ${typeof binding === "string" ? binding : binding.first}`;
    }
    const size = body.last - body.first + 1;
    if (!this.copies.has(key) && size <= this.tokensLeft) {
      this.tokensLeft -= size;
      this.copies.set(key, this.start(body, entry, isOpen));
    }
    return this.copies.get(key);
  }
}

/** Carries absolute depths down the calls, now that each function's effect on the depth is known. */
function spreadDepths(roots: readonly Copy[]): void {
  const known = new Map<Copy, Depth>();
  const work = new Set(roots);
  for (const caller of work) {
    work.delete(caller);
    for (const [at, callee] of caller.callees) {
      const old = known.get(callee);
      const depth = compose(caller.entryDepth, caller.stateAt(at).depth);
      callee.entryDepth = old ? joinDepths(old, depth, true) : depth;
      known.set(callee, callee.entryDepth);
      if (callee.entryDepth !== old) work.add(callee);
    }
  }
}

/** If the program is `callable`, every function gets a generic instance, for the host. */
export function analyse(text: Text, callable: boolean, mostSteps = stepBudget(text.tokens.length)): Plan {
  const flow = new Flow(text, mostSteps);
  const top = flow.start(text.top, { ...START, on: text.startModes, off: START.off & ~text.startModes }, false);
  flow.settle();
  if (callable) for (const letter of text.definitions.keys()) flow.open(letter);
  if (!flow.settle()) return planWithoutAnalysis(text);
  top.entryDepth = EMPTY;
  spreadDepths([top, ...flow.generic.values()]);
  return { top, generic: flow.generic };
}
