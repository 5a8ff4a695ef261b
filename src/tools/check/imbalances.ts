// Where paths meet at different depths, the explorer leaves an anchor. This tells which paths those are.
import type { Block } from "../../analysis/graph.ts";
import type { State } from "../../analysis/state.ts";
import type { Instruction } from "../../bytecode/program.ts";
import { heightAfter, lowestIn, sourcesOf, stateOf } from "./heights.ts";

/** These bound the work for one join. A longer path is not reported. */
const MOST_ARMS = 6;
const LONGEST_PATH = 2000;

/** One way from a fork to a join, or once round a loop. */
export interface Arm {
  readonly blocks: readonly Block[];
  readonly inputs: number;
  readonly change: number;
  /** The number that it leaves on top, if that is known. */
  readonly top?: bigint;
}

export interface Branching {
  readonly kind: "branches";
  readonly join: Block;
  readonly fork: Block;
  readonly arms: readonly Arm[];
}

export interface Looping {
  readonly kind: "loop";
  readonly join: Block;
  /** The round that leaves the most. */
  readonly round: Arm;
  readonly mayShrink: boolean;
}

export type Imbalance = Branching | Looping;

interface Arrival {
  readonly from: Block;
  readonly height: number;
}

/** A path from the anchor to the block, through the first predecessor of each block. */
function pathTo(last: Block): Block[] {
  const path = [last];
  const { anchor } = stateOf(last);
  for (let block: Block | undefined = last; block && block !== anchor && path.length < LONGEST_PATH; ) {
    block = sourcesOf(block)[0];
    if (block) path.push(block);
  }
  return path.reverse();
}

function armOf(code: readonly Instruction[], blocks: readonly Block[], base: number, { from, height }: Arrival): Arm {
  const lowest = blocks.reduce((least, block) => Math.min(least, lowestIn(code, block)), Math.min(base, height));
  const top = from.exit.kind === "call" ? undefined : from.finalState?.items.get(height - 1)?.value;
  return { blocks, inputs: base - lowest, change: height - base, top: top === undefined ? undefined : BigInt(top) };
}

function branching(code: readonly Instruction[], join: Block, arrivals: readonly Arrival[]): Branching | undefined {
  const odd = arrivals.find(({ height }) => height !== arrivals[0].height);
  if (!odd) return undefined;
  const shown = arrivals.length <= MOST_ARMS ? arrivals : [arrivals[arrivals.indexOf(odd) - 1], odd];
  const paths = shown.map(({ from }) => pathTo(from));
  const sets = paths.map((path) => new Set(path));
  const fork = paths[0].findLast((block) => sets.every((set) => set.has(block)));
  if (fork?.exit.kind !== "branch" || sets.some((set) => set.has(join))) return undefined;
  const base = (fork.finalState as State).height;
  const arms = paths.map((path, at) => armOf(code, path.slice(path.indexOf(fork) + 1), base, shown[at]));
  return { kind: "branches", join, fork, arms };
}

export function imbalanceAt(code: readonly Instruction[], join: Block): Imbalance | undefined {
  const byAnchor = new Map<Block, Arrival[]>();
  for (const from of sourcesOf(join)) {
    const height = heightAfter(code, from);
    const { anchor } = stateOf(from);
    if (height === undefined) continue;
    if (!byAnchor.has(anchor)) byAnchor.set(anchor, []);
    byAnchor.get(anchor)?.push({ from, height });
  }
  const rounds = byAnchor.get(join)?.sort((a, b) => b.height - a.height) ?? [];
  if (rounds.some(({ height }) => height !== 0)) {
    const round = armOf(code, pathTo(rounds[0].from), 0, rounds[0]);
    return { kind: "loop", join, round, mayShrink: rounds.some(({ height }) => height < 0) };
  }
  for (const arrivals of byAnchor.values()) {
    const found = branching(code, join, arrivals);
    if (found) return found;
  }
  return undefined;
}
