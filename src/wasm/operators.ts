import { VECTOR_BYTES, VECTOR_LOAD, VECTOR_STORE } from "./vectors.ts";

export type IntType = "i32" | "i64";
export type ValueType = IntType | "f32" | "f64" | "v128";

export const TYPE_CODES: Readonly<Record<ValueType, number>> = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
};
export const BYTES_OF: Readonly<Record<ValueType, number>> = { i32: 4, i64: 8, f32: 4, f64: 8, v128: VECTOR_BYTES };

export function isInteger(type: ValueType): type is IntType {
  return type === "i32" || type === "i64";
}

/** The type of the same width and the other kind. */
export const REINTERPRETED: Readonly<Record<ValueType, ValueType>> = {
  i32: "f32",
  i64: "f64",
  f32: "i32",
  f64: "i64",
  v128: "v128",
};

/** Works on signed values. It gives undefined where the operator would trap. */
type Fold = (a: bigint, b: bigint, bits: number) => bigint | boolean | undefined;

export interface Operator {
  /** By the type of the operands. */
  readonly opcodes: Partial<Record<ValueType, number>>;
  /** Evaluates the operator on integer constants. */
  readonly fold?: Fold;
}

function operator(i32: number, i64: number, f32: number, f64: number, fold?: Fold): Operator {
  return { opcodes: { i32, i64, f32, f64 }, fold };
}

const NONE = 0;
const unsigned = (value: bigint, bits: number): bigint => BigInt.asUintN(bits, value);
const shift = (count: bigint, bits: number): bigint => count & BigInt(bits - 1);

/** WebAssembly's pure operators. Those without a suffix are signed. */
export const OPERATORS = {
  add: operator(0x6a, 0x7c, 0x92, 0xa0, (a, b) => a + b),
  sub: operator(0x6b, 0x7d, 0x93, 0xa1, (a, b) => a - b),
  mul: operator(0x6c, 0x7e, 0x94, 0xa2, (a, b) => a * b),
  div: operator(0x6d, 0x7f, 0x95, 0xa3, (a, b) => (b ? a / b : undefined)),
  divU: operator(0x6e, 0x80, NONE, NONE, (a, b, bits) => (b ? unsigned(a, bits) / unsigned(b, bits) : undefined)),
  rem: operator(0x6f, 0x81, NONE, NONE, (a, b) => (b ? a % b : undefined)),
  remU: operator(0x70, 0x82, NONE, NONE, (a, b, bits) => (b ? unsigned(a, bits) % unsigned(b, bits) : undefined)),
  and: operator(0x71, 0x83, NONE, NONE, (a, b) => a & b),
  or: operator(0x72, 0x84, NONE, NONE, (a, b) => a | b),
  xor: operator(0x73, 0x85, NONE, NONE, (a, b) => a ^ b),
  shl: operator(0x74, 0x86, NONE, NONE, (a, b, bits) => a << shift(b, bits)),
  shr: operator(0x75, 0x87, NONE, NONE, (a, b, bits) => a >> shift(b, bits)),
  shrU: operator(0x76, 0x88, NONE, NONE, (a, b, bits) => unsigned(a, bits) >> shift(b, bits)),
  rotr: operator(
    0x78,
    0x8a,
    NONE,
    NONE,
    (a, b, bits) => (unsigned(a, bits) >> shift(b, bits)) | (a << shift(-b, bits)),
  ),
  clz: operator(0x67, 0x79, NONE, NONE),
  ctz: operator(0x68, 0x7a, NONE, NONE),
  popcount: operator(0x69, 0x7b, NONE, NONE),
  eq: operator(0x46, 0x51, 0x5b, 0x61, (a, b) => a === b),
  ne: operator(0x47, 0x52, 0x5c, 0x62, (a, b) => a !== b),
  lt: operator(0x48, 0x53, 0x5d, 0x63, (a, b) => a < b),
  gt: operator(0x4a, 0x55, 0x5e, 0x64, (a, b) => a > b),
  le: operator(0x4c, 0x57, 0x5f, 0x65, (a, b) => a <= b),
  ge: operator(0x4e, 0x59, 0x60, 0x66, (a, b) => a >= b),
  ltU: operator(0x49, 0x54, NONE, NONE, (a, b, bits) => unsigned(a, bits) < unsigned(b, bits)),
  gtU: operator(0x4b, 0x56, NONE, NONE, (a, b, bits) => unsigned(a, bits) > unsigned(b, bits)),
  leU: operator(0x4d, 0x58, NONE, NONE, (a, b, bits) => unsigned(a, bits) <= unsigned(b, bits)),
  geU: operator(0x4f, 0x5a, NONE, NONE, (a, b, bits) => unsigned(a, bits) >= unsigned(b, bits)),
  wrap: operator(NONE, 0xa7, NONE, NONE, (a) => a),
  extend: operator(0xac, NONE, NONE, NONE, (a) => a),
  extendU: operator(0xad, NONE, NONE, NONE, (a) => unsigned(a, 32)),
  negate: operator(NONE, NONE, 0x8c, 0x9a),
  magnitude: operator(NONE, NONE, 0x8b, 0x99),
  ceil: operator(NONE, NONE, 0x8d, 0x9b),
  floor: operator(NONE, NONE, 0x8e, 0x9c),
  nearest: operator(NONE, NONE, 0x90, 0x9e),
  sqrt: operator(NONE, NONE, 0x91, 0x9f),
  demote: operator(NONE, NONE, NONE, 0xb6),
  promote: operator(NONE, NONE, 0xbb, NONE),
  toFloat: operator(0xb2, 0xb9, NONE, NONE),
  toFloatU: operator(0xb3, 0xba, NONE, NONE),
  truncate: operator(NONE, NONE, 0xfc00, 0xfc06),
  truncateU: operator(NONE, NONE, 0xfc01, 0xfc07),
  reinterpret: operator(0xbe, 0xbf, 0xbc, 0xbd),
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

/** Each integer comparison, and the one that holds when it does not. */
export const OPPOSITES: Readonly<Partial<Record<string, OperatorName>>> = {
  eq: "ne",
  ne: "eq",
  lt: "ge",
  ge: "lt",
  gt: "le",
  le: "gt",
  ltU: "geU",
  geU: "ltU",
  gtU: "leU",
  leU: "gtU",
};

/** What a load or store moves: a value of a type, or one unsigned byte as an i32. */
export type Access = ValueType | "u8";

export const LOAD_OPCODES: Readonly<Record<Access, number>> = {
  i32: 0x28,
  i64: 0x29,
  f32: 0x2a,
  f64: 0x2b,
  u8: 0x2d,
  v128: VECTOR_LOAD,
};
export const STORE_OPCODES: Readonly<Record<Access, number>> = {
  i32: 0x36,
  i64: 0x37,
  f32: 0x38,
  f64: 0x39,
  u8: 0x3a,
  v128: VECTOR_STORE,
};

export function widthOf(access: Access): number {
  return access === "u8" ? 1 : BYTES_OF[access];
}

export function typeOfAccess(access: Access): ValueType {
  return access === "u8" ? "i32" : access;
}
