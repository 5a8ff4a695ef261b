// A counted loop with no branch or check in it, whose accesses move along side by side, gets a loop on vectors in front
// of it. That does most of the rounds, several in each step, and the loop itself does the last few.
import type { Layout } from "../../../runtime/layout.ts";
import { add, and, convert, mul, ne, typed } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { connect, jump, redirect, relist, terminate } from "../ir/edges.ts";
import { BasicBlock, type IrFunction, Value } from "../ir/ir.ts";
import { LEAST_FREQUENCY, type SimpleLoop, simpleLoops } from "./loops/hot-path.ts";
import { NotVectorisable } from "./loops/lanes.ts";
import { VectorPlan } from "./loops/vector-plan.ts";

function planFor({ path }: SimpleLoop, layout: Layout): VectorPlan | undefined {
  if (path.header.frequency < LEAST_FREQUENCY) return undefined;
  try {
    const plan = new VectorPlan(path, layout);
    return plan.premises.some((premise) => isConstant(premise, 0n)) ? undefined : plan;
  } catch (error) {
    if (error instanceof NotVectorisable) return undefined;
    throw error;
  }
}

function vectorise(loop: SimpleLoop, layout: Layout): boolean {
  const plan = planFor(loop, layout);
  if (!plan) return false;
  const { header } = loop.path;
  const { lanes, distance, stride } = plan;
  const [start, test, step, ending, join] = Array.from({ length: 5 }, () => new BasicBlock());
  start.phis = header.phis;
  join.phis = header.phis;
  redirect(loop.entrance, start);
  jump(join, header, header.phis);

  let last = start;
  for (const premise of plan.premises.filter((each) => !isConstant(each))) {
    const next = new BasicBlock();
    terminate(last, { kind: "branch", args: [premise] }, next);
    connect(last, join, header.phis);
    last = next;
  }

  const [rounds, end] = [new Value("i64"), new Value("i32")];
  last.statements = [
    { kind: "let", args: [and(plan.rounds, -lanes.count)], results: [rounds] },
    { kind: "let", args: [mul(convert("i32", rounds), stride)], results: [end] },
    ...lanes.setUp,
  ];
  jump(last, test, [typed(0), ...lanes.carried.map(({ first }) => first)]);
  test.phis = [distance, ...lanes.carried.map(({ phi }) => phi)];
  terminate(test, { kind: "branch", args: [ne(distance, end)] }, step, ending);
  step.statements = plan.step;
  jump(step, test, [add(distance, stride * lanes.count), ...lanes.carried.map(({ next }) => next)]);
  ending.statements = plan.ending;
  const results = plan.results.map((resultAfter) => resultAfter(rounds));
  jump(ending, join, results);
  return true;
}

export function vectoriseLoops(fn: IrFunction): void {
  if (simpleLoops(fn).filter((loop) => vectorise(loop, fn.layout)).length > 0) relist(fn);
}
