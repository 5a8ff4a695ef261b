import { vi } from "vitest";

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

export const word = (inputs, outputs, run) => ({ inputs, outputs, run });
export const asyncWord = (inputs, outputs, run) => ({ async: true, inputs, outputs, run });
export const bytes = (...values) => Uint8Array.from(values);

/** A promise that the test settles. */
export function deferred() {
  const parts = {};
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}

/** Gives the list of the memories that are made until the globals are unstubbed. */
export function watchMemories() {
  const made = [];
  class Memory extends WebAssembly.Memory {
    constructor(pages) {
      super(pages);
      made.push(this);
    }
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Memory: { value: Memory } }));
  return made;
}
