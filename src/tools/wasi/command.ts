// A program as a WASI command: the optimiser's code and the interpreter behind it, with the host's part in WebAssembly.

import { FRAME_HEADER_BYTES, layoutOf, OUTSIDE, positionOf } from "../../bytecode/frames.ts";
import { WHOLE_FILES } from "../../bytecode/instructions/whole-files.ts";
import type { Program } from "../../bytecode/program.ts";
import { aheadOfTime } from "../../engines/optimizer/tiers/ahead-of-time.ts";
import { initialBytes, Memory } from "../../machine/memory.ts";
import { HelperCode } from "../../runtime/helper-code.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import type { Layout } from "../../runtime/layout.ts";
import { DEFAULT_MEMORY_BYTES } from "../../runtime/limits.ts";
import { Linker } from "../../runtime/linker.ts";
import { STDOUT } from "../../runtime/output.ts";
import { Fault } from "../../source/diagnostic.ts";
import { and, divU, sub } from "../../wasm/expression.ts";
import type { FunctionHandle } from "../../wasm/function-builder.ts";
import { ModuleBuilder, PAGE_BYTES } from "../../wasm/module-builder.ts";
import { placeArguments } from "./arguments.ts";
import { writeFault } from "./fault.ts";
import { FaultTables } from "./fault-tables.ts";
import { writeOpenFile, writeReadFile, writeReplaceFile } from "./files.ts";
import { refuseServices } from "./services.ts";
import { openOutput, writeFill, writeFlush } from "./streams.ts";
import { placeOf, System } from "./system.ts";

/** The module starts with what a new machine's memory holds. */
function addMemory(module: ModuleBuilder, program: Program, layout: Layout): void {
  if (initialBytes(program, []) > DEFAULT_MEMORY_BYTES) {
    throw new Fault(
      `out of memory: the program needs over ${DEFAULT_MEMORY_BYTES} bytes to start`,
      program.routines[0].span,
    );
  }
  const memory = new Memory(layout, program, [], DEFAULT_MEMORY_BYTES);
  memory.setCallerOf(0, OUTSIDE);
  const { bytes } = memory;
  const state = bytes.subarray(0, layout.output);
  module.exportMemory("memory", bytes.length / PAGE_BYTES);
  module.data(state.subarray(0, state.findLastIndex(Boolean) + 1), 0);
  module.data(bytes.subarray(layout.frames - FRAME_HEADER_BYTES, layout.frames), layout.frames - FRAME_HEADER_BYTES);
  module.data(program.data, layout.user + layout.lowestAddress);
}

function define(linker: Linker, handle: FunctionHandle, write: (code: HelperCode) => void): FunctionHandle {
  const code = new HelperCode(linker, handle);
  write(code);
  linker.module.define(code);
  return handle;
}

/** Throws a `Fault` if the program needs more than WASI has. */
export function wasiCommand(program: Program): Uint8Array<ArrayBuffer> {
  refuseServices(program);
  const layout = layoutOf(program);
  const module = new ModuleBuilder();
  const needsOptional = program.code.some(
    ({ op }) => op.name === "entropy" || op.name === "random.below" || op.name in WHOLE_FILES,
  );
  const system = new System(module, needsOptional);
  const optional = (write: (code: HelperCode, system: System) => void) => (code: HelperCode) =>
    needsOptional ? write(code, system) : code.unreachable();
  const linker = new Linker(layout, program.causes, false, module);
  const optimised = aheadOfTime({ program, linker, entries: [0] });
  addMemory(module, program, layout);
  module.data(new Uint8Array((optimised.image as Int32Array).buffer), layout.code);

  const hostFunctions: Record<keyof typeof IMPORTS, (code: HelperCode) => void> = {
    fault: (code) => writeFault(code, system, new FaultTables(program, linker.causes, optimised.sites ?? [])),
    exit(code) {
      const status = code.let(and(code.params[0], 0xff));
      code.store("i32", placeOf(code, "status"), status);
      code.call(IMPORTS.flush, STDOUT);
      system.exit(code, status);
    },
    flush: (code) => writeFlush(code, system),
    fill: (code) => writeFill(code, system),
    clock: (code) => code.return(divU(sub(system.now(code), code.load("i64", placeOf(code, "startTime"))), 1000)),
    entropy: optional((code) => code.return(system.entropy(code))),
    openFile: optional(writeOpenFile),
    readFile: optional(writeReadFile),
    replaceFile: optional(writeReplaceFile),
    // A command counts no fuel, calls no service, and has been compiled whole.
    sample: () => {},
    refuel: (code) => code.unreachable(),
    service: (code) => code.unreachable(),
  };
  for (const [name, write] of Object.entries(hostFunctions)) {
    define(linker, linker.hostFunction(IMPORTS[name as keyof typeof IMPORTS]), write);
  }
  const start = define(linker, module.declare({ params: [], results: [] }), (code) => {
    code.store("i64", placeOf(code, "startTime"), system.now(code));
    placeArguments(code, system);
    openOutput(code, system);
    code.invoke(optimised.enter, [positionOf(0)]);
    code.call(IMPORTS.flush, STDOUT);
  });
  module.export("_start", start);
  return module.encode();
}
