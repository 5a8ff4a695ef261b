// Turns each function, as it is compiled for some of its callers, into a procedure for the inference of kinds.
import { fixOf, insertAfter } from "../../../../source/fix.ts";
import { operationOf, pushing, taking } from "../../../../tools/check/kinds/operations.ts";
import {
  type Action,
  EXEMPT,
  Label,
  type Need,
  type Operation,
  Procedure,
  Variable,
} from "../../../../tools/check/kinds/procedure.ts";
import { ANY, FLAG, FLOAT, INTEGER, NUMBER, type Value } from "../../../../tools/check/kinds/value.ts";
import type { FlowState } from "../../analysis/flow-state.ts";
import type { Instance } from "../../analysis/plan.ts";
import { EXTENSIONS, INSTRUCTIONS, MODE, REGISTER_NAMES } from "../../glossary.ts";
import type { Text } from "../../parser.ts";
import { floatAt, isShuffle, type Loop, type Token } from "../../scanner.ts";

const [INTEGER_LITERAL, FLOAT_LITERAL, UNKNOWN_ITEM, DISCARD] = [
  pushing(NUMBER),
  pushing(FLOAT),
  pushing(ANY),
  taking(1),
];

/** A greater integer is likely to be meant as the bits of a float. */
const LEAST_NORMAL_BITS = 1 << 23;

/** Only a literal is blamed: small integers add up as they should in float mode too, and programs count on that. */
const A_FLOAT: Need = {
  noun: "a float in float mode",
  code: "float-mismatch",
  refuses: (value) => value.is(INTEGER) && Boolean(value.number) && Math.abs(value.number ?? 0) < LEAST_NORMAL_BITS,
  advise: ({ source }) => ({
    hint: "a float has a dot, as in `2.0`; nothing converts an integer",
    fix:
      source?.type === "apply" && source.number ? fixOf("Make it a float", insertAfter(source.span, ".0")) : undefined,
  }),
};

const AN_INTEGER: Need = {
  noun: "an integer outside float mode",
  refuses: (value) => value.is(FLOAT),
  advise: () => ({ hint: "`0'` enters float mode, and `1'` leaves it" }),
};

export class Translation {
  readonly procedures = new Map<Instance, Procedure>();
  /** The first operand of each computation, when it was first followed. */
  readonly operands = new Map<Action, Value>();
  private readonly registers = Array.from(REGISTER_NAMES, (name) => new Variable(name, "open"));
  private readonly operations = new Map<string, Operation>();
  private readonly labels = new Map<number, Label>();
  private readonly heads = new Map<number, Label>();
  /** The tokens that a skip leads to from outside their loop. */
  private readonly sideEntrances = new Set<number>();

  /** The first instance is the top level. */
  constructor(
    private readonly text: Text,
    instances: readonly Instance[],
  ) {
    for (const instance of instances) {
      this.procedures.set(
        instance,
        new Procedure(instance === instances[0] ? "top" : "word", text.tokens[instance.body.first]),
      );
    }
    for (const [instance, procedure] of this.procedures) this.translate(instance, procedure);
  }

  private translate(instance: Instance, procedure: Procedure): void {
    const { body, states } = instance;
    const { tokens } = this.text;
    this.labels.clear();
    this.heads.clear();
    for (let at = body.first; at <= body.last; at++) {
      const [token, state, label] = [tokens[at], states[at - body.first], this.labels.get(at)];
      if (label) procedure.control("label", token, label);
      if (this.sideEntrances.has(at)) procedure.call(token);
      if (at === body.last) procedure.control("return", token);
      else if (state) at = this.token(instance, procedure, at, state);
    }
  }

  /** Gives the last token that it has read. */
  private token({ callees }: Instance, procedure: Procedure, at: number, state: FlowState): number {
    const { tokens } = this.text;
    const token = tokens[at];
    const { kind, value } = token;
    const register = this.registers[state.selected];
    const callee = callees.get(at);
    const float = kind === "number" && state.on & MODE.float ? floatAt(tokens, at) : undefined;
    if (float) {
      if (state.off & MODE.float) procedure.call(token);
      else procedure.apply({ ...token, end: tokens[float.next - 1].end }, FLOAT_LITERAL);
      return float.next - 1;
    }
    if (kind === "number" || kind === "character") procedure.apply(token, INTEGER_LITERAL, value);
    else if (kind === "call") procedure.call(token, callee && this.procedures.get(callee));
    else if (kind === "(" || kind === "[" || kind === "]") this.bracket(procedure, at, state);
    else if (kind === ";" && register) procedure.access("get", token, register);
    else if ((kind === ":" || kind === "step") && register) {
      if (kind === "step") procedure.apply(token, UNKNOWN_ITEM);
      procedure.access("set", token, register);
    } else if (kind === "stray" || kind === "end") procedure.control("stop", token);
    else if (kind === "'") this.extension(procedure, token, state);
    else if (kind === ":" || kind === "step") procedure.call(token);
    else if (INSTRUCTIONS[kind].effect !== "--") this.compute(procedure, token, state);
    return at;
  }

