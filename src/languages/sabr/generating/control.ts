// Code for blocks and the keywords in them.
import type { Label } from "../../../bytecode/assembler.ts";
import { CELL_BYTES } from "../cells.ts";
import type { ArrayNode, CaseNode, Clause, Name, Opener } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import { CountedLoop } from "./counted-loop.ts";
import type { Names } from "./names.ts";

/** The elements of an array up to this length wait in locals, and those of others on the auxiliary stack. */
const MOST_ELEMENTS_IN_LOCALS = 16;

/** A block that is open. It has what its keywords do, and inherits those that reach through it. */
export interface Block {
  end(): void;
  else?(): void;
  clause?(clause: Clause): void;
  case?(node: CaseNode): void;
  pass?(): void;
  member?(name?: Name): void;
  defer?(): void;
  element?(): void;
  breakTo?: Label;
  continueTo?: Label;
  returnTo?: Label;
}

export class Control {
  private readonly open: { block: Block; borrowed: Slot[] }[] = [];

  constructor(
    private readonly code: Code,
    private readonly names: Names,
    /** ( size -- address ) */
    private readonly allot: () => void,
  ) {
    this.open.push({ block: this.routine(), borrowed: [] });
  }

  get block(): Block {
    return this.open[this.open.length - 1].block;
  }

  enter(node: Opener): void {
    const borrowed: Slot[] = [];
    const borrow = (): Slot => borrowed[borrowed.push(this.code.borrow()) - 1];
    const { breakTo, continueTo, returnTo, element } = this.block;
    this.open.push({ block: { breakTo, continueTo, returnTo, element, ...this.start(node, borrow) }, borrowed });
  }

  /** Ends the innermost block, which at the last is the body itself. */
  leave(): void {
    this.block.end();
    this.code.giveBack(this.open.pop()?.borrowed ?? []);
  }

  private start(node: Opener, borrow: () => Slot): Block {
    const { code, names } = this;
    switch (node.kind) {
      case "if":
        return this.conditional();
      case "loop": {
        const [continueTo, breakTo] = [code.place(), code.label()];
        return { continueTo, breakTo, end: () => code.op("jump", continueTo).place(breakTo) };
      }
      case "for": {
        const loop = new CountedLoop(code, node, names.counter(node, borrow), borrow);
        const [continueTo, breakTo] = [code.label(), code.label()];
        const end = (): void => {
          code.place(continueTo);
          loop.close();
          code.place(breakTo);
        };
        return { continueTo, breakTo, end, clause: (clause) => loop.clause(clause) };
      }
      case "switch":
        return this.selection(borrow());
      case "array":
        return this.array(node, borrow);
      case "inline":
        names.requireBound(node.name);
        return this.routine();
      default: {
        const entry = names.define(node, borrow);
        return { member: (name) => entry && names.addMember(entry, name), end() {} };
      }
    }
  }

  private routine(): Block {
    const { code } = this;
    const returnTo = code.label();
    let isPlaced = false;
    const place = (): void => {
      if (!isPlaced) code.place(returnTo);
      isPlaced = true;
    };
    return { returnTo, defer: place, end: place };
  }

  private conditional(): Block {
    const { code } = this;
    let pending = code.label();
    code.op("jump-unless", pending);
    return {
      else() {
        const otherwise = pending;
        pending = code.label();
        code.op("jump", pending).place(otherwise);
      },
      end: () => code.place(pending),
    };
  }

  private selection(value: Slot): Block {
    const { code } = this;
    const done = code.label();
    let [matched, missed] = [code.label(), code.label()];
    code.set(value);
    return {
      case({ isFlag, isLast }) {
        if (!isFlag) code.get(value).run("eq");
        if (isLast) code.op("jump-unless", missed).place(matched);
        else code.op("jump-if", matched);
      },
      pass() {
        code.op("jump", done).place(missed);
        [matched, missed] = [code.label(), code.label()];
      },
      end: () => code.place(done),
    };
  }

  private array({ length }: ArrayNode, borrow: () => Slot): Block {
    const { code, allot } = this;
    if (length !== undefined && length <= MOST_ELEMENTS_IN_LOCALS) {
      const elements: Slot[] = [];
      return {
        element: () => code.set(elements[elements.push(borrow()) - 1]),
        end() {
          code.run(length * CELL_BYTES);
          allot();
          for (const [at, slot] of elements.entries())
            code
              .get(slot)
              .run("over")
              .offset(at * CELL_BYTES)
              .run("store");
        },
      };
    }
    const base = borrow();
    const bytesLeft = (): Code => code.run("aux.depth").get(base).run("sub", CELL_BYTES, "mul");
    code.run("aux.depth").set(base);
    return {
      element: () => code.run("aux.push"),
      end() {
        bytesLeft();
        allot();
        code.repeat(bytesLeft, () => {
          code.run("aux.pop", "over");
          bytesLeft().run("add", "store");
        });
      },
    };
  }
}
