// Explains items that code leaves behind by the words that keep an operand. A fix is offered only if the depths of the
// stack then agree, and the code reaches no further down than before.
import { quote } from "../../../../source/diagnostic.ts";
import { type Advice, type Edit, fixOf, insertAfter, insertBefore } from "../../../../source/fix.ts";
import { lazily } from "../../../../source/lazily.ts";
import { type Span, textOf } from "../../../../source/source.ts";
import type { Inference } from "../../../../tools/check/kinds/inference.ts";
import type { Action, Control, Label, Procedure } from "../../../../tools/check/kinds/procedure.ts";
import { discarderOf, discarding, whatItKeeps } from "./kept-operands.ts";
import type { Translation } from "./translation.ts";

/** Each repair takes a pass over the code. */
const MOST_REPAIRS = 24;
const LONGEST_STRETCH = 2000;

/** Edits that each discard one item: right after an action, or on the way that one jumps. */
interface Repair {
  readonly after: readonly Action[];
  readonly onJump?: Action;
  readonly edits: readonly (Edit | undefined)[];
  readonly what: string;
}

type Discards = Pick<Repair, "after" | "onJump">;

interface Depths {
  /** How the stack has grown at the end, if that is the same on all paths. */
  readonly change?: number;
  readonly lowest: number;
}

function isDiscard(action: Action | undefined): boolean {
  return action?.type === "apply" && /^(?:drop|nip)/.test(action.operation.name);
}

/** Actions that follow one another. Jumps out of it are not followed, and a jump back to its start is its end. */
class Stretch {
  private readonly actions: readonly Action[];
  /** Whether a call of the word itself hides the depths, so that only the whole word can tell them. */
  readonly recurses: boolean;

  constructor(
    private readonly inference: Inference,
    private readonly procedure: Procedure,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.actions = to - from > LONGEST_STRETCH ? [] : procedure.actions.slice(from, to + 1);
    this.recurses = this.actions.some((action) => this.isRecursion(action));
  }

  /** `isRight` judges the change in depth after a repair. */
  advise(isRight: (change: number, before: Depths) => boolean, last?: Control): Advice | undefined {
    const { kept } = this.inference;
    const keepers = this.actions.filter(
      (action) => kept.has(action) && !isDiscard(this.procedure.actions[action.at + 1]),
    );
    const unused = keepers.filter((keeper) => !kept.get(keeper)?.kept.taker);
    const before = this.depths({ after: [] });
    const works = (repair: Repair): boolean => {
      const now = this.depths(repair);
      return (
        before !== undefined && now?.change !== undefined && now.lowest >= before.lowest && isRight(now.change, before)
      );
    };
    const only = (repairs: Repair[]): Repair | undefined => {
      const working = repairs.length > MOST_REPAIRS ? [] : repairs.filter(works);
      return working.length === 1 ? working[0] : undefined;
    };
    const named = keepers.filter((keeper) => {
      const { operand, kept: copy } = kept.get(keeper) ?? {};
      return operand?.source?.type === "get" && !isDiscard(copy?.taker);
    });
    // Many wrong repairs even out a recursion, but an operand that has a name can always be had again.
    const repair =
      this.recurses && before?.change === undefined
        ? only(named.length > 0 ? [this.discardingAll(named)] : [])
        : (only(unused.length > 0 ? [this.discardingAll(unused)] : []) ??
          only(last ? this.dropsBefore(last) : []) ??
          only(this.actions.flatMap((action) => this.dropsInBranches(action))) ??
          only(keepers.map((keeper) => this.discardingAll([keeper]))));
    const blamed = (repair?.after.find((action) => kept.has(action)) ?? unused[0] ?? (repair ? keepers : named)[0]) as
      | Action
      | undefined;
    const keeper = blamed && kept.get(blamed)?.kept.keeper;
    if (!keeper) return undefined;
    const edits = repair?.edits ?? [undefined];
    const isSure = edits.every((edit): edit is Edit => edit?.span.source === this.actions[0].span.source);
    return {
      hint: `${whatItKeeps(keeper)}; ${repair?.what ?? "`drop` that once it is no longer needed"}`,
      fix: repair && isSure ? fixOf(repair.what[0].toUpperCase() + repair.what.slice(1), ...edits) : undefined,
    };
  }

  private discardingAll(keepers: readonly Action[]): Repair {
    const [first] = keepers;
    const discarder = discarderOf(this.inference.kept.get(first)?.kept.keeper as Action);
    const more = keepers.length > 1 ? ", and likewise in the other places" : "";
    return {
      after: keepers,
      edits: keepers.map(discarding),
      what: `write ${quote(`${textOf(first.span)} ${discarder}`)}${more}`,
    };
  }

  private dropsBefore(jumpBack: Control): Repair[] {
    const round = this.inference.unevenRounds.get(jumpBack);
    if (!round?.after.peek(0)?.keeper) return [];
    const edit = textOf(jumpBack.span) === "loop" ? insertBefore(jumpBack.span, "drop ") : undefined;
    return [{ after: [], onJump: jumpBack, edits: [edit], what: "put `drop` before `loop`" }];
  }

