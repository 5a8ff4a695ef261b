import type { Program } from "../../bytecode/program.ts";
import type { Host } from "../../machine/host.ts";
import { withCleanUp } from "../../machine/resources.ts";
import { writeStream } from "../../node/descriptors.ts";
import type { Layout } from "../../runtime/layout.ts";
import { STDERR } from "../../runtime/output.ts";
import { instrument } from "../../tools/profile/instrument.ts";
import { renderProfile } from "../../tools/profile/report.ts";
import { startSampling } from "./sampler.ts";

/** Has `run` run a counting copy of the program, and reports on it, also after a fault or Ctrl-C. */
export function profile<Result>(
  original: Program,
  host: Host,
  run: (program: Program, host: Host, layout: Layout) => Result,
): Result {
  const { program, layout, tally, words } = instrument(original);
  let report: (() => string) | undefined;
  const allocate: Host["allocate"] = (pages, wanted) => {
    // A STABLE code block has a machine of its own, while the first one's top level stays active.
    if (wanted !== layout) return new WebAssembly.Memory(pages);
    const memory = new WebAssembly.Memory({ ...pages, shared: true });
    const place = { memory: memory.buffer, top: layout.tally + tally.top, active: layout.tally + tally.active };
    const stop = startSampling(place, words.length);
    report = () => {
      const { self, total } = stop();
      const calls = new BigUint64Array(memory.buffer, layout.tally + tally.calls, words.length);
      return renderProfile(words.map((word, at) => ({ word, calls: calls[at], self: self[at], total: total[at] })));
    };
    return memory;
  };
  return withCleanUp(
    () => run(program, { ...host, allocate }, layout),
    () => report && writeStream(STDERR, `\n${report()}`),
  );
}
