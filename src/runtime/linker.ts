import type { FunctionHandle, Signature } from "../wasm/function-builder.ts";
import { ModuleBuilder } from "../wasm/module-builder.ts";
import type { ValueType } from "../wasm/operators.ts";
import { GATEWAY, passToGateway } from "./gateway.ts";
import { HelperCode } from "./helper-code.ts";
import { IMPORT_MODULE, IMPORTS } from "./imports.ts";
import type { Layout, Register } from "./layout.ts";
import type { Cause, Helper, HelperType, ImportedHelper } from "./operations.ts";

export interface LinkedHelper {
  readonly handle: FunctionHandle;
  /** The registers that a call may change. */
  readonly writes: ReadonlySet<Register>;
  /** If so, its caller sets `position` and `fp` first. */
  readonly mayFault: boolean;
}

/** A module in the making. It gains each helper and each cause of a fault when code first asks for it. */
export class Linker {
  readonly module: ModuleBuilder;
  readonly causes: Cause[];
  readonly isShared: boolean;
  private readonly causeIndices = new Map<Cause, number>();
  private readonly gateway?: FunctionHandle;
  private readonly linked = new Map<Helper, LinkedHelper>();

  constructor(
    readonly layout: Layout,
    /** Without these, the module is to serve any program whose layout has the same key. */
    programCauses: readonly Cause[] | undefined,
    /** Whether the code counts fuel. */
    readonly metered: boolean,
    /**
     * A module that has no host of ours, whose maker gives it a memory and defines each `hostFunction`. Or a shared
     * linker, whose helpers this one then need not generate again.
     */
    base?: ModuleBuilder | Linker,
  ) {
    this.causes = [...(programCauses ?? [])];
    this.isShared = programCauses === undefined;
    if (base instanceof Linker) {
      this.module = base.module.fork(new Set([...base.linked.values()].map(({ handle }) => handle)));
      this.gateway = base.gateway;
      this.causes = [...base.causes];
      for (const [helper, linked] of base.linked) this.linked.set(helper, linked);
    } else if (base) {
      this.module = base;
      for (const helper of Object.values(IMPORTS)) this.addImport(helper, base.declare(this.signatureOf(helper)));
    } else {
      this.module = new ModuleBuilder();
      this.module.importMemory(IMPORT_MODULE, "memory", layout.tallyBytes !== undefined);
      this.gateway = this.module.importFunction(IMPORT_MODULE, "gateway", GATEWAY);
    }
  }

  hostFunction(helper: ImportedHelper): FunctionHandle {
    return this.link(helper).handle;
  }

  link(helper: Helper): LinkedHelper {
    const known = this.linked.get(helper);
    if (known) return known;
    const code = new HelperCode(this, this.module.declare(this.signatureOf(helper)));
    if ("body" in helper) helper.body(code, ...code.params);
    else passToGateway(code, this.gateway as FunctionHandle, helper, this.layout);
    this.module.define(code);
    if (!("body" in helper)) return this.addImport(helper, code.handle);
    const linked = { handle: code.handle, writes: code.writes, mayFault: code.mayFault };
    this.linked.set(helper, linked);
    return linked;
  }

  helperOf(handle: FunctionHandle): Helper | undefined {
    return [...this.linked].find(([, linked]) => linked.handle === handle)?.[0];
  }

  indexOfCause(cause: Cause): number {
    let index = this.causeIndices.get(cause);
    if (index === undefined) {
      index = this.causes.push(cause) - 1;
      this.causeIndices.set(cause, index);
    }
    return index;
  }

  private addImport(helper: ImportedHelper, handle: FunctionHandle): LinkedHelper {
    const linked = { handle, writes: new Set(helper.writes), mayFault: true };
    this.linked.set(helper, linked);
    return linked;
  }

  private signatureOf({ params, results }: Helper): Signature {
    const concrete = (type: HelperType): ValueType => (type === "cell" ? this.layout.cell : type);
    return { params: params.map(concrete), results: results.map(concrete) };
  }
}
