import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { EXTENSIONS, MODE } from "../glossary.ts";
import { SLOT } from "../protocol.ts";
import type { BodyCode } from "./body-code.ts";
import { Code } from "./code.ts";
import type { TextBuilder } from "./text-builder.ts";

const NO_SUCH_EXTENSION: Cause = { message: "there is no extension {0}", hint: "the extensions are 0 to {1}" };

/** The number has been popped. */
function writeExtension(code: Code, extension: (typeof EXTENSIONS)[number]): void {
  const { name, inputs, outputs, sets = 0, clears = 0, stops } = extension;
  code.setModes(sets | clears, sets);
  if (name === "float" || name === "integer" || name === "breakpoint" || name === "keep") return;
  if (inputs > 0) code.emit("service.put", SLOT.value);
  code.service(name, name === "state" ? "service.stack" : "service.call");
  if (outputs > 0) code.emit("service.get", SLOT.value);
  if (stops) code.never();
}

function refuseNumber(code: Code): void {
  code.constant(EXTENSIONS.length - 1).fail("fail.with", NO_SUCH_EXTENSION);
}

function writeDispatcher(builder: TextBuilder): RoutineAssembler {
  const code = new Code(
    builder,
    builder.assembler.routine("extension", "builtin", builder.routineOf(builder.plan.top).span),
  );
  for (const [number, extension] of EXTENSIONS.entries()) {
    code.constant(number).emit("eq.keep");
    code.choose(() => {
      writeExtension(code.drop(), extension);
      if (!extension.stops) code.emit("return");
    });
  }
  refuseNumber(code);
  return code.routine;
}

export function writeExtensionCall(code: BodyCode): void {
  const { at, state, builder } = code;
  if (state.on & state.off & MODE.trace) code.keep("wasTracing", () => code.read("trace"));
  if (state.top === undefined) {
    builder.dispatcher ??= writeDispatcher(builder);
    code.require(1);
    code.describeState(at);
    code.emit("call", builder.dispatcher.index).goTo(at + 1);
    return;
  }
  const extension = EXTENSIONS[state.top];
  if (!extension) {
    refuseNumber(code);
    return;
  }
  code.drop();
  if (extension.name === "state") code.describeState(at);
  writeExtension(code, extension);
  if (!extension.stops) code.goTo(at + 1);
}
