import type { Program } from "../bytecode/program.ts";
import type { Executable } from "../machine/executable.ts";
import type { Machine, MachineOptions } from "../machine/machine.ts";
import { finish, finishAsync, type Task } from "../machine/waiting.ts";
import { Fault } from "../source/diagnostic.ts";
import { withPastedCharacter } from "../source/pasted.ts";
import type { Source } from "../source/source.ts";

/** Finds a program's other files. It gives the same object each time for the same file, the main one included. */
export interface Modules {
  /** The path is relative to the folder of `from`. */
  beside(path: string, from: Source): Source | undefined;
  /** Looks in the folders that the user has named for libraries. */
  onSearchPath(path: string): Source | undefined;
}

/** A word of the host's. The program calls it as the service of the same name. */
export interface HostWord {
  readonly inputs: number;
  readonly outputs: number;
}

/** A language may extend these with options of its own. */
export interface CompileOptions {
  readonly modules?: Modules;
  readonly words?: ReadonlyMap<string, HostWord>;
  /** Takes what a program prints while it is compiled. */
  readonly echo?: (bytes: Uint8Array) => void;
  /** Whether the host may call the program's words. A language may compile for that only if asked. */
  readonly callable?: boolean;
  /** Whether the text is read again at each keystroke. */
  readonly isEditing?: boolean;
}

/** A runaway macro takes a second or two to reach a compiler's limit. An editor cannot wait so long. */
const EDITOR_SHARE = 1 / 20;

/** A limit on the work of macros, as it holds with these options. */
export function expansionLimit(most: number, { isEditing }: CompileOptions): number {
  return isEditing ? Math.floor(most * EDITOR_SHARE) : most;
}

/** An option of the commands. It sets the compile option of the same name: to its value, or else to true. */
export interface LanguageFlag {
  /** What help calls its value. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly help: string;
  /** Whether it changes what a text means, so that the checker, the debugger and the REPL take it too. */
  readonly changesMeaning?: boolean;
}

/** What can be known of a language without loading any of its code. */
export interface Description {
  /** As `--lang`, editors and bytecode files spell it. It is also the name of its folder. */
  readonly name: string;
  readonly title: string;
  /** Of its source files. The first is the usual one. */
  readonly extensions: readonly string[];
  readonly flags?: Readonly<Record<string, LanguageFlag>>;
  /** A string is an address and a length in bytes, or the address of cells that end in 0. With neither there is no heap. */
  readonly strings?: "utf-8" | "code points";
  /** If floats are fixed point: the index of the variable that holds their base, or -1 if the base stays 1. */
  fixedBaseVariable?(program: Program): number;
  /** If the routine that the host calls first clears up after earlier calls: the one to call from within a host word. */
  innerEntry?(program: Program, routine: number): number | undefined;
  /** Whether programs can name modules and words of the host's. */
  readonly hasNames?: boolean;
  readonly takesArguments?: boolean;
  /** Whether it has a command of its own that runs the file in its first argument. */
  readonly commandRunsFile?: boolean;
}

/** All that it takes to run a language's programs. */
export interface FrontEnd {
  /** Throws a `Fault`. */
  compile(source: Source, options: CompileOptions): Program;
  /** Makes a machine with the language's own services, and runs the program to its end. Throws a `Fault`. */
  start(executable: Executable, options: MachineOptions): Machine;
  /** The same, and the program may wait for its input and its services. */
  startAsync(executable: Executable, options: MachineOptions): Promise<Machine>;
}

interface FrontEndDefinition extends Pick<FrontEnd, "compile"> {
  /** Does what `start` says, and yields whatever its machines wait for. */
  launch(executable: Executable, options: MachineOptions): Task<Machine>;
}

/** Adds what all front ends share: a fault while compiling names the pasted character that may have caused it. */
export function defineFrontEnd({ compile, launch }: FrontEndDefinition): FrontEnd {
  return {
    start: (executable, options) => finish(launch(executable, options)),
    startAsync: async (executable, options) => finishAsync(launch(executable, { ...options, canWait: true })),
    compile(source, options) {
      try {
        return compile(source, options);
      } catch (error) {
        throw error instanceof Fault ? withPastedCharacter(error) : error;
      }
    },
  };
}
