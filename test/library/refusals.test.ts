// What the platform refuses is a fault with a place.
import { afterEach, expect, test, vi } from "vitest";
import { compile, run } from "../../src/index.ts";
import { thrownBy } from "./helpers.ts";

afterEach(() => vi.unstubAllGlobals());

const { CompileError } = WebAssembly;

function refuse(name, error) {
  function refusing() {
    throw error;
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { [name]: { value: refusing } }));
}

test.each([
  ["Memory", "out of memory", "out of memory", "memory"],
  ["Memory", new RangeError("WebAssembly.Memory(): could not allocate memory"), "out of memory", "memory"],
  ["Module", "out of memory", "out of memory", "memory"],
  ["Module", new CompileError("call to WebAssembly.Module() blocked by CSP"), "'wasm-unsafe-eval' in `script-src`"],
  [
    "Module",
    new RangeError("WebAssembly.Compile is disallowed on the main thread, if the buffer size is larger than 8MB."),
    "too large for a page's main thread",
  ],
])("%s refuses with %s", (name, error, message, limit) => {
  refuse(name, error);
  // Nothing that an earlier run has left fits these.
  const options = { engine: "c.inl", limits: { stackCells: 777 } };
  for (const fault of [run("1", options).fault, thrownBy(() => compile("1", options).start())]) {
    expect(fault).toMatchObject({ name: "Fault", message: expect.stringContaining(message), line: 1, limit });
  }
});
