// Only the top level knows how deep the stack is, so every underflow is found there: at an instruction or at a call.
import { type Block, successorsOf, type Unit } from "../../analysis/graph.ts";
import { reversePostorder } from "../../analysis/ordering.ts";
import { spellOut } from "../../machine/report.ts";
import { STACK_UNDERFLOW } from "../../runtime/faulting.ts";
import { pace } from "../../source/deadline.ts";
import { type Note, quote } from "../../source/diagnostic.ts";
import { lineAround, type Span, textOf } from "../../source/source.ts";
import { calleeOf, type Exploration } from "./exploration.ts";
import { type Finding, finding, MOST_MISTAKES } from "./finding.ts";
import { eachNeed, heightAfter, sourcesOf, stateOf } from "./heights.ts";
import { imbalanceAt } from "./imbalances.ts";
import type { Reading } from "./reading.ts";

/** How many of the caller's items are needed on every path, and an instruction that needs the last of them. */
interface Need {
  readonly count: number;
  readonly span?: Span;
}

interface Demand extends Need {
  /** Whether it may end the program, so that the code after a call of it is not certain to run. */
  readonly mayStop: boolean;
}

const NOTHING: Need = { count: 0 };

function greater(a: Need, b: Need): Need {
  return b.count > a.count ? b : a;
}

/** How many items each of these units and their callees takes on every path. An effect has the most on any path. */
function findDemands(exploration: Exploration, callees: readonly Unit[]): Map<Unit, Demand> {
  const { code } = exploration;
  const demands = new Map<Unit, Demand>();
  const calleesOf = (unit: Unit): Unit[] => exploration.blocksOf(unit).flatMap((block) => calleeOf(block) ?? []);
  for (const unit of reversePostorder(callees, calleesOf).reverse()) {
    const needs = new Map<Block, Need>();
    let mayStop = false;
    for (const block of exploration.blocksOf(unit).toReversed()) {
      pace();
      const callee = calleeOf(block);
      const demand = callee && (demands.get(callee) ?? { count: 0, mayStop: callee !== unit });
      const stops = block.exit.kind === "stop" || demand?.mayStop === true;
      mayStop ||= stops;
      const { anchor, height } = stateOf(block);
      if (anchor !== unit.entry) continue;
      let need = demand ? greater(NOTHING, { count: demand.count - height, span: demand.span }) : NOTHING;
      eachNeed(code, block, (pc, needed, before) => {
        if (needed - before > need.count) need = { count: needed - before, span: code[pc].span };
      });
      const later = stops ? [] : successorsOf(block).map((next) => needs.get(next) ?? NOTHING);
      needs.set(block, greater(need, later.sort((a, b) => a.count - b.count)[0] ?? NOTHING));
    }
    const { count, span } = needs.get(unit.entry) as Need;
    demands.set(unit, { count, span: unit.routine.kind === "builtin" ? undefined : span, mayStop });
  }
  return demands;
}

/** A fault in an inlined word is reported at the top level's call of it. */
function placeOf(exploration: Exploration, { frame }: Block, pc: number, inner?: Span): [Span, Note[]] {
  const { span } = exploration.code[frame.path[0] ?? pc];
  const last = inner ?? (frame.routine.kind === "builtin" ? span : exploration.code[pc].span);
  const isElsewhere = last.start !== span.start || last.source !== span.source;
  return [span, isElsewhere ? [{ message: `the stack runs out at ${quote(textOf(last))}`, span: last }] : []];
}

/** The depth of the stack before a block. In a loop whose rounds all shrink it, that of the first round is the greatest. */
function knownDepths(exploration: Exploration, top: Unit): Map<Block, number> {
  const { code } = exploration;
  const depths = new Map<Block, number>();
  for (const block of exploration.blocksOf(top)) {
    pace();
    const { anchor, height } = stateOf(block);
    if (anchor === top.entry) depths.set(block, height);
    if (anchor !== block || block === top.entry) continue;
    const sources = sourcesOf(block);
    const [entry, ...others] = sources.filter((source) => stateOf(source).anchor !== block);
    if (!entry || others.length > 0 || stateOf(entry).anchor !== top.entry) continue;
    const start = heightAfter(code, entry);
    if (start === undefined || sources.some((source) => heightAfter(code, source) === undefined)) continue;
    const loop = imbalanceAt(code, block);
    if (loop?.kind !== "loop" || loop.round.change > 0) continue;
    for (const each of loop.round.blocks) depths.set(each, start + stateOf(each).height);
  }
  return depths;
}

export function findUnderflows(exploration: Exploration, top: Unit, reading: Reading): Finding[] {
  const depths = knownDepths(exploration, top);
  const mayLack = ([block, depth]: [Block, number]): Unit[] => {
    const callee = calleeOf(block);
    return callee && (callee.effect === "dynamic" || callee.effect.inputs > depth) ? [callee] : [];
  };
  const demands = findDemands(exploration, [...depths].flatMap(mayLack));
  const findings: Finding[] = [];
  /** After an underflow the missing items count as there, so that each further finding is a mistake of its own. */
  const lent = new Map<Block, number>();
  let reported: Span | undefined;
  for (const [block, depth] of depths) {
    pace();
    const underAnchor = depth - stateOf(block).height;
    let loan =
      findings.length > 0 ? sourcesOf(block).reduce((most, each) => Math.max(most, lent.get(each) ?? 0), 0) : 0;
    const check = (pc: number, needed: number, before: number, inner?: Span): void => {
      const held = Math.max(before + loan, 0);
      if (needed <= held) return;
      loan = needed - before;
      const [span, notes] = placeOf(exploration, block, pc, inner);
      if (reported?.source === span.source && reported.start <= span.start && span.start < reported.end) return;
      reported = lineAround(span.source, span.start);
      const { message } = spellOut(STACK_UNDERFLOW, exploration.code[pc].span, [BigInt(needed), BigInt(held)]);
      const underflow = finding("stack-underflow", { message, span, notes });
      findings.push({
        ...underflow,
        ...(findings.length < MOST_MISTAKES && reading.adviseOnUnderflow?.(underflow, needed - held)),
      });
    };
    eachNeed(exploration.code, block, (pc, needed, before) => check(pc, needed, underAnchor + before));
    const callee = calleeOf(block);
    const demand = callee && demands.get(callee);
    if (demand) check(block.start - 1, demand.count, depth, demand.span);
    if (loan > 0) lent.set(block, loan);
  }
  return findings;
}
