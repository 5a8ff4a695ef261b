// A chain of tests of one value against constants, as `elif` and `switch` make, becomes a jump table or a search.
// The tests exclude one another, so the common cases can go first whatever their order in the source.
import { convert, type Expr, eq, lt, minU, sub } from "../../../wasm/expression.ts";
import { constant, isConstant } from "../../../wasm/node.ts";
import { type IntType, isInteger } from "../../../wasm/operators.ts";
import { discard, jump, relist, splitEdge, terminate } from "../ir/edges.ts";
import { BasicBlock, type Edge, type IrFunction, probabilityOf } from "../ir/ir.ts";
import { isSameExpression } from "../ir/rewrite.ts";

/** A table costs about as much as this many tests, since a processor predicts its jump less well. */
const TESTS_PER_TABLE = 4;

/** So few cases are always tested one by one. */
const MOST_TESTED = 3;

/** A table may have this many entries, or more if enough of them are cases. */
const SMALL_TABLE = 128;
const MOST_ENTRIES_PER_CASE = 8;

interface Test {
  readonly subject: Expr;
  readonly key: bigint;
  readonly hit: Edge;
  readonly miss: Edge;
}

interface Case {
  readonly key: bigint;
  readonly block: BasicBlock;
  /** Its share of the chain's runs. */
  readonly weight: number;
}

function testOf({ terminator, outgoing }: BasicBlock): Test | undefined {
  if (terminator.kind !== "branch") return undefined;
  const { op, args } = terminator.args[0];
  if ((op !== "eq" && op !== "ne") || !isInteger(args[0].type) || !isConstant(args[1])) return undefined;
  const [hit, miss] = op === "eq" ? outgoing : outgoing.toReversed();
  return { subject: args[0], key: args[1].value, hit, miss };
}

function chainFrom(first: Test): Test[] {
  const chain = [first];
  const keys = new Set([first.key]);
  for (;;) {
    const { to } = chain[chain.length - 1].miss;
    const next = to.incoming.length === 1 && to.statements.length + to.phis.length === 0 ? testOf(to) : undefined;
    if (!next || keys.has(next.key) || !isSameExpression(next.subject, first.subject)) return chain;
    keys.add(next.key);
    chain.push(next);
  }
}

const weightOf = (cases: readonly Case[]): number => cases.reduce((sum, { weight }) => sum + weight, 0);

/** A block that can be the target of a switch: it has no phis, and no other way in. */
function landingOf(edge: Edge): BasicBlock {
  return edge.to.incoming.length === 1 && edge.args.length === 0 ? edge.to : splitEdge(edge);
}

class Lowering {
  constructor(
    private readonly subject: Expr,
    private readonly otherwise: BasicBlock,
  ) {}

  /** The cases are sorted by key. `missWeight` is that of the values that match none. */
  lower(block: BasicBlock, cases: readonly Case[], missWeight: number): void {
    if (cases.length === 0) {
      jump(block, this.otherwise);
      return;
    }
    const byWeight = cases.toSorted((a, b) => b.weight - a.weight);
    const total = weightOf(cases) + missWeight;
    const tests = byWeight.reduce((sum, { weight }, at) => sum + weight * (at + 1), missWeight * cases.length);
    const entries = cases[cases.length - 1].key - cases[0].key + 1n;
    const isSkewed = total > 0 && (2 * byWeight[0].weight > total || tests <= TESTS_PER_TABLE * total);
    if (cases.length <= MOST_TESTED || isSkewed) this.peel(block, byWeight[0], cases, missWeight);
    else if (entries <= Math.max(SMALL_TABLE, MOST_ENTRIES_PER_CASE * cases.length)) this.tabulate(block, cases);
    else this.bisect(block, cases, missWeight);
  }

  private keyOf({ key }: Case): Expr {
    return constant(this.subject.type as IntType, key);
  }

  private peel(block: BasicBlock, first: Case, cases: readonly Case[], missWeight: number): void {
    const probability = first.weight / (weightOf(cases) + missWeight) || 0;
    const rest = new BasicBlock(block.frequency * (1 - probability));
    terminate(block, { kind: "branch", args: [eq(this.subject, this.keyOf(first))], probability }, first.block, rest);
    this.lower(
      rest,
      cases.filter((other) => other !== first),
      missWeight,
    );
  }

  private tabulate(block: BasicBlock, cases: readonly Case[]): void {
    const lowest = cases[0].key;
    const table = new Array<number>(Number(cases[cases.length - 1].key - lowest) + 1).fill(cases.length);
    for (const [at, { key }] of cases.entries()) table[Number(key - lowest)] = at;
    const offset = sub(this.subject, this.keyOf(cases[0]));
    const index = offset.type === "i32" ? offset : convert("i32", minU(offset, table.length));
    const miss = new BasicBlock();
    jump(miss, this.otherwise);
    terminate(block, { kind: "switch", args: [index], cases: table }, ...cases.map((each) => each.block), miss);
  }

  private bisect(block: BasicBlock, cases: readonly Case[], missWeight: number): void {
    const middle = cases.length >> 1;
    const [lower, upper] = [new BasicBlock(block.frequency / 2), new BasicBlock(block.frequency / 2)];
    terminate(block, { kind: "branch", args: [lt(this.subject, this.keyOf(cases[middle]))] }, lower, upper);
    this.lower(lower, cases.slice(0, middle), missWeight / 2);
    this.lower(upper, cases.slice(middle), missWeight / 2);
  }
}

function lowerChain(block: BasicBlock, chain: readonly Test[]): void {
  let reaching = 1;
  const cases = chain.map(({ key, hit }, at): Case => {
    const weight = reaching * (probabilityOf(hit) ?? 1 / (chain.length + 1 - at));
    reaching -= weight;
    return { key, block: landingOf(hit), weight };
  });
  const lowering = new Lowering(chain[0].subject, landingOf(chain[chain.length - 1].miss));
  for (const { hit } of chain) discard(hit.from);
  lowering.lower(
    block,
    cases.sort((a, b) => (a.key < b.key ? -1 : 1)),
    reaching,
  );
}

export function lowerSwitches(fn: IrFunction): void {
  let hasChanged = false;
  for (const block of fn.blocks) {
    const first = testOf(block);
    const chain = first ? chainFrom(first) : [];
    if (chain.length <= MOST_TESTED) continue;
    lowerChain(block, chain);
    hasChanged = true;
  }
  if (hasChanged) relist(fn);
}
