import type { FrontEnd } from "../../languages/language.ts";
import type { Executable } from "../../machine/executable.ts";
import type { Machine, MachineOptions } from "../../machine/machine.ts";
import { Resources, withCleanUp } from "../../machine/resources.ts";
import { removeSpareCopy } from "../../node/atomic-write.ts";
import { interruptibly } from "../../node/interrupts.ts";
import { STATUS } from "../outcome.ts";

/** Runs a program, and gives the exit status. However it ends, what it has written is saved. */
export function supervise(language: FrontEnd, executable: Executable, options: MachineOptions): number {
  const resources = new Resources();
  const start = (): Machine => language.start(executable, { ...options, resources });
  const tidy = (): void => {
    options.host.terminal?.readKeys(false);
    removeSpareCopy();
  };
  const close = (): void => withCleanUp(() => resources.close(), tidy);
  const { exitCode = STATUS.success } = interruptibly(() => withCleanUp(start, close), close);
  return exitCode & 0xff;
}
