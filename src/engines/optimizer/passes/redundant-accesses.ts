// Removes the bounds checks that earlier ones imply, and the loads of what has just been loaded or stored.
import type { Layout } from "../../../runtime/layout.ts";
import { and, type Expr, not, reinterpret } from "../../../wasm/expression.ts";
import { type Access, typeOfAccess, widthOf } from "../../../wasm/operators.ts";
import {
  type Address,
  areNeighbours,
  type BoundsCheck,
  boundsCheckOf,
  haveSameBase,
  splitAddress,
} from "../ir/addresses.ts";
import { findDominators } from "../ir/dominators.ts";
import { type BasicBlock, type IrFunction, type Statement, Value } from "../ir/ir.ts";
import { isSameExpression, resolve, rewrite, substitute } from "../ir/rewrite.ts";

/** Older facts are dropped. A value in hand takes a register, so an old load is not worth keeping anyway. */
const MOST_CHECKS = 24;
const MOST_CONTENTS = 12;
const MOST_REFUTED = 4;

/** What the program's memory holds at an address. The displacement has the access's own offset in it. */
interface Content extends Address {
  readonly access: Access;
  readonly value: Expr;
}

/** They never change, so blocks share them. The newest come first. */
interface Facts {
  readonly checks: readonly BoundsCheck[];
  readonly contents: readonly Content[];
  /** The conditions that the branches on the way here have ruled out. */
  readonly refuted: readonly Expr[];
}

/** An index between two that are inside is inside too. */
function isImplied(check: BoundsCheck, checks: readonly BoundsCheck[]): boolean {
  const near = checks.filter((other) => areNeighbours(check, other));
  return (
    near.some(({ displacement }) => displacement <= check.displacement) &&
    near.some(({ displacement }) => displacement >= check.displacement)
  );
}

function cannotOverlap(a: Content, b: Omit<Content, "value">): boolean {
  const distance = (b.displacement - a.displacement) | 0;
  return haveSameBase(a, b) && (distance >= widthOf(a.access) || -distance >= widthOf(b.access));
}

class Eliminator {
  hasReplaced = false;
  private checks: Facts["checks"] = [];
  private contents: Facts["contents"] = [];
  private refuted: Facts["refuted"] = [];
  private kept: Statement[] = [];

  constructor(private readonly layout: Layout) {}

  run(block: BasicBlock, before: Facts): Facts {
    if (block.statements.length === 0) return before;
    this.checks = before.checks;
    this.contents = before.contents;
    this.refuted = before.refuted;
    this.kept = [];
    for (const statement of block.statements) if (this.isNeeded(statement)) this.kept.push(statement);
    block.statements = this.kept;
    return { checks: this.checks, contents: this.contents, refuted: this.refuted };
  }

  private isNeeded(statement: Statement): boolean {
    // With no area's offset, a store may be to any address in the whole memory.
    const isAnywhere =
      statement.kind === "store" && statement.offset < this.layout.freeLists && statement.args[0].op !== "const";
    if (statement.kind === "call" || isAnywhere) this.contents = [];
    // The heap's headers lie just under the program's addresses.
    const isAccess = "offset" in statement && statement.offset >= this.layout.user - 64;
    if (!isAccess && statement.kind !== "guard") return true;
    // An address may be a value that an earlier load has turned out to be.
    if (this.hasReplaced) statement.args = statement.args.with(0, substitute(statement.args[0], resolve));
    if (!("offset" in statement))
      return !this.isRefuted(statement.args[0]) && this.isNewCheck(boundsCheckOf(statement));
    const { base, displacement } = splitAddress(statement.args[0]);
    const place = { base, displacement: displacement + statement.offset, access: statement.access };
    if (statement.kind === "load") return this.isNewLoad(place, statement.results[0]);
    const value = this.named(statement.args[1]);
    statement.args = [statement.args[0], value];
    this.contents = this.contents.filter((known) => cannotOverlap(known, place));
    this.remember({ ...place, value: place.access === "u8" ? and(value, 0xff) : value });
    return true;
  }

  private isRefuted(condition: Expr): boolean {
    return this.refuted.some((known) => isSameExpression(known, condition));
  }

  private isNewCheck(check: BoundsCheck | undefined): boolean {
    if (!check) return true;
    if (isImplied(check, this.checks)) return false;
    this.checks = [check, ...this.checks.slice(0, MOST_CHECKS)];
    return true;
  }

  private isNewLoad(place: Omit<Content, "value">, result: Value): boolean {
    const known = this.contents.find(
      (each) =>
        each.displacement === place.displacement &&
        widthOf(each.access) === widthOf(place.access) &&
        haveSameBase(each, place),
    );
    if (!known) {
      this.remember({ ...place, value: result });
      return true;
    }
    result.replacement = known.value.type === typeOfAccess(place.access) ? known.value : reinterpret(known.value);
    this.hasReplaced = true;
    return false;
  }

  private remember(content: Content): void {
    this.contents = [content, ...this.contents.slice(0, MOST_CONTENTS)];
  }

  /** A long expression gets a value of its own, or a chain of stores and loads would build ever longer ones. */
  private named(expr: Expr): Expr {
    if (expr.depth === 0) return expr;
    if (expr.op === "reinterpret") return reinterpret(this.named(expr.args[0]));
    const value = new Value(expr.type);
    this.kept.push({ kind: "let", args: [expr], results: [value] });
    return value;
  }
}

/** `above` are the facts at the end of the block's immediate dominator. */
function factsOnEntry({ incoming }: BasicBlock, above: Facts): Facts {
  // Another way into the block may have stored anything.
  if (incoming.length !== 1) return { ...above, contents: [] };
  const { terminator, outgoing } = incoming[0].from;
  const condition = terminator.args[0];
  if (terminator.kind !== "branch" || (condition.op !== "ltU" && condition.op !== "geU")) return above;
  const refuted = incoming[0] === outgoing[0] ? not(condition) : condition;
  return { ...above, refuted: [refuted, ...above.refuted.slice(0, MOST_REFUTED)] };
}

export function removeRedundantAccesses(fn: IrFunction): void {
  const dominators = findDominators(fn);
  const eliminator = new Eliminator(fn.layout);
  const after = new Map<BasicBlock | undefined, Facts>();
  for (const block of fn.blocks) {
    const above = after.get(dominators.get(block)) ?? { checks: [], contents: [], refuted: [] };
    after.set(block, eliminator.run(block, factsOnEntry(block, above)));
  }
  if (eliminator.hasReplaced) rewrite(fn);
}
