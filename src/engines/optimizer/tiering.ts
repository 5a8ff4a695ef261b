// Most of a large program runs too seldom to repay compiling. So it starts in an interpreter that counts calls and
// rounds of loops, and each word or loop that turns out to be hot gets a module of its own.
import { FRAME_HEADER_BYTES, INSTRUCTION_BYTES, OUTSIDE, positionOf, SUSPENDED } from "../../bytecode/frames.ts";
import { hasTarget, type Program } from "../../bytecode/program.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import { add, and, type Expr, eq, geU, leU, lt, ltU, or, select, shrU, xor } from "../../wasm/expression.ts";
import type { StepCode } from "../dispatch/step-code.ts";
import { switchLoop } from "../dispatch/switch.ts";
import type { Engine } from "../engine.ts";
import { type Depth, FP_LIMIT } from "./convention.ts";
import { gatherFacts } from "./facts.ts";
import { compileFrom, optimizer, sharedBy } from "./optimizer.ts";
import { LONGEST_WHOLE } from "./pieces.ts";

/** A program of more instructions starts in the interpreter. */
const LARGEST_COMPILED_AHEAD = 4000;

/** Interpreting this many rounds or calls takes about as long as compiling a small loop. */
const HOT_COUNT = 30_000;

/** Runs optimised code from `ip`, which comes back with the next position, or `OUTSIDE` once it has ended the call. */
function runHotSpot(code: StepCode, ip: Expr, isCall: Expr, anyReturn: number): void {
  const frame = code.let(code.state.fp);
  const caller = code.callerPosition();
  const setCaller = (position: Expr): void =>
    code.store("i32", frame, position, code.layout.frames - FRAME_HEADER_BYTES);
  code.saveState();
  setCaller(select(lt(caller, 0), caller, or(caller, SUSPENDED)));
  code.call(IMPORTS.optimize, select(isCall, ip, xor(ip, -1)));
  setCaller(caller);
  code.loadState();
  code.assign(ip, code.get("position"));
  code.if(eq(ip, OUTSIDE), () => {
    code.assign(code.state.fp, frame);
    code.assign(ip, anyReturn);
  });
}

export const countingInterpreter: Engine = (job) => {
  const { hotCount = HOT_COUNT } = job;
  const anyReturn = positionOf(job.program.code.findIndex(({ op }) => op.flow === "return"));
  const generated = switchLoop(job, (code, ip, from, isCall) => {
    code.if(or(isCall, leU(ip, from)), () => {
      const counter = code.let(shrU(ip, Math.log2(INSTRUCTION_BYTES / 4)));
      const count = code.load("i32", counter, code.layout.heat);
      const isHot = and(geU(count, hotCount), ltU(code.state.fp, FP_LIMIT));
      code.if(
        isHot,
        () => runHotSpot(code, ip, isCall, anyReturn),
        () => code.store("i32", counter, add(count, 1), code.layout.heat),
      );
    });
  });
  return { ...generated, sites: sharedBy(job.program).sites };
};

/** The spot is the position of a routine that has just been called, or the complement of a loop's. */
export function hotSpotEngine(spot: number, depth: Depth): Engine {
  return ({ program, linker }) => {
    const { facts: known } = sharedBy(program);
    const facts = known.get(linker.metered) ?? gatherFacts(program, linker, true);
    known.set(linker.metered, facts);
    const pc = (spot < 0 ? ~spot : spot) / INSTRUCTION_BYTES;
    const entrance = spot >= 0 ? "indirect" : facts.outline.loopEnd(pc) - pc <= LONGEST_WHOLE ? "loop" : "piece";
    return compileFrom([pc], entrance, facts, linker, depth);
  };
}

/** With no call and no loop, each instruction runs once at most, and compiling could not pay. */
function canRepeat({ code, routines }: Program): boolean {
  return routines.length > 1 || code.some(({ op, a }, pc) => (hasTarget(op) && a <= pc) || op.flow.includes("call"));
}

export function isCompiledAhead(program: Program): boolean {
  return program.code.length <= LARGEST_COMPILED_AHEAD && canRepeat(program);
}

export const tieredOptimizer: Engine = (job) => {
  if (job.mayWait && job.program.code.some(job.mayWait)) return switchLoop(job);
  if (job.hotCount === undefined && isCompiledAhead(job.program)) return optimizer(job);
  return canRepeat(job.program) ? countingInterpreter(job) : switchLoop(job);
};
