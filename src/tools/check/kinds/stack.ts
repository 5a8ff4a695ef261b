import { ANY, merge, unknownOf, Value } from "./value.ts";

/** Paths that differ in more items than this are not told apart item by item. */
const MOST_MERGED = 32;

interface Cell {
  readonly value: Value;
  readonly under: Cell | undefined;
}

/** What lies under the items that are known: the procedure's inputs, or items that have been lost track of. */
export class Base {
  readonly inputs: Value[] = [];

  constructor(private readonly lost?: Value) {}

  get isEntry(): boolean {
    return !this.lost;
  }

  itemAt(depth: number): Value {
    if (this.lost) return unknownOf([this.lost]);
    for (let input = this.inputs.length; input <= depth; input++) {
      this.inputs.push(new Value(ANY));
      this.inputs[input].input = input;
    }
    return this.inputs[depth];
  }

  /** Stands for all of it. */
  get whole(): Value[] {
    return this.lost ? [this.lost] : [];
  }
}

/** The stack on one path. Its height counts from its base, and may be negative. Copies share their cells. */
export class Stack {
  constructor(
    public base: Base,
    public height = 0,
    private top: Cell | undefined = undefined,
  ) {}

  copy(): Stack {
    return new Stack(this.base, this.height, this.top);
  }

  push(value: Value): void {
    this.top = { value, under: this.top };
    this.height++;
  }

  pop(): Value {
    const { top } = this;
    this.height--;
    if (!top) return this.base.itemAt(-this.height - 1);
    this.top = top.under;
    return top.value;
  }

  /** The item with so many above it, if it has been pushed since the base. */
  peek(depth: number): Value | undefined {
    let cell = this.top;
    for (let left = depth; cell && left > 0; left--) cell = cell.under;
    return cell?.value;
  }

  /** The item with so many above it, even if it lies in the base. */
  itemAt(depth: number): Value {
    return this.peek(depth) ?? this.base.itemAt(depth - this.height);
  }

  /** The items that have been pushed since the base, the deepest first. */
  items(): Value[] {
    const items: Value[] = [];
    for (let cell = this.top; cell; cell = cell.under) items.push(cell.value);
    return items.reverse();
  }

  /** Forgets the items and the depth. Gives a value that stands for all that was there. */
  lose(...more: Value[]): Value {
    const lost = unknownOf(this.items().concat(this.base.whole, more));
    this.base = new Base(lost);
    this.height = 0;
    this.top = undefined;
    return lost;
  }

  /** Forgets what so many items on top are. */
  blur(count: number): void {
    const items = Array.from({ length: count }, () => this.pop());
    for (const item of items.reverse()) this.push(unknownOf([item]));
  }

  isLevelWith(other: Stack): boolean {
    return this.base === other.base && this.height === other.height;
  }

  /** How many items on top may differ from those of the other: infinitely many if the depths do. */
  differenceFrom(other: Stack): number {
    if (!this.isLevelWith(other)) return Number.POSITIVE_INFINITY;
    let count = 0;
    for (let own = this.top, its = other.top; own !== its; own = own?.under, its = its?.under) {
      if (++count > MOST_MERGED) return Number.POSITIVE_INFINITY;
    }
    return count;
  }

  /** Keeps what holds on both paths. The other is used up. */
  merge(other: Stack): void {
    const difference = this.differenceFrom(other);
    const merged: Value[] = [];
    if (Number.isFinite(difference)) while (merged.length < difference) merged.push(merge(this.pop(), other.pop()));
    else this.lose(other.lose());
    for (const value of merged.reverse()) this.push(value);
  }
}
