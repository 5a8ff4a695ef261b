// Compiles what a linker holds, and joins it to a memory.
import type { Program } from "../bytecode/program.ts";
import { gatewayTo, type HostFunctions } from "../runtime/gateway.ts";
import { IMPORT_MODULE } from "../runtime/imports.ts";
import type { Linker } from "../runtime/linker.ts";
import type { Cause } from "../runtime/operations.ts";
import type { FunctionHandle } from "../wasm/function-builder.ts";

export interface Module {
  readonly wasm: WebAssembly.Module;
  readonly causes: readonly Cause[];
}

export function compileModule(linker: Linker, enter: FunctionHandle): Module {
  linker.module.export("enter", enter);
  return { wasm: new WebAssembly.Module(linker.module.encode()), causes: linker.causes };
}

/** What running code needs of its machine. */
export interface Runtime extends Omit<HostFunctions, "fault"> {
  readonly program: Program;
  /** The cause's details are in the exchange. */
  raise(cause: Cause, position: number, fp: number): never;
}

export interface Exports {
  readonly enter: (argument: number) => number;
  /** Only the first tier's interpreter has these. */
  readonly regions?: WebAssembly.Table;
}

/** A memory outlives its machine when it is used again, and its instances with it. */
export class Bindings {
  private static readonly byMemory = new WeakMap<WebAssembly.Memory, Bindings>();
  private readonly instances = new WeakMap<Module, Exports>();
  /** Set only while code runs, so that a memory never keeps a machine alive. */
  runtime?: Runtime;

  private constructor(private readonly memory: WebAssembly.Memory) {}

  static of(memory: WebAssembly.Memory): Bindings {
    const bindings = Bindings.byMemory.get(memory) ?? new Bindings(memory);
    Bindings.byMemory.set(memory, bindings);
    return bindings;
  }

  exportsOf(module: Module): Exports {
    const exports = this.instances.get(module) ?? this.instantiate(module);
    this.instances.set(module, exports);
    return exports;
  }

  private instantiate({ wasm, causes }: Module): Exports {
    const runtime = (): Runtime => this.runtime as Runtime;
    const gateway = gatewayTo(runtime, (cause, position, fp) =>
      runtime().raise(cause < 0 ? runtime().program.causes[~cause] : causes[cause], position, fp),
    );
    const imports = { [IMPORT_MODULE]: { gateway, memory: this.memory } };
    return new WebAssembly.Instance(wasm, imports).exports as unknown as Exports;
  }
}
