import type { Cause } from "../../../runtime/operations.ts";
import type { Instance } from "../analysis/plan.ts";
import { FUNCTION_NAMES } from "../glossary.ts";
import type { Body } from "../parser.ts";
import type { BodyCode } from "./body-code.ts";
import { Code, type Part } from "./code.ts";
import type { TextBuilder } from "./text-builder.ts";

export const NOT_DEFINED: Cause = {
  message: "function {word} is not defined",
  hint: "a definition takes effect when it runs, so it must come before the call",
};

function bindingOf(letter: number): Part {
  return FUNCTION_NAMES[letter] as Part;
}

/** A binding's variable is 0 until a definition runs. It holds a reference only if a call may need to choose. */
export function writeDefinition(code: BodyCode): void {
  const { builder, token } = code;
  const generic = builder.plan.generic.get(builder.text.bodies.get(code.at) as Body);
  code.keep(bindingOf(token.value), () => {
    if (generic && (builder.isOpen || builder.text.definitions[token.value].length > 1)) {
      code.emit("reference", builder.assembler.reference(builder.routineOf(generic)));
    } else code.constant(1);
  });
  code.goTo(token.target);
}

function callGeneric(code: Code, letter: number, known?: Body): void {
  const { builder } = code;
  const bodies = known ? [known] : builder.text.definitions[letter];
  if (builder.isOpen || bodies.length > 1) code.read(bindingOf(letter)).emit("call-ref");
  else code.emit("call", builder.routineOf(builder.plan.generic.get(bodies[0]) as Instance).index);
}

export function writeCall(code: BodyCode): void {
  const { builder, at, token } = code;
  const binding = code.state.bindings[token.value];
  if (binding === "unbound") {
    code.fail("fail", NOT_DEFINED);
    return;
  }
  if (binding === "unknown") code.read(bindingOf(token.value)).fail("fail-unless", NOT_DEFINED);
  const entries = (token.loop?.depth ?? 0) + 1;
  code.keep("returns", () => code.constant(at).emit("aux.push").read("returns").constant(entries).emit("add"));
  code.trace(at);
  const callee = code.instance.callees.get(at);
  if (callee) code.emit("call", builder.routineOf(callee).index);
  else callGeneric(code, token.value, binding === "unknown" ? undefined : binding);
  code.keep("returns", () => code.emit("aux.pop").emit("drop").read("returns").constant(entries).emit("sub"));
  code.resume(at + 1);
}

/** Lets the host call each function by its letter, as it is bound then. */
export function writeHostEntries(builder: TextBuilder): void {
  for (const [letter, [body]] of builder.text.definitions.entries()) {
    if (!body) continue;
    const name = FUNCTION_NAMES[letter];
    const brace = builder.text.tokens[body.first - 1];
    const code = new Code(builder, builder.assembler.routine(name, "builtin", { ...brace, start: brace.start + 1 }));
    builder.assembler.words.set(name, code.routine.index);
    // A fault may have cut the last run short.
    code.keep("returns", () => code.constant(0));
    code.read(bindingOf(letter)).fail("fail-unless", NOT_DEFINED);
    callGeneric(code, letter);
    code.emit("return");
  }
}
