// The `switch` engine, made to return to its host and be resumed: now and then, and at instructions that the host marks.
// All frames are in memory, so a pause is a return with `position`, `sp` and `fp` in their registers.
import { INSTRUCTION_BYTES } from "../../bytecode/frames.ts";
import { addressOfRegister, type Layout, type SharedLayout } from "../../runtime/layout.ts";
import { add, and, type Expr, eq, le, ne, type Operand, or, shrU, sub } from "../../wasm/expression.ts";
import type { Label } from "../../wasm/function-builder.ts";
import { ENTER, type Engine } from "../engine.ts";
import { writeHandler } from "./handler.ts";
import { imageOf, loadField } from "./image.ts";
import { roundCounter } from "./reentry.ts";
import { StepCode } from "./step-code.ts";

/** The bits of an instruction's mark. */
export const MARK = {
  /** The state is saved here, so that it can be shown after a fault. Every marked instruction has this. */
  checkpoint: 1,
  /** A step starts here. */
  step: 2,
  /** The step always pauses. */
  breakpoint: 4,
  /** A call of this instruction makes the next step pause. */
  trap: 8,
} as const;

/** The i32s through which the host steers. They lie in the spare bytes after the code. */
const CONTROLS = [
  /** One of `OUTCOME`. */
  "outcome",
  /** Counts down at each step, which pauses when it reaches 0. */
  "stepsLeft",
  /** A step pauses if its frame starts here or before. */
  "frame",
  /** Set by a `trap`. */
  "trapped",
  // The last checkpoint. The top cells of the stack come after these.
  "position",
  "sp",
  "fp",
  "aux",
] as const;

export type Control = (typeof CONTROLS)[number];

export const OUTCOME = { ended: 0, atStep: 1, midway: 2 } as const;

/** Few enough that a slice is short even if each round of a loop copies megabytes. */
const JUMPS_PER_SLICE = 1 << 10;

/** No word of any language overwrites more of the stack than this before it faults. */
export const SAVED_CELLS = 8;

export function addressOfControl(layout: Layout, control: Control | "cells"): number {
  return layout.code + layout.codeBytes + 4 * (control === "cells" ? CONTROLS.length : CONTROLS.indexOf(control));
}

/** The marks take the place of the counts that `opt` keeps, an i32 for each instruction. */
export function addressOfMark(layout: SharedLayout, pc: number): number {
  return layout.profile + 4 * pc;
}

class PausingCode extends StepCode {
  control(control: Control): Expr {
    return this.load("i32", 0, addressOfControl(this.linker.layout, control));
  }

  setControl(control: Control, value: Operand): void {
    this.store("i32", 0, value, addressOfControl(this.linker.layout, control));
  }

  markAt(ip: Expr): Expr {
    return this.let(this.load("i32", shrU(ip, Math.log2(INSTRUCTION_BYTES / 4)), addressOfMark(this.layout, 0)));
  }

  checkpoint(ip: Expr): void {
    const { layout } = this.linker;
    const { sp, tos, fp } = this.state;
    const [bytes, cells] = [SAVED_CELLS * layout.cellBytes, addressOfControl(layout, "cells")];
    this.setControl("position", ip);
    this.setControl("sp", sp);
    this.setControl("fp", fp);
    this.setControl("aux", this.load("i32", 0, addressOfRegister("aux")));
    for (let at = 0; at < bytes; at += 8)
      this.store("i64", 0, this.load("i64", sp, layout.stack - bytes + at), cells + at);
    this.store(this.cell, 0, tos, cells + bytes - layout.cellBytes);
  }

  /** Counts a step, and pauses before it if the host has asked for that. */
  step(mark: Expr, pause: Label): void {
    const left = this.let(sub(this.control("stepsLeft"), 1));
    this.setControl("stepsLeft", left);
    const isAsked = or(eq(left, 0), le(this.state.fp, this.control("frame")));
    this.if(or(isAsked, ne(and(mark, MARK.breakpoint), 0)), () => {
      this.setControl("outcome", OUTCOME.atStep);
      this.branch(pause);
    });
  }
}

/** As the control `frame`, these make every step pause, and none. */
export const ANY_FRAME = 2 ** 31 - 1;
export const NO_FRAME = -1;

export const pausingEngine: Engine = ({ program, linker }) => {
  const { words, ops } = imageOf(program);
  const code = new PausingCode(linker, linker.module.declare(ENTER));
  const [ip] = code.params;
  const countRound = roundCounter(code, JUMPS_PER_SLICE);
  code.loadState();
  // The step that paused has been counted, and must not pause again.
  const isResuming = code.variable(eq(code.control("outcome"), OUTCOME.atStep));
  code.setControl("outcome", OUTCOME.midway);
  code.loop((pause, again) => {
    const mark = code.markAt(ip);
    code.if(ne(mark, 0), () => {
      code.checkpoint(ip);
      code.if(and(ne(and(mark, MARK.step), 0), eq(isResuming, 0)), () => code.step(mark, pause));
      code.assign(isResuming, 0);
    });
    code.switch(
      loadField(code, ip, "opcode"),
      ops.map((op) => () => {
        writeHandler(code, [op], ip, {
          next: () => code.branch(again),
          leave() {
            code.setControl("outcome", OUTCOME.ended);
            code.return();
          },
          onJump() {
            // The callee of a tail call has its caller's frame, but is deeper as the user sees it.
            if (op.isTail) {
              code.if(eq(code.state.fp, code.control("frame")), () => code.setControl("frame", add(code.state.fp, -1)));
            }
            if (op.isCall) {
              code.if(ne(and(code.markAt(ip), MARK.trap), 0), () => {
                code.setControl("frame", ANY_FRAME);
                code.setControl("trapped", 1);
              });
            }
            countRound(pause);
          },
        });
      }),
    );
  });
  code.saveState();
  code.set("position", ip);
  linker.module.define(code);
  return { enter: code.handle, image: words };
};
