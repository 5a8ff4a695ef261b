// The bounds checks of a record's fields become one, before the first. If that fails, one of them is sure to, so a cold
// copy of the statements runs with them all, and faults at the right place.
import { add, type Expr, geU, ltU, select, sub } from "../../../wasm/expression.ts";
import { constant } from "../../../wasm/node.ts";
import type { IntType } from "../../../wasm/operators.ts";
import { areNeighbours, type BoundsCheck, boundsCheckOf } from "../ir/addresses.ts";
import { relist, splitBlock, terminate } from "../ir/edges.ts";
import { BasicBlock, type IrFunction, type Statement } from "../ir/ir.ts";

/** The copy takes time to compile. So the checks saved, times the block's frequency, must come to this. */
const LEAST_GAIN = 4e-3;

/** In statements. */
const LONGEST_COPY = 80;

interface Group {
  readonly checks: BoundsCheck[];
  readonly guards: Statement[];
}

function mentions(expr: Expr, values: ReadonlySet<Expr>): boolean {
  return values.has(expr) || expr.args.some((arg) => mentions(arg, values));
}

/** The groups of checks, from that statement on, that could all be made before it. */
function groupsFrom(statements: readonly Statement[], first: number): Group[] {
  const groups: Group[] = [];
  const assigned = new Set<Expr>();
  for (const statement of statements.slice(first, first + LONGEST_COPY)) {
    if (statement.kind === "call") break;
    const check = boundsCheckOf(statement);
    for (const result of statement.results) assigned.add(result);
    if (!check?.base || mentions(statement.args[0], assigned)) continue;
    const group = groups.find(({ checks }) => checks.every((other) => areNeighbours(check, other)));
    group?.checks.push(check);
    group?.guards.push(statement);
    if (!group) groups.push({ checks: [check], guards: [statement] });
  }
  return groups.filter(({ checks }) => checks.length > 1);
}

/** Whether any of the checks fails. */
function anyFails({ checks }: Group): Expr {
  const { base, size } = checks[0] as Required<BoundsCheck>;
  const displacements = checks.map(({ displacement }) => displacement);
  const lowest = Math.min(...displacements);
  const span = Math.max(...displacements) - lowest;
  const first = add(base, constant(base.type as IntType, lowest));
  const room = sub(size, span);
  // Under a tiny limit of memory, the size can be less than the span.
  return geU(first, select(ltU(size, span), 0, room));
}

/** Gives the block that goes on after the merged checks, if it has made one. */
function mergeFirst(block: BasicBlock): BasicBlock | undefined {
  const { statements, frequency } = block;
  for (let first = 0; first < statements.length; first++) {
    const groups = boundsCheckOf(statements[first]) ? groupsFrom(statements, first) : [];
    if (groups[0]?.guards[0] !== statements[first]) continue;
    const guards = new Set(groups.flatMap((group) => group.guards));
    if ((guards.size - groups.length) * frequency < LEAST_GAIN) continue;
    const rest = splitBlock(block, first);
    const slow = new BasicBlock();
    slow.statements = rest.statements
      .slice(0, rest.statements.findLastIndex((each) => guards.has(each)) + 1)
      .map((each) => ({ ...each }));
    rest.statements = rest.statements.filter((each) => !guards.has(each));
    let test = block;
    for (const [at, group] of groups.entries()) {
      const next = at === groups.length - 1 ? rest : new BasicBlock(frequency);
      terminate(test, { kind: "branch", args: [anyFails(group)], probability: 0 }, slow, next);
      test = next;
    }
    return rest;
  }
  return undefined;
}

export function mergeChecks(fn: IrFunction): void {
  let hasChanged = false;
  for (const block of fn.blocks) {
    if (block.frequency * block.statements.length < LEAST_GAIN) continue;
    for (let rest = mergeFirst(block); rest; rest = mergeFirst(rest)) hasChanged = true;
  }
  if (hasChanged) relist(fn);
}
