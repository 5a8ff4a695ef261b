// Finds whether a loop can do several rounds at once, and what one such step is.
import type { Layout } from "../../../../runtime/layout.ts";
import { add, convert, type Expr, eq, ge, gtU, min, mul, or, sub, typed } from "../../../../wasm/expression.ts";
import { isConstant } from "../../../../wasm/node.ts";
import { isInteger, widthOf } from "../../../../wasm/operators.ts";
import { apply } from "../../../../wasm/simplify.ts";
import { VECTOR_BYTES } from "../../../../wasm/vectors.ts";
import { haveSameBase, splitAddress } from "../../ir/addresses.ts";
import { type BasicBlock, type Edge, probabilityOf, type Statement, sizeOf, Value } from "../../ir/ir.ts";
import type { HotPath } from "./hot-path.ts";
import { Lanes, requireVectorisable, vector } from "./lanes.ts";
import { Ranges } from "./ranges.ts";

/** A loop that ends sooner than this would spend more on getting ready than it saves. */
const LEAST_ROUNDS = 12;

/** In blocks and statements. */
const LONGEST_LOOP = 80;

/** Each pair of them may need a test for overlap. */
const MOST_ACCESSES = 12;

/** For each operator that can gather values in any order: the one that joins partial results, and the value to start at. */
const REDUCTIONS: Partial<Record<string, readonly [join: "add" | "and" | "or" | "xor", identity: number]>> = {
  add: ["add", 0],
  sub: ["add", 0],
  and: ["and", -1],
  or: ["or", 0],
  xor: ["xor", 0],
};

type MemoryAccess = Extract<Statement, { kind: "load" | "store" }>;

export class VectorPlan {
  /** The vector loop may run only if all of these hold. */
  readonly premises: Expr[] = [];
  /** An i64: so many rounds are sure to be whole, and to have another whole one after them. */
  readonly rounds: Expr;
  /** The bytes that each address moves by in a round. */
  readonly stride: number;
  /** How far the addresses have moved at the start of a step. */
  readonly distance = new Value("i32");
  readonly lanes: Lanes;
  readonly step: Statement[] = [];
  /** These run after the last step. */
  readonly ending: Statement[] = [];
  /** Gives each of the header's phis its value after that many rounds. */
  readonly results: ((rounds: Expr) => Expr)[];
  private readonly ranges: Ranges;
  private readonly definitions = new Map<Expr, Expr>();
  private readonly accesses: MemoryAccess[] = [];

  /** Throws `NotVectorisable`. */
  constructor(
    private readonly path: HotPath,
    private readonly layout: Layout,
  ) {
    const blocks = path.opening();
    requireVectorisable(sizeOf(blocks) <= LONGEST_LOOP && blocks.every((block) => path.outgoing(block).length === 1));
    for (const block of blocks) this.read(block);
    requireVectorisable(this.accesses.length > 0 && this.accesses.length <= MOST_ACCESSES);
    this.ranges = new Ranges(path);
    this.rounds = this.countRounds(blocks);
    const [{ access }] = this.accesses;
    const stride = this.ranges.induction.progressionOf(this.accesses[0].args[0])?.stride;
    this.stride = stride && isConstant(stride) ? Number(stride.value) : 0;
    this.lanes = new Lanes(this.ranges.induction, this.definitions, access, this.stride < 0, layout.scratch);
    requireVectorisable(this.accesses.every((each) => widthOf(each.access) === Math.abs(this.stride)));
    this.premises.push(ge(this.rounds, this.lanes.count));
    const starts = this.accesses.map((each) => this.widen(each));
    this.testOverlaps(starts);
    const [back] = path.incoming(path.header);
    this.results = path.header.phis.map((phi, at) => this.resultOf(phi, back.args[at]));
  }

  private read(block: BasicBlock): void {
    const { variables, output, user } = this.layout;
    const [{ args }] = this.path.incoming(block) as [Edge];
    if (block !== this.path.header) for (const [at, phi] of block.phis.entries()) this.definitions.set(phi, args[at]);
    for (const statement of block.statements) {
      if (statement.kind === "let") {
        this.definitions.set(statement.results[0], statement.args[0]);
        continue;
      }
      requireVectorisable("offset" in statement);
      const { kind, offset } = statement;
      // The whole round that follows the last step sets each variable again.
      if (kind === "store" && offset >= variables && offset < output && isConstant(statement.args[0])) continue;
      requireVectorisable(offset >= user);
      this.accesses.push(statement);
    }
  }

