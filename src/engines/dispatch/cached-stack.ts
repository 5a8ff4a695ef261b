import type { HelperCode } from "../../runtime/helper-code.ts";
import { add, type Expr } from "../../wasm/expression.ts";

/** An item that is computed by a deeper expression gets a variable, since it may be used several times. */
const DEEPEST_UNNAMED = 2;

/**
 * The top of the stack while one handler is written. Items pass from one instruction to the next as expressions, and
 * only those that are left at the end go to memory. Slots count from `sp`, so `tos` starts in slot -1.
 */
export class CachedStack {
  private readonly items: Expr[];
  /** The slot of the first of the items. */
  private base = -1;
  /** What has been loaded from the slots under `tos`, from the top down. It need not be stored there again. */
  private loaded: Expr[] = [];

  constructor(
    private readonly code: HelperCode,
    private readonly sp: Expr,
    private readonly tos: Expr,
  ) {
    this.items = [tos];
  }

  /** What `sp` would be now. */
  get pointer(): Expr {
    const slot = this.base + this.items.length;
    return slot === 0 ? this.sp : add(this.sp, slot * this.code.layout.cellBytes);
  }

  /** Gives the deepest first. */
  take(count: number): Expr[] {
    const { code, items } = this;
    while (items.length < count) {
      items.unshift(code.load(code.cell, this.sp, this.offsetOf(--this.base)));
      if (this.base < -1) this.loaded[-2 - this.base] = items[0];
    }
    return items.splice(items.length - count);
  }

  give(item: Expr): void {
    this.items.push(item.depth > DEEPEST_UNNAMED ? this.code.let(item) : item);
  }

  /** Puts the items in memory, but for that many at the top. */
  spill(kept = 0): void {
    const { code, items } = this;
    for (; items.length > kept; this.base++) {
      const item = items.shift() as Expr;
      if (item !== this.loaded[-2 - this.base]) code.store(code.cell, this.sp, item, this.offsetOf(this.base));
    }
    this.loaded = [];
  }

  /** Brings memory, `sp` and `tos` up to date, which ends the use of this. */
  settle(): void {
    const { code, sp, tos } = this;
    this.spill(1);
    if (this.items.length > 0) code.assign(tos, this.items[0]);
    else code.load(code.cell, sp, this.offsetOf(this.base - 1), tos);
    code.assign(sp, this.pointer);
  }

  private offsetOf(slot: number): number {
    return this.code.layout.stack + slot * this.code.layout.cellBytes;
  }
}