  /** One of the two ways may lack the `drop` of the operand that was tested. */
  private dropsInBranches(branch: Action): Repair[] {
    if (branch.type !== "branch" || !this.inference.keptAtBranch.has(branch) || textOf(branch.span) !== "then")
      return [];
    const repairs: Repair[] = [
      { after: [branch], edits: [insertAfter(branch.span, " drop")], what: "put `drop` after `then`" },
    ];
    const { actions } = this.procedure;
    const otherwise = actions[branch.label.at] as Control;
    const word = textOf(otherwise.span);
    if (word === "else") {
      repairs.push({
        after: [],
        onJump: branch,
        edits: [insertAfter(otherwise.span, " drop")],
        what: "put `drop` after `else`",
      });
    } else if (word === "end") {
      repairs.push({
        after: [],
        onJump: branch,
        edits: [insertBefore(otherwise.span, "else drop ")],
        what: "put `else drop` before `end`",
      });
    }
    return repairs;
  }

  private isRecursion(action: Action): boolean {
    return action.type === "call" && action.callee === this.procedure && !this.effectOf(action);
  }

  /** None if a call's effect is not known. A recursive call changes the depth as the paths without one do. */
  private depths(repair: Discards): Depths | undefined {
    if (!this.recurses) return this.follow(repair);
    const isWhole = this.actions.length === this.procedure.actions.length;
    const change = isWhole ? this.follow(repair)?.change : undefined;
    return change === undefined ? undefined : this.follow(repair, change);
  }

  /** A path ends at a recursive call, unless the change that it makes is given. */
  private follow({ after, onJump }: Discards, ofRecursion?: number): Depths | undefined {
    const heights = new Map<Label | "end", number>();
    let height: number | undefined = 0;
    let lowest = 0;
    let isEven = true;
    const arrive = (label: Label | "end", arriving: number): void => {
      isEven &&= (heights.get(label) ?? arriving) === arriving;
      lowest = Math.min(lowest, arriving);
      heights.set(label, arriving);
    };
    for (const action of this.actions) {
      const { type } = action;
      if (type === "label") {
        if (height !== undefined) arrive(action.label, height);
        height = heights.get(action.label);
        continue;
      }
      if (height === undefined) continue;
      if (this.isRecursion(action)) {
        height = ofRecursion === undefined ? undefined : height + ofRecursion;
        continue;
      }
      const effect = this.effectOf(action);
      if (!effect) return undefined;
      lowest = Math.min(lowest, height - effect[0]);
      height += effect[1] - effect[0];
      if (type === "jump" || type === "branch") {
        const { label } = action;
        const arriving = height - Number(action === onJump);
        if (label.at === this.from && label.at < action.at) arrive("end", arriving);
        else if (label.at >= this.from && label.at <= this.to) arrive(label, arriving);
      } else if (type === "return" && !this.isLoop) arrive("end", height);
      if (after.includes(action)) lowest = Math.min(lowest, --height);
      if (type === "jump" || type === "return" || type === "stop") height = undefined;
    }
    if (height !== undefined) arrive("end", height);
    return { change: isEven ? heights.get("end") : undefined, lowest };
  }

  private get isLoop(): boolean {
    return this.actions[0]?.type === "label";
  }

  private effectOf(action: Action): [inputs: number, outputs: number] | undefined {
    const { type } = action;
    if (type === "apply") return [action.operation.inputs, action.operation.outputs.length];
    if (type !== "call") return [Number(type === "set" || type === "branch"), Number(type === "get")];
    const { inputs, outputs } = (action.callee && this.inference.summaries.get(action.callee)) ?? {};
    return inputs === undefined || !outputs ? undefined : [inputs, outputs.length];
  }
}

/** From the comparison before a branch, to where all its ways have met again. */
function stretchOfBranch({ actions }: Procedure, at: number, { kept }: Inference): [from: number, to: number] {
  const from = [at - 1, at - 2].find((before) => kept.has(actions[before])) ?? at;
  let to = at;
  for (let next = at; next <= to && next - at <= LONGEST_STRETCH; next++) {
    const action = actions[next];
    if (action.type === "return") to = actions.length - 1;
    else if ((action.type === "branch" || action.type === "jump") && !action.label.endsLoop)
      to = Math.max(to, action.label.at);
  }
  return [from, to];
}

/** Gives the advice for a definition, a branch, a loop, a tail call or a list word that leaves so many items too many. */
export function surplusAdviser(
  { procedures, blocksRun }: Translation,
  inference: Inference,
): (span: Span, count: number) => Advice | undefined {
  const places = lazily(() => {
    const found = new Map<Span, [Procedure, Action?]>();
    for (const procedure of procedures.values()) {
      for (const action of procedure.actions)
        if (action.type !== "label" && action.type !== "return") found.set(action.span, [procedure, action]);
    }
    for (const [span, block] of blocksRun) found.set(span, [block]);
    for (const procedure of procedures.values()) found.set(procedure.span, [procedure]);
    return found;
  });
  return (span, count) => {
    const [procedure, found] = places().get(span) ?? [];
    if (!procedure) return undefined;
    // The compiler makes one instruction of `not then`.
    const action = found?.type === "apply" ? procedure.actions[found.at + 1] : found;
    const whole = new Stretch(inference, procedure, 0, procedure.actions.length - 1);
    const wasUneven = (_: number, before: Depths): boolean => before.change === undefined;
    if (action?.type === "call" && whole.recurses) return whole.advise(wasUneven);
    if (action?.type === "branch") {
      const stretch = new Stretch(inference, procedure, ...stretchOfBranch(procedure, action.at, inference));
      const ofWhole = stretch.recurses ? whole.advise(wasUneven) : undefined;
      return ofWhole?.fix ? ofWhole : stretch.advise(wasUneven);
    }
    if (action?.type === "jump") {
      return new Stretch(inference, procedure, action.label.at, action.at).advise((change) => change === 0, action);
    }
    return whole.advise((change, before) => change + count === before.change);
  };
}
