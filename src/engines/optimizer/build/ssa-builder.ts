import { type Places, placeOfRegister, placesOfRegisters } from "../../../analysis/mod-ref.ts";
import { takeFuel } from "../../../runtime/faulting.ts";
import { addressOfRegister, fixedValueOf, type Layout, type Register } from "../../../runtime/layout.ts";
import type { Linker } from "../../../runtime/linker.ts";
import { OUTSIDE_MEMORY } from "../../../runtime/memory.ts";
import type { Cause, Helper, Operations } from "../../../runtime/operations.ts";
import { add, type Expr, type Operand, reinterpret, typed } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { type Access, type IntType, typeOfAccess, type ValueType } from "../../../wasm/operators.ts";
import { isRare } from "../../../wasm/rare.ts";
import { isCondition } from "../../../wasm/simplify.ts";
import { type Budget, requireBudget } from "../budget.ts";
import { fpOf } from "../emit/convention.ts";
import { fitsFaultExit } from "../emit/fault-exit.ts";
import { terminate } from "../ir/edges.ts";
import { type FaultSite, type Statement, type Target, type Terminator, Value } from "../ir/ir.ts";
import { Definitions, joinValues, OpenBlock, type SsaVariable } from "./definitions.ts";

/** A deeper expression is computed where it is made, which bounds the recursion of later passes. */
const DEEPEST_EXPRESSION = 12;

/** Outside loops, a value in hand is looked for this far back. Holding it for longer costs more than a load. */
const NEARBY_BLOCKS = 8;

/** The operations of instructions' bodies, recorded in SSA form. */
export abstract class SsaBuilder implements Operations {
  readonly cell: IntType;
  readonly layout: Layout;
  readonly blocks: OpenBlock[] = [];
  readonly definitions: Definitions;
  hasFloats = false;
  readonly context = new Value("i64");
  readonly fp = fpOf(this.context);
  block = this.newBlock(false, 0);
  private readonly registers = new Map<Register, SsaVariable>();
  /** Counted fuel is the second parameter and the last result. It goes to memory only for a helper or the host. */
  readonly fuelOnEntry = new Value("i32");
  private readonly fuel: SsaVariable = {
    type: "i32",
    origin: (block) => (block === this.blocks[0] ? this.fuelOnEntry : undefined),
  };

  constructor(
    readonly linker: Linker,
    private readonly budget: Budget,
    private readonly programCauses: readonly Cause[],
  ) {
    this.definitions = new Definitions(budget);
    this.layout = linker.layout;
    this.cell = linker.layout.cell;
  }

  /** The position and frame to report a fault at. */
  protected abstract place(): Omit<FaultSite, "cause">;

  /** The value that the register is known to keep. */
  protected assumedValueOf(register: Register): Expr | undefined {
    return fixedValueOf(register, this.layout);
  }

  newBlock(isInLoop = this.block.isInLoop, frequency = this.block.frequency): OpenBlock {
    const block = new OpenBlock(isInLoop, frequency);
    this.blocks.push(block);
    return block;
  }

  end(terminator: Terminator, ...targets: OpenBlock[]): void {
    if (terminator.kind === "return" && this.linker.metered) terminator.args.push(this.get("fuel"));
    if (terminator.kind === "tail-call") terminator.args = this.withFuel(terminator.args);
    terminate(this.block, terminator, ...targets);
  }

  jump(target: OpenBlock): void {
    this.end({ kind: "jump", args: [] }, target);
  }

  /** Goes on in a new block. */
  startBlock(): OpenBlock {
    const next = this.newBlock();
    this.jump(next);
    this.block = next;
    return next;
  }

  /** Ends this block with a branch to two new ones. */
  fork(condition: Expr, probability = isRare(condition) ? 0 : undefined): [yes: OpenBlock, no: OpenBlock] {
    const { isInLoop, frequency } = this.block;
    const arm = (share: number): OpenBlock => this.newBlock(isInLoop, frequency * share);
    const arms: [OpenBlock, OpenBlock] = [arm(probability ?? 0.5), arm(1 - (probability ?? 0.5))];
    this.end({ kind: "branch", args: [condition], probability }, ...arms);
    return arms;
  }

  /** The body ends its own path. */
  leaveIf(condition: Expr, body: () => void): void {
    const yes = this.newBlock(false, 0);
    const no = this.newBlock();
    this.end({ kind: "branch", args: [condition], probability: 0 }, yes, no);
    this.block = yes;
    body();
    this.block = no;
  }

  read(variable: SsaVariable): Expr {
    return this.definitions.read(this.block, variable);
  }

  write(variable: SsaVariable, value: Expr): void {
    this.block.values.set(variable, this.let(value));
  }

  /** One whose every assignment also goes to memory, so that it can be loaded again at any point. */
  cachedVariable(type: ValueType, place: Places, address: Operand, offset: number): SsaVariable {
    const origin = (start: OpenBlock): Expr | undefined => {
      if (start.isInLoop && !(start.clobbered & place)) return undefined;
      let block = start;
      for (
        let steps = 0;
        steps < NEARBY_BLOCKS && block.incoming.length === 1 && !block.isHeader && !(block.clobbered & place);
        steps++
      ) {
        block = block.incoming[0].from;
        if (block.values.has(variable)) return block.values.get(variable);
      }
      return this.loadIn(start, type, address, offset);
    };
    const variable = { type, place, origin };
    return variable;
  }

