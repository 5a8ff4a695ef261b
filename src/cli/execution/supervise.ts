import type { FrontEnd } from "../../languages/language.ts";
import type { Executable } from "../../machine/executable.ts";
import type { MachineOptions } from "../../machine/machine.ts";
import { Resources, withCleanUp } from "../../machine/resources.ts";
import { STATUS } from "../outcome.ts";

/** Gives the exit status. */
export function supervise(language: FrontEnd, executable: Executable, options: MachineOptions): number {
  const resources = new Resources();
  const { exitCode } = withCleanUp(
    () => language.start(executable, { ...options, resources }),
    () => resources.close(),
  );
  return exitCode === undefined ? STATUS.success : exitCode & 0xff;
}
