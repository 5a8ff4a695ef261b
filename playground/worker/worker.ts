// All that compiles or runs a program happens here, where the page can end it at any time.
import { classify, complete, hover, review } from "./analysing.ts";
import { canFormat, format } from "./formatting.ts";
import { list, listOptimised } from "./listing.ts";
import { run } from "./running.ts";
import { begin, move, supply } from "./stepping.ts";
import { time } from "./timing.ts";

/** A job takes its input, a function that sends news before its result, and one that waits for text from the page. */
const JOBS = {
  run,
  time,
  list,
  listOptimised,
  begin,
  move,
  supply,
  review,
  hover,
  classify,
  complete,
  canFormat,
  format,
};

export type Jobs = typeof JOBS;

/** A job to do, or the text that the running one waits for. */
export type Request = { readonly job: keyof Jobs; readonly input: unknown } | string;

export type Reply =
  | { readonly kind: "loaded" }
  | { readonly kind: "news"; readonly value: unknown }
  | { readonly kind: "result"; readonly value: unknown }
  | { readonly kind: "failure"; readonly message: string };

function reply(message: Reply): void {
  postMessage(message);
}

function explain(error: unknown): string {
  const reason = error instanceof Error ? error.message : String(error);
  const advice = error instanceof WebAssembly.CompileError ? " It needs a browser with WebAssembly tail calls." : "";
  return `The playground could not do this (${reason}).${advice}`;
}

let deliver: ((text: string) => void) | undefined;

function receive(): Promise<string> {
  return new Promise((resolve) => {
    deliver = resolve;
  });
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  if (typeof data === "string") return deliver?.(data);
  const send = (value: unknown): void => reply({ kind: "news", value });
  try {
    reply({ kind: "result", value: await JOBS[data.job](data.input as never, send, receive) });
  } catch (error) {
    reply({ kind: "failure", message: explain(error) });
  }
});
reply({ kind: "loaded" });
