// What JavaScript engines throw when they refuse something. None gives a code, so each is known by its words.
import type { Cause } from "../runtime/operations.ts";

const REFUSALS: readonly (readonly [RegExp, Cause])[] = [
  [
    /^(RangeError: Maximum call stack|InternalError: too much recursion)/,
    { message: "the host's own stack is exhausted" },
  ],
  [
    /^(Compile|Eval|Runtime)Error: .*(Content Security Policy|unsafe-eval|\bCSP\b|disallowed by embedder)/is,
    {
      message: "this page forbids WebAssembly: its content security policy needs 'wasm-unsafe-eval' in `script-src`",
      hint: "that allows WebAssembly alone, and not `eval`",
    },
  ],
  [
    /^ReferenceError: .*\bWebAssembly\b/,
    { message: "this JavaScript engine has no WebAssembly", hint: "a browser's lockdown mode turns it off" },
  ],
  [
    /^RangeError: .*disallowed on the main thread/,
    {
      message: "the program's code is too large for a page's main thread",
      hint: "run it in a worker, or with the engine `switch`",
    },
  ],
  // Firefox throws a bare string.
  [
    /^(out of memory$|(Range|Internal|Runtime|Link)Error: .*(out of memory|allocation|could not allocate|failed to reserve))/i,
    { message: "out of memory: the host has no more room" },
  ],
];

/** Gives undefined for any other error. */
export function platformRefusal(error: unknown): Cause | undefined {
  if (typeof error !== "string" && !(error instanceof Error)) return undefined;
  const text = typeof error === "string" ? error : `${error.name}: ${error.message}`;
  return REFUSALS.find(([pattern]) => pattern.test(text))?.[1];
}
