// `opt` starts every program in an interpreter that does not depend on the program, so that a small one generates no
// module. It has handlers only for the instructions that programs have needed so far, which keeps the first start quick.
import type { Operation } from "../bytecode/definition.ts";
import type { Program } from "../bytecode/program.ts";
import { combinedImageOf } from "../engines/dispatch/combining.ts";
import { imageOf } from "../engines/dispatch/image.ts";
import { REGION_ENTRY } from "../engines/optimizer/emit/entry.ts";
import { type InterpreterParts, writeInterpreter } from "../engines/optimizer/tiers/interpreter.ts";
import type { Layout } from "../runtime/layout.ts";
import { Linker } from "../runtime/linker.ts";
import { compileModule, type Module } from "./modules.ts";

interface Interpreter {
  readonly linker: Linker;
  readonly module: Module;
  readonly ops: readonly Operation[];
}

/** Each set of limits may have a layout of its own. */
const MOST_KEPT = 32;

/** Tools make instructions of their own for each program, and those would pile up. */
const MOST_HANDLERS = 600;

/** The one that was used last comes last. */
const interpreters = new Map<string, Interpreter>();

function generate(
  layout: Layout,
  metered: boolean,
  samplePeriod: number,
  { ops, sequences }: Pick<InterpreterParts, "ops" | "sequences">,
): Interpreter {
  const linker = new Linker(layout, undefined, metered);
  const regions = linker.module.exportTable("regions", REGION_ENTRY);
  const enter = writeInterpreter({ linker, ops, sequences, regions, samplePeriod });
  return { linker, module: compileModule(linker, enter), ops };
}

/** One that is about twice as fast, and serves this program alone. */
export function combiningInterpreterFor(
  program: Program,
  layout: Layout,
  metered: boolean,
  samplePeriod: number,
): { module: Module; image: Int32Array } {
  const image = combinedImageOf(program);
  return { module: generate(layout, metered, samplePeriod, image).module, image: image.words };
}

export function interpreterFor(
  program: Program,
  layout: Layout,
  metered: boolean,
  samplePeriod: number,
): { module: Module; linker: Linker; image: Int32Array } {
  const key = `${layout.key} ${layout.lowestAddress} ${metered} ${samplePeriod}`;
  const kept = interpreters.get(key);
  const known = kept && kept.ops.length <= MOST_HANDLERS ? kept : undefined;
  const { words, ops } = imageOf(program, known?.ops);
  const interpreter = known?.ops.length === ops.length ? known : generate(layout, metered, samplePeriod, { ops });
  interpreters.delete(key);
  interpreters.set(key, interpreter);
  if (interpreters.size > MOST_KEPT) interpreters.delete(interpreters.keys().next().value as string);
  return { module: interpreter.module, linker: interpreter.linker, image: words };
}
