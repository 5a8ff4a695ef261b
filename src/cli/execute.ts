import type { FrontEnd } from "../languages/language.ts";
import type { Executable } from "../machine/executable.ts";
import type { MachineOptions } from "../machine/machine.ts";
import { STATUS } from "./outcome.ts";

/** Gives the exit status. */
export function execute(language: FrontEnd, executable: Executable, options: MachineOptions): number {
  const { exitCode } = language.start(executable, options);
  return exitCode === undefined ? STATUS.success : exitCode & 0xff;
}