  private countRounds(blocks: readonly BasicBlock[]): Expr {
    const limits: Expr[] = [];
    for (const block of blocks.filter(({ outgoing }) => outgoing.length > 1)) {
      const bound = this.ranges.boundFrom(block);
      const [staying] = this.path.outgoing(block);
      requireVectorisable(bound && (probabilityOf(staying) ?? 1) >= 1 - 1 / LEAST_ROUNDS);
      this.premises.push(...bound.premises);
      limits.push(bound.lastPassed);
    }
    requireVectorisable(limits.length > 0);
    return limits.reduce((a, b) => min(a, b));
  }

  /** Adds the access to the step. Gives its place in the whole memory in the first round. */
  private widen({ kind, offset, args, results }: MemoryAccess): Expr {
    const progression = this.ranges.induction.progressionOf(args[0]);
    requireVectorisable(progression && isConstant(progression.stride, BigInt(this.stride)));
    const lowest = new Value("i32");
    const first = add(progression.start, this.stride < 0 ? -this.stride - VECTOR_BYTES : 0);
    this.lanes.setUp.push({ kind: "let", args: [first], results: [lowest] });
    const address = add(lowest, this.distance);
    if (kind === "store") {
      this.step.push({ kind, access: "v128", offset, args: [address, this.lanes.of(args[1])], results: [] });
    } else {
      const loaded = new Value("v128");
      this.lanes.define(results[0], loaded);
      this.step.push({ kind, access: "v128", offset, args: [address], results: [loaded] });
    }
    return add(progression.start, offset);
  }

  /** Within a step, a store may share its bytes only with the accesses of its own round. */
  private testOverlaps(starts: readonly Expr[]): void {
    for (const [at, { kind }] of this.accesses.entries()) {
      for (let other = 0; other < at; other++) {
        if (kind !== "store" && this.accesses[other].kind !== "store") continue;
        const apart = differenceOf(starts[at], starts[other]);
        this.premises.push(or(eq(apart, 0), gtU(add(apart, VECTOR_BYTES - 1), 2 * (VECTOR_BYTES - 1))));
      }
    }
  }

  private resultOf(phi: Value, next: Expr): (rounds: Expr) => Expr {
    const stride = this.ranges.induction.progressionOf(phi)?.stride;
    if (stride && isConstant(stride, 0n)) return () => phi;
    requireVectorisable(isInteger(phi.type));
    const { type } = phi;
    if (stride) return (rounds) => add(phi, mul(convert(type, rounds), stride));
    const { lanes } = this;
    const reduction = REDUCTIONS[this.definitionOf(next).op];
    requireVectorisable(reduction && lanes.integer === type);
    const [join, identity] = reduction;
    const partial = new Value("v128");
    const gathered = this.gather(next, phi, partial, join);
    lanes.carried.push({ phi: partial, first: lanes.splat(typed(identity, type)), next: gathered });
    const total = lanes.unpack(partial, this.ending).reduce<Expr>((sum, part) => apply(join, type, [sum, part]), phi);
    return () => total;
  }

  /** The expression on vectors, if it only joins other values to the phi. */
  private gather(start: Expr, phi: Value, partial: Value, join: string): Expr {
    const expr = this.definitionOf(start);
    if (expr === phi) return partial;
    const { op, args } = expr;
    requireVectorisable(REDUCTIONS[op]?.[0] === join);
    const [own, other] = op !== "sub" && this.mentions(args[1], phi) ? args.toReversed() : args;
    return vector(this.lanes.integer, op, this.gather(own, phi, partial, join), this.lanes.of(other));
  }

  private definitionOf(expr: Expr): Expr {
    const definition = this.definitions.get(expr);
    return definition ? this.definitionOf(definition) : expr;
  }

  private mentions(start: Expr, phi: Value): boolean {
    const reached = new Set([start]);
    for (const expr of reached) for (const arg of this.definitionOf(expr).args) reached.add(arg);
    return [...reached].some((expr) => this.definitionOf(expr) === phi);
  }
}

/** A constant, where the two differ only by one. */
function differenceOf(a: Expr, b: Expr): Expr {
  const [first, second] = [splitAddress(a), splitAddress(b)];
  return haveSameBase(first, second) ? typed((first.displacement - second.displacement) | 0) : sub(a, b);
}
