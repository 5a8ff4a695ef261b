import type { OpName } from "../../../bytecode/table.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { pastedCharacterHint } from "../../../source/pasted.ts";
import { textOf } from "../../../source/source.ts";
import { INSTRUCTIONS, MODE, REGISTER_NAMES } from "../glossary.ts";
import { SKIP } from "../parser.ts";
import { floatAt, type Kind, type ShuffleKind } from "../scanner.ts";
import type { BodyCode } from "./body-code.ts";
import { writeExtensionCall } from "./extensions.ts";
import { writeCall, writeDefinition } from "./functions.ts";

type Writer = (code: BodyCode) => void;

const REGISTERS = REGISTER_NAMES.length;

const STRAY: Cause = { message: "{word} is no instruction", hint: "text outside ASCII can only run inside a string" };
const SKIP_UNCLOSED: Cause = { message: "this `(` has no `)` to skip to" };
const LOOP_UNCLOSED: Cause = { message: "this `[` has no `]` to skip to" };
const SKIP_ELSEWHERE: Cause = {
  message: "this `(` cannot skip into or out of a function",
  hint: "a skip ends at the first `)` that follows, since parentheses do not nest",
};

/** For an instruction that always goes on to the next. */
function straight(write: Writer): Writer {
  return (code) => {
    write(code);
    code.goTo(code.at + 1);
  };
}

function plain(op: OpName): Writer {
  return straight((code) => code.emit(op));
}

function numeric(integer: OpName, float: OpName): Writer {
  return (code) =>
    code.byMode(
      code.state,
      "float",
      () => code.emit(float),
      () => code.emit(integer),
    );
}

function ordering(op: "lt" | "gt"): Writer {
  const consume = numeric(op, `float.${op}`);
  return straight((code) =>
    code.byMode(
      code.state,
      "keepOrder",
      () => code.emit(`${op}.keep`),
      () => consume(code),
    ),
  );
}

/** Shuffles pad a short stack with zeros. The depth is tested at run time only where the analysis cannot tell. */
function shuffle(kind: ShuffleKind, op: OpName): Writer {
  return straight((code) => {
    const { floor, exact } = code.depth;
    const wanted = code.builder.plan.assumesDeepStack ? 0 : INSTRUCTIONS[kind].inputs;
    for (let depth = floor; depth < wanted; depth++) {
      const addZero = (): void => {
        code.constant(0);
        if (depth > 0) code.emit("swap");
      };
      if (exact) addZero();
      else code.emit("depth").constant(depth).emit("eq").choose(addZero);
    }
    if (op === "drop") code.drop();
    else code.emit(op);
  });
}

function readRegister(code: BodyCode): BodyCode {
  const { selected } = code.state;
  return selected >= 0
    ? code.emit("variable.get", selected)
    : code.read("selected").emit("variable.get-at", 0, REGISTERS);
}

/** A pointer seldom leads to a register. With a branch of its own, that case costs compiled code nothing until it runs. */
function throughPointer(code: BodyCode, access: "fetch" | "store"): void {
  const [inMemory, end] = [code.routine.label(), code.routine.label()];
  code.emit("jump-if-cell", inMemory, REGISTERS).emit(`cell.${access}`, 0, REGISTERS).emit("jump", end);
  code.place(inMemory).emit(`cell.${access}.memory`, REGISTERS).place(end);
}

/** These may lead to code that does not know which register is selected. */
const ENDS_SELECTION: ReadonlySet<Kind> = new Set(["(", ")", "[", "]", "{", "}", "call", "'", "end"]);

function writeSelect(code: BodyCode): void {
  code.keep("selected", () => code.constant(code.token.value));
}

/** Whether another register is selected before any code reads the selection, so that this one need not be stored. */
function isSoonReplaced({ builder, at, instance }: BodyCode): boolean {
  for (let next = at + 1; (instance.states[next - instance.body.first]?.selected ?? -1) >= 0; next++) {
    const { kind } = builder.text.tokens[next];
    if (kind === "select" || ENDS_SELECTION.has(kind)) return kind === "select";
  }
  return false;
}

