// The IR of a whole program after one stage, as it is compiled ahead of time.
import type { Unit } from "../../analysis/graph.ts";
import { layoutOf } from "../../bytecode/frames.ts";
import type { Program } from "../../bytecode/program.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import { Linker } from "../../runtime/linker.ts";
import type { Compilation } from "./compilation.ts";
import type { IrFunction, Target } from "./ir/ir.ts";
import { printFunction } from "./ir/printer.ts";
import { BUILD, PASSES, type Stage } from "./passes/table.ts";
import { aheadOfTime } from "./tiers/ahead-of-time.ts";

/** All that the IR can be listed after, in order. */
export const STAGES: readonly Stage[] = [BUILD, ...PASSES];

function nameOfUnit({ routine, start }: Unit): string {
  const name = routine.kind === "top" ? "top" : routine.name || routine.kind;
  return start === routine.start ? name : `${name}@${start}`;
}

function nameOfTarget(target: Target, { functions, plan }: Compilation): string {
  if (typeof target === "function") return "reference";
  for (const [unit, handle] of functions) if (handle === target) return nameOfUnit(unit);
  const helper = plan.linker.helperOf(target);
  const imported = Object.entries(IMPORTS).find(([, each]) => each === helper);
  return imported ? `host.${imported[0]}` : `helper.${target.index}`;
}

function printUnit(fn: IrFunction, unit: Unit, compilation: Compilation): string {
  return printFunction(fn, nameOfUnit(unit), (target) => nameOfTarget(target, compilation));
}

/** The stage is one of `STAGES`. */
export function listIr(program: Program, after: string): string {
  const listings: string[] = [];
  const inspect = ({ name }: Stage, fn: IrFunction, unit: Unit, compilation: Compilation): void => {
    if (name === after) listings.push(printUnit(fn, unit, compilation));
  };
  const linker = new Linker(layoutOf(program), program.causes, false);
  aheadOfTime({ program, linker, entries: [0], tuning: { inspect } });
  return listings.join("\n");
}
