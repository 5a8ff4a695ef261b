import type { ByteWriter } from "./byte-writer.ts";
import { type Expr, isConstant } from "./node.ts";
import { BYTES_OF, OPERATORS, type OperatorName } from "./operators.ts";
import { type VectorOp, vectorOpcode } from "./vectors.ts";

function writeFloatConstant(out: ByteWriter, bits: Expr): void {
  out.byte(bits.type === "i32" ? 0x43 : 0x44);
  for (let at = 0; at < BYTES_OF[bits.type]; at++) out.byte(Number((bits.value >> BigInt(8 * at)) & 0xffn));
}

/** Of an operator's node. It is 0 or undefined if WebAssembly has none for such operands. */
export function opcodeOf({ op, type, args }: Expr): number | undefined {
  if (op === "select") return 0x1b;
  return type === "v128" ? vectorOpcode(op as VectorOp) : OPERATORS[op as OperatorName].opcodes[args[0].type];
}

/** Writes the instructions that leave the expression's value on WebAssembly's stack. */
export function encodeExpression(out: ByteWriter, expr: Expr): void {
  const { op, type, args } = expr;
  if (op === "local") {
    out.byte(0x20).unsigned(expr.index);
  } else if (op === "const") {
    out.byte(type === "i32" ? 0x41 : 0x42).signed(expr.value);
  } else if (op === "reinterpret" && isConstant(args[0])) {
    writeFloatConstant(out, args[0]);
  } else if (op === "mask") {
    out.byte(0x41).byte(0);
    encodeExpression(out, args[0]);
    out.byte(0x6b);
    if (type === "i64") out.byte(0xac);
  } else {
    for (let at = 0; at < args.length; at++) encodeExpression(out, args[at]);
    const opcode = opcodeOf(expr);
    if (!opcode) throw new TypeError(`WebAssembly has no ${op} for ${args[0].type}`);
    out.opcode(opcode);
  }
}
