import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { lazily } from "../../../source/lazily.ts";
import { CELL_BYTES } from "../cells.ts";
import type { Scope } from "../resolving/calls.ts";
import { allots, bindsVariable, type Node, nameUsedBy } from "../syntax.ts";
import type { Arena, Code } from "./code.ts";
import { Control } from "./control.ts";
import type { Homes } from "./homes.ts";
import { type Copies, type Copy, type Element, literalElements } from "./literal-sharing.ts";
import type { NameTable } from "./name-table.ts";
import { Names } from "./names.ts";
import type { ProgramBuilder } from "./program-builder.ts";
import { writeConversion } from "./streams.ts";

const RESERVED: Cause = { message: "`define` is reserved, and cannot be run", hint: "`func` and `macro` define words" };

/** Whether a call of the func may take memory that it must release. */
export function takesCallMemory({ resolution }: ProgramBuilder, { body, nodes, needsFrame }: Scope): boolean {
  const makesCell = (node: Node): boolean => {
    const name = nameUsedBy(node);
    return name !== undefined && node.kind !== "ref" && bindsVariable(node) && resolution.factsOf(name).isBoxed;
  };
  return body.kind === "func" && (needsFrame || nodes.some((node) => allots(node) || makesCell(node)));
}

/** Leaves the numbered frame that the func entered at its start. */
function leaveFrame(code: Code, builder: ProgramBuilder, table: NameTable): void {
  if (!table.isEmpty) code.op("call", table.unwind().index);
  code.get(builder.frame()).run("dec").set(builder.frame());
}

/** A fault or `exit` leaves calls unfinished. This releases what they held, before the host's next call. */
export function writeReset(builder: ProgramBuilder, table: NameTable): RoutineAssembler {
  return builder.builtin("reset", (code) => {
    code.repeat(
      () => code.get(builder.frame()),
      () => leaveFrame(code, builder, table),
    );
    builder.emptyCallArena(code);
  });
}

/** Writes the routine of one body. */
export class RoutineWriter {
  private readonly names: Names;
  private readonly control: Control;
  /** Where the pieces of a format find their channel. */
  private readonly channel = lazily(() => this.code.local());

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly table: NameTable,
    private readonly scope: Scope,
    private readonly code: Code,
    globals: Homes,
  ) {
    this.names = new Names(builder, table, scope, code, globals);
    this.control = new Control(code, this.names, () => this.inArena("arena.take"));
  }

  /** Tells where it copies literals, other than those of the top level that run only once. */
  write(): Copies {
    const { code, scope, builder } = this;
    const keepsCount = scope.body.kind === "func" && scope.needsFrame;
    const marks = takesCallMemory(builder, scope) ? builder.callArena().map((slot) => [slot, code.local()]) : [];
    const marking = code.stretch(() => {
      for (const [slot, mark] of marks) code.get(slot).set(mark);
    });
    if (keepsCount) code.get(builder.frame()).run("inc").set(builder.frame());
    const literals = this.writeNodes();
    this.control.leave();
    if (keepsCount) leaveFrame(code, builder, this.table);
    const releasing = code.stretch(() => {
      if (marks.length === 0) return;
      const [[top, topMark], [end, endMark]] = marks;
      // The end seldom moves, and to compiled code a variable that it never sets is a constant.
      code.get(topMark).set(top).get(endMark).get(end).run("ne");
      code.branch(() => code.get(endMark).set(end));
    });
    code.op("return");
    return { literals, marks: keepsCount ? [] : [marking, releasing] };
  }

  private writeNodes(): Copy[] {
    const { code, builder } = this;
    const { nodes, body, dominance } = this.scope;
    const literals: Copy[] = [];
    const addressOf = (node: Element): number | bigint =>
      node.kind === "cells" ? builder.cells(node.cells) : node.value;
    const write = (at: number): void => {
      code.span = nodes[at].token;
      this.names.at = at;
      this.node(nodes[at]);
    };
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      const mayRepeat = body.kind !== "top" || dominance.outerLoops[at] !== at;
      const elements = node.kind === "array" && mayRepeat && literalElements(nodes, at);
      if (elements) {
        const stretch = code.stretch(() => {
          for (const end = at + 2 * elements.length + 1; at < end; at++) write(at);
          write(at);
        });
        literals.push({ ...stretch, level: 2, original: () => builder.cells(elements.map(addressOf)) });
      } else if (node.kind === "cells" && mayRepeat && !node.isShared) {
        literals.push({ ...code.stretch(() => write(at)), level: 1, original: () => builder.cells(node.cells) });
      } else write(at);
    }
    return literals;
  }

  private node(node: Node): unknown {
    const { code, names, control, builder } = this;
    const { block } = control;
    switch (node.kind) {
      case "number":
        return code.routine.constant(code.span, node.value);
      case "steps":
        return code.run(...node.steps);
      case "text":
        return code.run(...builder.text(node.text), "print");
      case "cells":
        code.run(builder.cells(node.cells));
        return node.isShared || this.inArena("arena.copy", node.cells.length * CELL_BYTES);
      case "allot":
        return this.inArena("arena.take");
      case "resize":
        return code.run("swap", "over").branch(
          () => code.run("resize"),
          () => code.run("nip", "alloc"),
        );
      case "gets":
        code.op("call", builder.streams.get("read line").index).run("dup");
        return code.branch(
          () => {
            code.run("over", "swap");
            this.inArena("arena.copy");
            code.run("swap", "free");
          },
          () => code.run("drop"),
        );
      case "conversion":
        return writeConversion(code, node.conversion);
      case "keep channel":
        return code.set(this.channel());
      case "kept channel":
        return code.get(this.channel());
      case "stream":
        return code.op("call", builder.streams.get(node.routine).index);
      case "reserved":
        return code.fail(RESERVED);
      case "service":
        return code.routine.callService(code.span, builder.assembler.service(node.service), node.inputs, node.outputs);
      case "stack-service":
        return code.op("service.stack", builder.assembler.service(node.service));
      case "id":
        return names.id(node.name);
      case "exec":
        return names.execute(node.name);
      case "set":
        return names.set(node.name);
      case "addr":
        return names.addr(node.name);
      case "ref":
        return names.ref(node.name);
      case "access":
        return names.access(node.name, node.member);
      case "define":
        return names.define(node, () => code.borrow());
      case "member":
        return block.member?.(node.name);
      case "case":
        return block.case?.(node);
      case "from":
      case "to":
      case "step":
        return block.clause?.(node.kind);
      case "else":
      case "pass":
      case "defer":
      case "element":
        return block[node.kind]?.();
      case "while":
        return code.op("jump-unless", block.breakTo);
      case "break":
      case "continue":
      case "return":
        return code.op("jump", block[`${node.kind}To`]);
      case "end":
        return control.leave();
      default:
        return control.enter(node);
    }
  }

  /** Takes from the memory of the active func call, or of the whole run if there is none. */
  private inArena(op: "arena.take" | "arena.copy", size?: number): void {
    const { code, builder } = this;
    const { kind } = this.scope.body;
    const take = (arena: () => Arena) => (): Code =>
      op === "arena.take" && kind !== "top" ? code.allot(arena()) : code.op(op, arena()[0].index, arena()[1].index);
    if (size !== undefined) code.run(size);
    if (kind === "macro") code.get(builder.frame()).branch(take(builder.callArena), take(builder.globalArena));
    else take(kind === "func" ? builder.callArena : builder.globalArena)();
  }
}
