import type { EngineName } from "../../src/engines/engines.ts";
import type { Draft } from "../model/draft.ts";
import type { Timing } from "../worker/timing.ts";
import { Background, Interruption, interruption } from "./background.ts";
import { byId, element, fill, formatTime } from "./dom.ts";
import { faultCard } from "./fault-card.ts";

const TECHNIQUES: Readonly<Record<EngineName, string>> = {
  opt: "Optimising compiler",
  "c.inl": "Inlined handlers",
  "c.call": "Subroutine threading",
  switch: "Switch dispatch",
  "repl.sw": "Replicated switch",
  goto: "Token threading",
  direct: "Direct threading",
  call: "Call threading",
};

const ENGINES = Object.keys(TECHNIQUES) as EngineName[];

/** An engine that takes longer is passed over, so that the others get their turn. */
const PATIENCE_MS = 10_000;

/** Below this, starting a machine and the coarseness of a browser's clock outweigh the program. */
const TELLING_MS = 5;

/** Browsers round their clocks to this or more. */
const CLOCK_STEP_MS = 0.1;

type Result = Timing | "running" | "late";

function timingsOf(results: ReadonlyMap<EngineName, Result>): Timing[] {
  return [...results.values()].filter((result) => typeof result !== "string");
}

function verdictOn(timings: readonly Timing[]): string {
  if (timings.length === 0) return "No engine finished in time.";
  if (new Set(timings.map(({ fingerprint }) => fingerprint)).size > 1) {
    return "The output differed from run to run. Does the program use the clock?";
  }
  const same = `All ${timings.length === ENGINES.length ? "eight engines" : "that finished"} gave the same output.`;
  if (timings.some(({ milliseconds }) => milliseconds >= TELLING_MS)) return same;
  return `${same} The program is too short to tell them apart: give it more work.`;
}

/** Times the program on each engine in turn, and charts the times. */
export class EnginesView {
  private readonly background = new Background();
  private readonly results = new Map<EngineName, Result>();
  private readonly rows = ENGINES.map((engine) => {
    const [bar, time, ratio] = [element("div", "bar"), element("td", "time"), element("td", "ratio")];
    const name = element("th", "", [element("code", "", engine), element("small", "", TECHNIQUES[engine])]);
    name.scope = "row";
    return { engine, bar, time, ratio, row: element("tr", "", [name, element("td", "track", [bar]), time, ratio]) };
  });
  private isRunning = false;

  constructor(draft: () => Draft) {
    fill(
      byId("engines-rows"),
      this.rows.map(({ row }) => row),
    );
    byId("race").onclick = () => (this.isRunning ? this.stop() : this.race(draft()));
  }

  reset(): void {
    this.results.clear();
    fill(byId("engines-fault"), []);
    this.finish("");
  }

  stop(): void {
    if (this.isRunning) this.finish("Stopped");
  }

  private finish(status: string): void {
    this.background.stopIfBusy();
    for (const [engine, result] of this.results) if (result === "running") this.results.delete(engine);
    this.isRunning = false;
    this.draw(status);
  }

  private async race(draft: Draft): Promise<void> {
    this.reset();
    this.isRunning = true;
    for (const engine of ENGINES) {
      this.results.set(engine, "running");
      this.draw(`Running on ${engine}…`);
      const result = await this.background
        .ask("time", { draft, engine }, { patienceMs: PATIENCE_MS })
        .catch(interruption);
      if (result instanceof Interruption) {
        if (result.reason === "failed") this.finish(result.message);
        if (result.reason !== "late") return;
        this.results.set(engine, "late");
      } else if ("fault" in result) {
        fill(byId("engines-fault"), [faultCard(result.fault)]);
        this.finish("Only a program that runs to its end can be timed.");
        return;
      } else this.results.set(engine, result);
    }
    this.finish(verdictOn(timingsOf(this.results)));
  }

  private draw(status: string): void {
    const timeOf = ({ milliseconds }: Timing): number =>
      Math.max(Math.round(milliseconds / CLOCK_STEP_MS), 1) * CLOCK_STEP_MS;
    const times = timingsOf(this.results).map(timeOf);
    const fastest = Math.min(...times);
    const slowest = [...this.results.values()].includes("late") ? PATIENCE_MS : Math.max(...times);
    for (const { engine, row, bar, time, ratio } of this.rows) {
      const result = this.results.get(engine);
      const taken = typeof result === "object" ? timeOf(result) : undefined;
      row.className = typeof result === "string" ? result : taken === fastest && slowest >= TELLING_MS ? "fastest" : "";
      bar.style.width = `${result === "late" ? 100 : taken ? Math.max(1, (100 * taken) / slowest) : 0}%`;
      time.textContent = result === "late" ? `over ${PATIENCE_MS / 1000} s` : taken ? formatTime(taken) : "";
      ratio.textContent = taken ? `${(taken / fastest).toFixed(1)}×` : "";
    }
    byId("engines-status").textContent = status;
    byId("race").textContent = this.isRunning ? "Stop timing" : "Time all eight";
  }
}
