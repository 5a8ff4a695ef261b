// The IR as text, for `fabris disasm --after` and for the tests of the passes.
import { type Area, type Layout, REGISTERS } from "../../../runtime/layout.ts";
import type { Expr } from "../../../wasm/expression.ts";
import type { BasicBlock, Edge, IrFunction, Statement, Target, Value } from "./ir.ts";

/** Those that compiled code reaches, in the order of their addresses. */
const AREAS = [
  "freeLists",
  "exchange",
  "scratch",
  "variables",
  "output",
  "input",
  "stack",
  "aux",
  "pushback",
  "frames",
  "tally",
  "user",
] as const;

/** An address in the whole memory, by the register or area that it lies in. */
function describeOffset(offset: number, layout: Layout): string {
  if (offset < 4 * REGISTERS.length && offset % 4 === 0) return REGISTERS[offset / 4];
  const distanceTo = (area: Area | "user"): number => Math.abs(offset - layout[area]);
  // The first frame's header and the items under an anchor lie before their areas.
  const below = (["frames", "stack"] as const).find((area) => offset < layout[area] && distanceTo(area) <= 1024);
  const area = below ?? AREAS.findLast((each) => layout[each] <= offset) ?? "registers";
  return distanceTo(area) === 0 ? area : `${area}${below ? "-" : "+"}${distanceTo(area)}`;
}

class Printer {
  private readonly values = new Map<Expr, string>();
  private readonly labels: Map<BasicBlock, string>;

  constructor(
    private readonly fn: IrFunction,
    private readonly nameOf: (target: Target) => string,
  ) {
    this.labels = new Map(fn.blocks.map((block, at) => [block, `b${at}`]));
  }

  print(name: string): string {
    const lines = [`function ${name}(${this.declare(this.fn.params)})`];
    for (const block of this.fn.blocks) {
      lines.push(`${this.labels.get(block)}${block.phis.length > 0 ? `(${this.declare(block.phis)})` : ""}:`);
      for (const statement of block.statements) lines.push(`  ${this.statement(statement)}`);
      lines.push(`  ${this.terminator(block)}`.trimEnd());
    }
    return `${lines.join("\n")}\n`;
  }

  private declare(values: readonly Value[]): string {
    return values.map((value) => `${this.expression(value)}: ${value.type}`).join(", ");
  }

  private list(exprs: readonly Expr[]): string {
    return exprs.map((expr) => this.expression(expr)).join(", ");
  }

  private expression(expr: Expr): string {
    if (expr.op === "const") return `${expr.value}${expr.type === "i64" ? "L" : ""}`;
    if (expr === this.fn.nativeBytes) return "nativeBytes";
    if (expr.op !== "local") return `${expr.op}${expr.op === "mask" ? `.${expr.type}` : ""}(${this.list(expr.args)})`;
    if (!this.values.has(expr)) this.values.set(expr, `v${this.values.size}`);
    return this.values.get(expr) as string;
  }

  private statement(statement: Statement): string {
    const { args, results } = statement;
    const assigned = results.length > 0 ? `${this.declare(results)} = ` : "";
    switch (statement.kind) {
      case "let":
        return assigned + this.list(args);
      case "load":
      case "store": {
        const place = `${describeOffset(statement.offset, this.fn.layout)}[${this.expression(args[0])}]`;
        const stored = args.length > 1 ? `, ${this.expression(args[1])}` : "";
        return `${assigned}${statement.kind}.${statement.access} ${place}${stored}`;
      }
      case "call":
        return `${assigned}call ${this.nameOf(statement.target)}(${this.list(args)})`;
      case "guard":
        return `${statement.isBoundsCheck ? "outside-if" : "fault-if"} ${this.list(args)}`;
    }
  }

  private edge({ to, args }: Edge): string {
    return `${this.labels.get(to)}${args.length > 0 ? `(${this.list(args)})` : ""}`;
  }

  private terminator({ terminator, outgoing }: BasicBlock): string {
    const args = this.list(terminator.args);
    const edges = outgoing.map((edge) => this.edge(edge));
    switch (terminator.kind) {
      case "jump":
        return `jump ${edges[0]}`;
      case "branch": {
        const { probability } = terminator;
        const odds = probability === undefined ? "" : ` ${Math.round(100 * probability)}%`;
        return `branch ${args} then ${edges[0]} else ${edges[1]}${odds}`;
      }
      case "switch":
        return `switch ${args} to ${terminator.cases.map((at) => edges[at]).join(" ")} else ${edges.at(-1)}`;
      case "tail-call":
        return `tail-call ${this.nameOf(terminator.target)}(${args})`;
      default:
        return `${terminator.kind} ${args}`;
    }
  }
}

export function printFunction(fn: IrFunction, name: string, nameOf: (target: Target) => string): string {
  return new Printer(fn, nameOf).print(name);
}
