// Checks of what callers pass. A mistake of theirs is a TypeError or a RangeError, and never a fault.
import { quote } from "../source/diagnostic.ts";
import type { Content } from "./types.ts";

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value instanceof Promise) return "a promise";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function mismatch(name: string, wanted: string, value: unknown, Kind: ErrorConstructor = TypeError): Error {
  return new Kind(`${name} must be ${wanted}, but it is ${describe(value)}`);
}

/** `instanceof` would refuse the arrays of another realm, such as those of a test runner's sandbox. */
function isA(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function asString(name: string, value: unknown): string {
  if (typeof value !== "string") throw mismatch(name, "a string", value);
  return value;
}

export function asBytes(name: string, value: unknown): Uint8Array {
  if (!isA(value, "Uint8Array")) throw mismatch(name, "a Uint8Array", value);
  return value as Uint8Array;
}

export function asContent(name: string, value: unknown): Content {
  if (typeof value !== "string" && !isA(value, "Uint8Array")) throw mismatch(name, "a string or a Uint8Array", value);
  return value as Content;
}

export function bytesOf(content: Content): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<Content> {
  return typeof (value as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === "function";
}

export function asBoolean(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw mismatch(name, "true or false", value);
  return value;
}

export function asArray(name: string, value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw mismatch(name, "an array", value);
  return value;
}

export function asFunction<F>(name: string, value: F): F {
  if (typeof value !== "function") throw mismatch(name, "a function", value);
  return value;
}

export function asCount(name: string, value: unknown, most: number): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most) return value as number;
  throw mismatch(name, `a whole number from 0 to ${most}`, value, typeof value === "number" ? RangeError : TypeError);
}

export function asChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw mismatch(name, `one of ${choices.join(", ")}`, value, typeof value === "string" ? RangeError : TypeError);
}

/** With `keys`, it refuses any other key: a misspelt limit must not be taken for no limit. */
export function asObject<T extends object>(name: string, value: T, keys?: readonly string[]): T {
  if (!isA(value, "Object") && !isA(value, "Module")) throw mismatch(name, "a plain object", value);
  const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (stray !== undefined) throw new TypeError(`${name} cannot have ${quote(stray)}, only ${keys?.join(", ")}`);
  return value;
}