  loadIn(block: OpenBlock, access: Access, address: Operand, offset: number): Value {
    const result = new Value(typeOfAccess(access), access === "u8" ? 256n : 0n);
    block.statements.push({ kind: "load", access, offset, args: [typed(address)], results: [result] });
    return result;
  }

  invoke(target: Target, args: Expr[], types: readonly ValueType[], writes: Places): Value[] {
    const takesFuel = this.linker.metered && writes & placeOfRegister("fuel");
    if (takesFuel) this.store("i32", 0, this.get("fuel"), addressOfRegister("fuel"));
    const results = this.addCall(target, args, types, writes);
    if (takesFuel) this.write(this.fuel, this.load("i32", 0, addressOfRegister("fuel")));
    return results;
  }

  /** Calls optimised code. The types are those of all its results. */
  invokeUnit(target: Target, args: Expr[], types: readonly ValueType[], writes: Places): Value[] {
    const results = this.addCall(target, this.withFuel(args), types, writes);
    if (!this.linker.metered) return results;
    this.write(this.fuel, results[results.length - 1]);
    return results.slice(0, -1);
  }

  /** Pure arithmetic may move to its uses. A division stays here, where it is safe and is done only once. */
  let(value: Expr): Expr {
    if (value.op === "reinterpret") this.hasFloats = true;
    if (!value.mayTrap && value.depth <= DEEPEST_EXPRESSION) return value;
    if (value.op === "reinterpret") return reinterpret(this.pin(value.args[0]));
    return this.pin(value);
  }

  load(access: Access, address: Operand, offset: number): Expr {
    return this.loadIn(this.block, access, address, offset);
  }

  store(access: Access, address: Operand, value: Operand, offset: number): void {
    const args = [typed(address), typed(value, typeOfAccess(access))];
    this.append({ kind: "store", access, offset, args, results: [] });
  }

  get(register: Register): Expr {
    return this.assumedValueOf(register) ?? this.read(this.variableOfRegister(register));
  }

  set(register: Register, value: Operand): void {
    if (register !== "fuel") this.store("i32", 0, value, addressOfRegister(register));
    this.write(this.variableOfRegister(register), typed(value));
  }

  call(helper: Helper, ...args: Operand[]): Expr[] {
    const { handle, writes, mayFault } = this.linker.link(helper);
    if (mayFault) {
      const { position, frameOffset } = this.place();
      this.store("i32", 0, position, addressOfRegister("position"));
      this.store("i32", 0, add(this.fp, frameOffset), addressOfRegister("fp"));
    }
    const typedArgs = args.map((arg, at) => typed(arg, handle.params[at]));
    return this.invoke(handle, typedArgs, handle.results, placesOfRegisters(writes));
  }

  faultIf(condition: Expr, cause: Cause | Expr, ...details: Operand[]): void {
    if (isConstant(condition, 0n)) return;
    if (condition.op === "or" && isCondition(condition)) {
      // V8 would compute both as numbers, where two branches are cheaper.
      for (const part of condition.args) this.faultIf(part, cause, ...details);
      return;
    }
    const known = "message" in cause ? cause : this.programCauses[Number(cause.value)];
    const { position, frameOffset } = this.place();
    const site = { cause: this.linker.indexOfCause(known), position, frameOffset };
    requireBudget(fitsFaultExit(site));
    const args = [condition, ...details.map((detail) => typed(detail))];
    const isBoundsCheck = cause === OUTSIDE_MEMORY && condition.op === "geU";
    this.append({ kind: "guard", site, isBoundsCheck, args, results: [] });
  }

  when(condition: Expr, body: () => void): void {
    const yes = (): Expr[] => {
      body();
      return [];
    };
    this.choose(condition, yes, () => []);
  }

  choose(condition: Expr, yes: () => Expr[], no: () => Expr[]): Expr[] {
    if (isConstant(condition)) return condition.value ? yes() : no();
    const join = this.newBlock();
    const arms = this.fork(condition);
    const [first, second] = [yes, no].map((body, at) => {
      this.block = arms[at];
      const values = body().map((value) => this.let(value));
      this.jump(join);
      return values;
    });
    this.block = join;
    return first.map((value, at) => joinValues(join, [value, second[at]]));
  }

  charge(fuel: Operand): void {
    if (this.linker.metered) takeFuel(this, fuel);
  }

  private append(statement: Statement): void {
    this.budget.spend();
    this.block.statements.push(statement);
  }

  private withFuel(args: Expr[]): Expr[] {
    return this.linker.metered ? args.toSpliced(1, 0, this.get("fuel")) : args;
  }

  private addCall(target: Target, args: Expr[], types: readonly ValueType[], writes: Places): Value[] {
    const results = types.map((type) => new Value(type));
    this.append({ kind: "call", target, args, results });
    this.block.clobber(writes);
    return results;
  }

  private pin(value: Expr): Value {
    const result = new Value(value.type);
    this.append({ kind: "let", args: [value], results: [result] });
    return result;
  }

  private variableOfRegister(register: Register): SsaVariable {
    if (register === "fuel") return this.fuel;
    const variable =
      this.registers.get(register) ??
      this.cachedVariable("i32", placeOfRegister(register), 0, addressOfRegister(register));
    this.registers.set(register, variable);
    return variable;
  }
}
