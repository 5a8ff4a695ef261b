// An address that moves by the same amount in each round gets a variable of its own, if that saves work.
import { add, type Expr } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { type IrFunction, Value } from "../ir/ir.ts";
import { isSameExpression, substitute } from "../ir/rewrite.ts";
import { type SimpleLoop, simpleLoops } from "./loops/hot-path.ts";
import { Induction, isInvariant } from "./loops/induction.ts";

/** Each takes a register. */
const MOST_POINTERS = 4;

/** A processor adds two registers and a constant in one step, and can scale one of them by these. */
const FREE_FACTORS = [1n, 2n, 4n, 8n];

/** About how many instructions compute it in each round. */
function costOf(expr: Expr, induction: Induction): number {
  if (expr.depth === 0 || isInvariant(induction.progressionOf(expr))) return 0;
  const { op, args } = expr;
  const last = args[args.length - 1];
  const isFree = isConstant(last) && (op !== "mul" || FREE_FACTORS.includes(last.value));
  const own = isFree ? 0 : op === "add" || op === "wrap" ? 1 : 2;
  return args.reduce((sum, arg) => sum + costOf(arg, induction), own);
}

function stepAddresses({ path, entrance }: SimpleLoop): void {
  const { header } = path;
  const statements = [...path.blocks].flatMap((block) => block.statements);
  // A check needs the address as it was, so the loop would compute both.
  if (statements.some(({ kind }) => kind === "guard") || !statements.some((each) => "offset" in each)) return;
  const induction = new Induction(path);
  const pointers: { start: Expr; stride: Expr; value: Value }[] = [];
  for (const statement of statements) {
    const progression = "offset" in statement ? induction.progressionOf(statement.args[0]) : undefined;
    if (!progression || costOf(progression.start, induction) < 2) continue;
    let pointer = pointers.find(({ start }) => isSameExpression(start, progression.start));
    if (!pointer && pointers.length < MOST_POINTERS) {
      pointer = { ...progression, value: new Value("i32") };
      pointers.push(pointer);
    }
    if (pointer) statement.args = [pointer.value, ...statement.args.slice(1)];
  }
  // The header's phis have their first values only once the edge into the loop has been taken.
  const onEntry = (leaf: Expr): Expr => entrance.args[header.phis.indexOf(leaf as Value)] ?? leaf;
  const starts = pointers.map(({ start }) => substitute(start, onEntry));
  header.phis = [...header.phis, ...pointers.map(({ value }) => value)];
  for (const edge of header.incoming) {
    const next = edge === entrance ? starts : pointers.map(({ stride, value }) => add(value, stride));
    edge.args = [...edge.args, ...next];
  }
}

export function reduceStrength(fn: IrFunction): void {
  simpleLoops(fn).forEach(stepAddresses);
}