  private bracket(procedure: Procedure, at: number, { top }: FlowState): void {
    const { tokens } = this.text;
    const token = tokens[at];
    const { kind, target } = token;
    const skip = (type: "jump" | "branch"): void => {
      if (!this.labels.has(target)) this.labels.set(target, new Label(kind === "["));
      procedure.control(type, token, this.labels.get(target));
    };
    if (kind === "]") {
      const head = this.heads.get(target);
      if (head && top !== 0) procedure.control("branch", token, head);
      else procedure.apply(token, DISCARD);
    } else if (kind === "[") {
      if (!top && target >= 0) {
        procedure.apply(token, UNKNOWN_ITEM);
        skip("branch");
      }
      this.heads.set(at + 1, new Label());
      procedure.control("label", token, this.heads.get(at + 1));
    } else if (target < 0 || top || !isInside(token.loop, tokens[target - 1].loop)) {
      if (target >= 0 && !top) this.sideEntrances.add(target);
      procedure.apply(token, DISCARD);
    } else if (top === 0) {
      procedure.apply(token, DISCARD);
      skip("jump");
    } else skip("branch");
  }

  private extension(procedure: Procedure, token: Token, { top }: FlowState): void {
    const extension = top === undefined ? undefined : EXTENSIONS[top];
    if (!extension) procedure.call(token);
    else procedure.apply(token, taking(extension.inputs + 1, ...Array<number>(extension.outputs).fill(NUMBER)));
    if (extension?.stops) procedure.control("stop", token);
  }

  private compute(procedure: Procedure, token: Token, { on, off }: FlowState): void {
    const kind = token.kind as keyof typeof INSTRUCTIONS;
    const keep = kind === "=" ? MODE.keepEqual : kind === "<" || kind === ">" ? MODE.keepOrder : 0;
    if (on & off & keep) {
      procedure.call(token);
      return;
    }
    const mode = on & keep ? "keep" : on & off & MODE.float ? "either" : on & MODE.float ? "float" : "integer";
    const key = kind + mode;
    if (!this.operations.has(key)) this.operations.set(key, this.operationFor(kind, mode));
    procedure.apply(token, this.operations.get(key) as Operation);
  }

  private operationFor(kind: keyof typeof INSTRUCTIONS, mode: "keep" | "either" | "float" | "integer"): Operation {
    const { effect, inputs } = INSTRUCTIONS[kind];
    if (mode === "keep") return operationOf(kind, "a b -- a flag", () => FLAG);
    const plain = operationOf(kind, effect, (output) => (output === "flag" ? FLAG : ANY));
    if (isShuffle(kind) || !"+-*/_<>.".includes(kind)) return plain;
    const need = mode === "float" ? A_FLOAT : mode === "integer" ? AN_INTEGER : undefined;
    const isSum = kind === "+" || kind === "-";
    return {
      ...plain,
      needs: Array<Need | undefined>(inputs).fill(need),
      resultOf: (operands) =>
        "<>".includes(kind) ? FLAG : mode === "float" && operands.some((value) => value.is(FLOAT)) ? FLOAT : ANY,
      inspect: ({ action, operands }) => {
        if (!this.operands.has(action)) this.operands.set(action, operands[0]);
        const mayBeCounting =
          mode === "float" && (isSum || "<>".includes(kind)) && !operands.some((value) => value.is(FLOAT));
        return mayBeCounting ? EXEMPT : undefined;
      },
    };
  }
}

/** Whether the inner loop is the outer one, or lies in it. */
function isInside(inner: Loop | undefined, outer: Loop | undefined): boolean {
  let loop = inner;
  while (loop && loop.depth > (outer?.depth ?? 0)) loop = loop.outer;
  return loop === outer;
}