function writeNumber(code: BodyCode): void {
  const { at, state, token } = code;
  const float = state.on & MODE.float ? floatAt(code.builder.text.tokens, at) : undefined;
  const asInteger = (): void => code.constant(token.value).goTo(at + 1);
  if (!float) {
    asInteger();
    return;
  }
  const asFloat = (): void => code.constant(float.bits).goTo(float.next);
  if (state.off & MODE.float) code.read("float").fork("jump-if", asFloat, asInteger);
  else asFloat();
}

function writeSkip(code: BodyCode): void {
  const { at, state } = code;
  const { target } = code.token;
  const cause = target === SKIP.unclosed ? SKIP_UNCLOSED : SKIP_ELSEWHERE;
  if (target < 0 && state.top === 0) code.fail("fail", cause);
  else if (state.top !== undefined) code.drop().goTo(state.top ? at + 1 : target);
  else if (target < 0) code.fail("fail-unless", cause).goTo(at + 1);
  else code.fork("jump-unless", target, () => code.goTo(at + 1));
}

function writeLoopStart(code: BodyCode): void {
  const { at, state, token } = code;
  if (state.top) code.goTo(at + 1);
  else if (token.target < 0 && state.top === 0) code.fail("fail", LOOP_UNCLOSED);
  else if (token.target < 0)
    code
      .emit("dup")
      .fail("fail-unless", LOOP_UNCLOSED)
      .goTo(at + 1);
  else if (state.top === 0) code.goTo(token.target);
  else code.emit("dup").fork("jump-unless", token.target, () => code.goTo(at + 1));
}

function writeLoopEnd(code: BodyCode): void {
  const { at, state, token } = code;
  if (state.top !== undefined) code.drop().goTo(state.top ? token.target : at + 1);
  else code.fork("jump-if", token.target, () => code.goTo(at + 1));
}

export const WRITERS: Readonly<Record<Kind, Writer>> = {
  number: writeNumber,
  character: straight((code) => code.constant(code.token.value)),
  string: straight((code) => {
    const [address, length] = code.builder.string(code.token);
    code.constant(address).constant(length).emit("print");
  }),
  "+": straight(numeric("add", "float.add")),
  "-": straight(numeric("sub", "float.sub")),
  "*": straight(numeric("mul", "float.mul")),
  "/": straight(numeric("div", "float.div")),
  _: straight(numeric("neg", "float.neg")),
  "%": plain("mod"),
  "&": plain("and"),
  "|": plain("or"),
  "~": plain("inv"),
  "<": ordering("lt"),
  ">": ordering("gt"),
  "=": straight((code) =>
    code.byMode(
      code.state,
      "keepEqual",
      () => code.emit("eq.keep"),
      () => code.emit("eq"),
    ),
  ),
  "#": shuffle("#", "dup"),
  "\\": shuffle("\\", "drop"),
  $: shuffle("$", "swap"),
  "@": shuffle("@", "over"),
  select: straight((code) => isSoonReplaced(code) || writeSelect(code)),
  step: straight((code) => {
    const register = code.builder.text.tokens[code.at - 1].value;
    code.emit("variable.get", register).emit(code.token.value > 0 ? "inc" : "dec");
    code.emit("variable.set", register);
  }),
  ";": straight(readRegister),
  ":": straight((code) => {
    if (code.state.selected >= 0) code.emit("variable.set", code.state.selected);
    else code.require(1).read("selected").emit("variable.set-at", 0, REGISTERS);
  }),
  "?": straight((code) => throughPointer(readRegister(code), "fetch")),
  "!": straight((code) => throughPointer(readRegister(code.require(1)), "store")),
  ".": straight((code) =>
    code.byMode(
      code.state,
      "float",
      () => code.emit("print.float"),
      () => code.emit("print.signed"),
    ),
  ),
  ",": plain("emit"),
  "^": straight((code) => code.emit("take").constant(0).emit("max")),
  "(": writeSkip,
  ")": (code) => code.goTo(code.at + 1),
  "[": writeLoopStart,
  "]": writeLoopEnd,
  "{": writeDefinition,
  "}": (code) => {
    code.trace(code.at);
    code.emit("return");
  },
  call: writeCall,
  "'": writeExtensionCall,
  stray(code) {
    const hint = pastedCharacterHint(textOf(code.token));
    code.fail("fail", hint ? { ...STRAY, hint } : STRAY);
  },
  end: (code) => code.emit("return"),
};
