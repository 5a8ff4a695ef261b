import { type BasicBlock, type Edge, type IrFunction, isRareEdge } from "../../ir/ir.ts";
import { innermostLoops, nestOf } from "../../ir/loops.ts";

/** Another version of a loop takes time to compile, so the loop must have at least this frequency. */
export const LEAST_FREQUENCY = 5e-4;

/** A loop, as it runs while no rare branch is taken. */
export class HotPath {
  readonly blocks: ReadonlySet<BasicBlock>;

  constructor(
    readonly header: BasicBlock,
    readonly members: ReadonlySet<BasicBlock>,
    /** The probability under which an edge counts as rare, if not the usual one. */
    private readonly threshold?: number,
  ) {
    const blocks = new Set([header]);
    for (const block of blocks) for (const { to } of this.outgoing(block)) blocks.add(to);
    this.blocks = blocks;
  }

  isRare(edge: Edge): boolean {
    return isRareEdge(edge, this.threshold);
  }

  outgoing(block: BasicBlock): Edge[] {
    return block.outgoing.filter((edge) => this.members.has(edge.to) && !this.isRare(edge));
  }

  incoming(block: BasicBlock): Edge[] {
    return block.incoming.filter((edge) => this.blocks.has(edge.from) && !this.isRare(edge));
  }

  /** Those that leave the hot path but stay in the loop. */
  rareEdges(): Edge[] {
    return [...this.blocks].flatMap(({ outgoing }) =>
      outgoing.filter((edge) => this.isRare(edge) && this.members.has(edge.to)),
    );
  }

  /** The blocks that every round starts with, in order. */
  opening(): BasicBlock[] {
    return this.chain((block) => this.outgoing(block).map(({ to }) => to));
  }

  /** The blocks that every whole round ends with. */
  closing(): BasicBlock[] {
    return this.chain((block) => this.incoming(block).map(({ from }) => from)).slice(1);
  }

  private chain(neighbours: (block: BasicBlock) => BasicBlock[]): BasicBlock[] {
    const chain = [this.header];
    for (let next = neighbours(this.header); next.length === 1 && next[0] !== this.header; next = neighbours(next[0])) {
      chain.push(next[0]);
    }
    return chain;
  }
}

/** An innermost loop with one way in and no rare way round, which is what versioning leaves. */
export interface SimpleLoop {
  readonly path: HotPath;
  readonly entrance: Edge;
}

/** In blocks. Little is to be gained in a longer loop. */
const LONGEST_SIMPLE = 64;

export function simpleLoops(fn: IrFunction): SimpleLoop[] {
  return innermostLoops(nestOf(fn)).flatMap(({ entries, body }) => {
    if (entries.length > 1 || body.length > LONGEST_SIMPLE) return [];
    const path = new HotPath(entries[0], new Set(body as BasicBlock[]));
    const entrances = path.header.incoming.filter(({ from }) => !path.members.has(from));
    return entrances.length === 1 && path.rareEdges().length === 0 ? [{ path, entrance: entrances[0] }] : [];
  });
}
