import { type Effect, originsOf, type StackTop } from "../model/movement.ts";
import { element, fill } from "./dom.ts";

const MOVE: KeyframeAnimationOptions = { duration: 520, easing: "ease-in-out" };
const FADE: KeyframeAnimationOptions = { duration: 300, easing: "ease-out" };

/** Items that pass each other swing this many pixels to either side. */
const SWING = 56;

/** Steps of this many degrees keep the hues of neighbouring numbers far apart. */
const GOLDEN_ANGLE = 137.5;

/** An item's colour comes from its value, so it keeps it wherever it goes, and a copy has the same. */
function hueOf(item: string): number {
  return ([...item].reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) % 9973, 0) * GOLDEN_ANGLE) % 360;
}

export function cellFor(item: string): HTMLElement {
  const cell = element("div", "cell", [element("span", "", item)]);
  cell.title = item;
  cell.style.setProperty("--hue", String(hueOf(item)));
  return cell;
}

function travel(cell: HTMLElement, from: DOMRect): void {
  const to = cell.getBoundingClientRect();
  const [x, y] = [from.left - to.left, from.top - to.top];
  if (Math.abs(x) + Math.abs(y) < 1) return;
  const swing = Math.abs(x) < 1 ? Math.sign(y) * SWING : 0;
  const arc = [0, 0.15, 0.3, 0.5, 0.7, 0.85, 1].map((offset) => ({
    offset,
    translate: `${x * (1 - offset) + swing * Math.sin(Math.PI * offset)}px ${y * (1 - offset)}px`,
    zIndex: y > 0 ? 2 : 1,
  }));
  cell.animate(arc, MOVE);
}

/** As much of the stack's top as the holder has room for. One row is kept for the sign that there is more. */
function fitted({ below, items }: StackTop, holder: HTMLElement): StackTop {
  const rowHeight = Number.parseFloat(getComputedStyle(holder).lineHeight);
  const rows = Math.floor(holder.clientHeight / rowHeight);
  const room = below === 0 && items.length <= rows ? rows : Math.max(rows - 1, 1);
  return { below: below + Math.max(0, items.length - room), items: items.slice(-room) };
}

/** A removed item stays for a moment where it was. */
function fadeOut(cell: HTMLElement, holder: HTMLElement, from: DOMRect): void {
  cell.className = "ghost";
  cell.ariaHidden = "true";
  cell.style.bottom = `${holder.getBoundingClientRect().bottom - from.bottom}px`;
  holder.append(cell);
  cell.animate({ opacity: [1, 0], scale: [1, 0.8] }, FADE).onfinish = () => cell.remove();
}

/** Draws stacks side by side as piles, and moves their items from one drawing to the next. */
export class StackDrawing {
  private shown: readonly StackTop[] = [];
  private cells: HTMLElement[][] = [];
  private readonly wantsMotion = matchMedia("(prefers-reduced-motion: no-preference)");

  private redraw?: () => void;

  constructor(private readonly holders: readonly HTMLElement[]) {
    new ResizeObserver(() => this.redraw?.()).observe(holders[0]);
  }

  clear(): void {
    [this.shown, this.cells, this.redraw] = [[], [], undefined];
    for (const holder of this.holders) fill(holder, []);
  }

  /** The names go beside the top items of the first stack, and the last name is the top's. */
  draw(stacks: readonly StackTop[], names: readonly string[], effect?: Effect): void {
    const fit = (): StackTop[] => stacks.map((stack, at) => fitted(stack, this.holders[at]));
    this.move(fit(), effect);
    names.forEach((name, at) => {
      const cell = this.cells[0].at(at - names.length);
      if (cell) cell.dataset.name = name;
    });
    this.redraw = () => {
      if (fit().every(({ below }, at) => below === this.shown[at].below)) return;
      this.clear();
      this.draw(stacks, names);
    };
  }

  private move(stacks: readonly StackTop[], effect?: Effect): void {
    const [before, oldCells] = [this.shown, this.cells];
    const wasAt = new Map<HTMLElement, DOMRect>();
    for (const cell of oldCells.flat()) {
      for (const animation of cell.getAnimations()) animation.finish();
      wasAt.set(cell, cell.getBoundingClientRect());
    }
    this.shown = stacks;
    this.cells = stacks.map(({ items }) => items.map(cellFor));
    stacks.forEach(({ below }, stack) => {
      const rest = below > 0 ? [element("div", "below", "more below")] : [];
      fill(this.holders[stack], [...this.cells[stack].toReversed(), ...rest]);
    });
    if (before.length === 0 || !this.wantsMotion.matches) return;

    const gone = new Set(wasAt.keys());
    originsOf(before, stacks, effect).forEach((origins, stack) => {
      origins.forEach((origin, at) => {
        const cell = this.cells[stack][at];
        if (!origin) cell.animate({ opacity: [0, 1], translate: ["0 -22px", "0 0"] }, FADE);
        const old = origin && oldCells[origin.stack][origin.height - before[origin.stack].below];
        if (!old) return;
        gone.delete(old);
        // Where only the window on a deep stack has slid, nothing has moved.
        const hasMoved = origin.stack !== stack || origin.height !== stacks[stack].below + at;
        if (hasMoved) travel(cell, wasAt.get(old) as DOMRect);
      });
    });
    oldCells.forEach((cells, stack) => {
      for (const cell of cells) if (gone.has(cell)) fadeOut(cell, this.holders[stack], wasAt.get(cell) as DOMRect);
    });
  }
}
