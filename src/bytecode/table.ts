import { complete, type Definitions, type Operation } from "./definition.ts";
import { ARENAS } from "./instructions/arenas.ts";
import { AUX_FRAMES } from "./instructions/aux-frames.ts";
import { AUX_STACK } from "./instructions/aux-stack.ts";
import { BULK } from "./instructions/bulk.ts";
import { CELLS } from "./instructions/cells.ts";
import { CHECKS } from "./instructions/checks.ts";
import { CLOSURES } from "./instructions/closures.ts";
import { CONTROL } from "./instructions/control.ts";
import { DEEP_STACK } from "./instructions/deep-stack.ts";
import { FLOAT_DIVISION } from "./instructions/float-division.ts";
import { FLOAT_MATH } from "./instructions/float-math.ts";
import { FLOATS } from "./instructions/floats.ts";
import { FORMATTED } from "./instructions/formatted.ts";
import { HOST } from "./instructions/host.ts";
import { INTEGERS } from "./instructions/integers.ts";
import { MEMORY } from "./instructions/memory.ts";
import { NUMBER_TEXT } from "./instructions/number-text.ts";
import { RADIX } from "./instructions/radix.ts";
import { RANDOM } from "./instructions/random.ts";
import { SCALING } from "./instructions/scaling.ts";
import { SHUFFLES } from "./instructions/shuffles.ts";
import { STREAMS } from "./instructions/streams.ts";
import { TEXT } from "./instructions/text.ts";
import { UNICODE } from "./instructions/unicode.ts";
import { VARIABLES } from "./instructions/variables.ts";
import { WHOLE_FILES } from "./instructions/whole-files.ts";
import { WHOLE_MATH } from "./instructions/whole-math.ts";
import { WIDE_STRINGS } from "./instructions/wide-strings.ts";

const GROUPS = [
  AUX_FRAMES,
  ARENAS,
  AUX_STACK,
  BULK,
  CHECKS,
  CELLS,
  CLOSURES,
  CONTROL,
  DEEP_STACK,
  FLOAT_DIVISION,
  FLOAT_MATH,
  FLOATS,
  FORMATTED,
  HOST,
  INTEGERS,
  MEMORY,
  NUMBER_TEXT,
  RADIX,
  RANDOM,
  SCALING,
  SHUFFLES,
  STREAMS,
  TEXT,
  UNICODE,
  VARIABLES,
  WHOLE_FILES,
  WHOLE_MATH,
  WIDE_STRINGS,
] as const;

type NamesIn<Group> = Group extends unknown ? keyof Group : never;

export type OpName = NamesIn<(typeof GROUPS)[number]>;

/** The one instruction table. Every engine, the verifier, the disassembler and the effect analysis come from it. */
export const OPS: Readonly<Record<OpName, Operation>> = Object.create(null);

// This runs at every start. Spreading the groups into one object, or completing each entry now, would cost milliseconds.
for (const group of GROUPS as readonly Definitions[]) {
  for (const name in group) {
    let operation: Operation | undefined;
    const get = (): Operation => (operation ??= complete(name, group[name]));
    Object.defineProperty(OPS, name, { get, enumerable: true });
  }
}
