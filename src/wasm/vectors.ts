// WebAssembly's operators on 128-bit vectors. Each is named for the type of its lanes and the scalar operator.
const PREFIX = 0xfd00;

const BITWISE = { and: 0x4e, or: 0x50, xor: 0x51 };

/** The operators that do to each lane just what they do to a scalar. Those that processors only emulate are left out. */
const LANEWISE = {
  u8: { ...BITWISE, add: 0x6e, sub: 0x71 },
  i32: { ...BITWISE, add: 0xae, sub: 0xb1, mul: 0xb5, shl: 0xab, shr: 0xac, shrU: 0xad },
  i64: { ...BITWISE, add: 0xce, sub: 0xd1, shl: 0xcb, shrU: 0xcd },
  f32: { add: 0xe4, sub: 0xe5, mul: 0xe6, div: 0xe7 },
  f64: { add: 0xf0, sub: 0xf1, mul: 0xf2, div: 0xf3 },
};

/** Each gives all ones in the lanes where it holds. */
const COMPARISONS = {
  i32: { eq: 0x37, ne: 0x38, lt: 0x39, ltU: 0x3a, gt: 0x3b, gtU: 0x3c, le: 0x3d, leU: 0x3e, ge: 0x3f, geU: 0x40 },
  i64: { eq: 0xd6, ne: 0xd7, lt: 0xd8, gt: 0xd9, le: 0xda, ge: 0xdb },
  f32: { eq: 0x41, ne: 0x42, lt: 0x43, gt: 0x44, le: 0x45, ge: 0x46 },
  f64: { eq: 0x47, ne: 0x48, lt: 0x49, gt: 0x4a, le: 0x4b, ge: 0x4c },
};

const SPLATS = { u8: 0x0f, i32: 0x11, i64: 0x12, f32: 0x13, f64: 0x14 };

/** Takes each bit from the first operand where the third has a 1, and else from the second. */
const BIT_SELECT = 0x52;

export type Lane = keyof typeof LANEWISE;

export type VectorOp = `${Lane}.${string}`;

export const VECTOR_BYTES = 16;
export const VECTOR_LOAD = PREFIX;
export const VECTOR_STORE = PREFIX + 0x0b;

/** Undefined if there is no such operator. */
export function vectorOpcode(op: VectorOp): number | undefined {
  const [lane, name] = op.split(".") as [Lane, string];
  const opcodes: Record<string, number | undefined> = {
    ...LANEWISE[lane],
    ...(lane !== "u8" && COMPARISONS[lane]),
    splat: SPLATS[lane],
    select: BIT_SELECT,
  };
  return opcodes[name] && PREFIX + opcodes[name];
}
