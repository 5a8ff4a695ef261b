import { HostError, type Terminal } from "../machine/host.ts";
import { isTerminal, readInput } from "./descriptors.ts";
import { Interrupted } from "./interrupts.ts";

const CONTROL_C = 3;

/** Line editing and echo go off. Signals stay on, so that Ctrl-C also ends code that is not reading. */
const KEY_SETTINGS = ["-icanon", "-echo", "min", "1", "time", "0"];

/** A process that has lost this much time may have been suspended. */
const SUSPICIOUS_MS = 25;

/** The time so far in which this process has not run. */
function idleMs(): number {
  const { user, system } = process.cpuUsage();
  return 1000 * process.uptime() - (user + system) / 1000;
}

/** `node:child_process` is slow to load, and few runs need it. */
function childProcess(): typeof import("node:child_process") {
  return require("node:child_process");
}

/** Node itself offers only a raw mode, which swallows Ctrl-C. Gives undefined where there is no `stty`. */
function stty(args: readonly string[]): string | undefined {
  const { status, stdout } = childProcess().spawnSync("stty", args, { stdio: [0, "pipe", "ignore"], encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * The terminal on standard input, if there is one. When a signal ends the process no code of ours runs, but Node then
 * puts back the settings that it found at its start.
 */
export class NodeTerminal implements Terminal {
  private readsKeys = false;
  /** The settings to go back to, where `stty` has changed them. */
  private saved?: string;
  /** The settings for keys, as `stty` reports them. */
  private applied?: string;
  private lastIdleMs = 0;

  readKeys(on: boolean): void {
    if (on === this.readsKeys || !isTerminal(0)) return;
    this.readsKeys = on;
    if (on) this.saved = stty(["-g"]);
    if (this.saved === undefined) return;
    if (on) this.applyKeySettings();
    else stty([this.saved]);
  }

  read(into: Uint8Array): number {
    if (!this.readsKeys) return readInput(into);
    if (this.saved !== undefined) return readInput(into, (ms) => this.recoverFromSuspension(ms));
    // Without `stty`, the terminal is raw for this wait alone.
    let count: number;
    process.stdin.setRawMode(true);
    try {
      count = readInput(into);
    } finally {
      process.stdin.setRawMode(false);
    }
    if (into.subarray(0, count).includes(CONTROL_C)) throw new Interrupted();
    return count;
  }

  edit(path: string): void {
    if (!isTerminal(0) || !isTerminal(1)) return;
    const editor = process.env.VISUAL?.trim() || process.env.EDITOR?.trim() || "vi";
    const [command, ...args] = editor.split(/ +/);
    const { readsKeys } = this;
    this.readKeys(false);
    // A name such as -3 must not pass for an option.
    const { error } = childProcess().spawnSync(command, [...args, path.replace(/^-/, "./-")], { stdio: "inherit" });
    this.readKeys(readsKeys);
    if (!error) return;
    const code = String((error as NodeJS.ErrnoException).code);
    throw new HostError(`cannot start the editor ${command}: ${code === "ENOENT" ? "no such command" : code}`, code);
  }

  private applyKeySettings(): void {
    stty(KEY_SETTINGS);
    this.applied = stty(["-g"]);
    this.lastIdleMs = idleMs();
  }

  /** After Ctrl-Z the shell puts its own settings back, and no signal reaches running code to tell of `fg`. */
  private recoverFromSuspension(pausedMs: number): void {
    // A busy machine loses time too. Looking first keeps a needless `stty` from outliving a process that is killed.
    const hasLostTime = idleMs() - this.lastIdleMs - pausedMs > SUSPICIOUS_MS;
    if (hasLostTime && stty(["-g"]) !== this.applied) this.applyKeySettings();
    this.lastIdleMs = idleMs();
  }
}
