import { layoutOf } from "../../../bytecode/frames.ts";
import { Executable } from "../../../machine/executable.ts";
import { type Files, HostError, type OpenFile } from "../../../machine/host.ts";
import { decodeSource, MOST_SOURCE_LENGTH } from "../../../source/decode.ts";
import { compile } from "../compiler.ts";
import { settingsOf } from "../protocol.ts";
import { doing, withFile } from "./files.ts";

/** Stands in for any code block that is missing. */
export const COMMAND_BLOCK = 99;

export interface CodeBlock {
  readonly number: number;
  readonly bytes: Uint8Array;
}

function readAll(file: OpenFile): Uint8Array {
  if (file.size() > MOST_SOURCE_LENGTH) throw new HostError("it is too long for a program", "EFBIG");
  const bytes = new Uint8Array(file.size());
  return bytes.subarray(0, file.read(bytes, 0));
}

/** The files whose names are numbers. Each is read at every load, and compiled again only if it has changed. */
export class CodeBlocks {
  private readonly compiled = new Map<string, { text: string; executable: Executable }>();
  private readonly names = new Set<string>();

  constructor(private readonly files?: Files) {}

  hasLoaded(name: string): boolean {
    return this.names.has(name);
  }

  find(wanted: number): CodeBlock | undefined {
    const { files } = this;
    if (!files) return undefined;
    for (const number of [wanted, COMMAND_BLOCK]) {
      const bytes = doing(`read code block ${number}`, () => withFile(files, String(number), "r", readAll));
      if (bytes) return { number, bytes };
    }
    return undefined;
  }

  /** The block takes its engine and its settings from the program that loads it. */
  executableOf({ number, bytes }: CodeBlock, { program, options, layout }: Executable): Executable {
    this.names.add(String(number));
    const source = decodeSource(String(number), bytes);
    const settings = settingsOf(program);
    const key = `${number} ${settings.backtick}`;
    const known = this.compiled.get(key);
    if (known?.text === source.text) return known.executable;
    const block = compile(source, settings);
    const executable = new Executable(block, options, layoutOf(block, layout));
    this.compiled.set(key, { text: source.text, executable });
    return executable;
  }
}
