// The routines behind the words that read lines, and that work on any file. Only a file on disk needs a service.
import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import { INVALID_INPUT } from "../../../bytecode/instructions/unicode.ts";
import { NOWHERE } from "../../../runtime/channels.ts";
import { LENGTH_STARTS } from "../../../runtime/characters.ts";
import { ascii, fieldFrom, flagBit, LETTERS, styleFrom } from "../../../runtime/formatting/conversion.ts";
import type { Cause } from "../../../runtime/operations.ts";
import { LINE_END, STDERR, STDOUT } from "../../../runtime/output.ts";
import { lazily } from "../../../source/lazily.ts";
import { CELL_BYTES } from "../cells.ts";
import type { Conversion } from "../services/format.ts";
import { NO_FILE, NOT_AN_OPEN_FILE, STANDARD_FILES, serviceName } from "../services/naming.ts";
import type { Node, StreamRoutine } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { ProgramBuilder } from "./program-builder.ts";

const LINE_TOO_LONG: Cause = { message: "out of memory: the line of input is too long" };
const FIRST_LINE_BYTES = 128 * CELL_BYTES;
const CARRIAGE_RETURN = 13;

const STANDARD_CHANNELS = [
  [STANDARD_FILES.stdout, STDOUT],
  [STANDARD_FILES.stderr, STDERR],
  [STANDARD_FILES.stdin, NOWHERE],
] as const;

function mayOpenFile(node: Node): boolean {
  return "service" in node && (node.service === serviceName("open") || node.service === serviceName("call_bif"));
}

export class StreamRoutines {
  private readonly made = new Map<StreamRoutine, RoutineAssembler>();
  private readonly opensFiles = lazily(() =>
    this.builder.resolution.scopes.some(({ nodes }) => nodes.some(mayOpenFile)),
  );

  constructor(private readonly builder: ProgramBuilder) {}

  get(name: StreamRoutine): RoutineAssembler {
    const routine = this.made.get(name) ?? this.builder.builtin(name, (code) => this.write(code, name));
    this.made.set(name, routine);
    return routine;
  }

  private write(code: Code, name: StreamRoutine): void {
    if (name === "channel") this.findChannel(code);
    else if (name === "read line") readLine(code);
    else this.read(code, name);
  }

  /** ( file -- channel ) */
  private findChannel(code: Code): void {
    const file = code.local("file");
    code.set(file);
    if (this.opensFiles())
      code
        .get(file)
        .run("buffer.channel", "dup")
        .branch(() => code.run("return"))
        .run("drop");
    for (const [number, channel] of STANDARD_CHANNELS) {
      code.get(file).run(number, "eq");
      code.branch(() => code.run(channel, "return"));
    }
    if (this.opensFiles()) code.get(file).service("buffer writes", 1, 0).get(file).run("buffer.channel");
    else refuseFile(code, file);
  }

  /** ( most address file -- count ) */
  private read(code: Code, word: "File.read_bytes" | "File.read_utf8"): void {
    const isText = word === "File.read_utf8";
    const [most, address, file] = ["most", "address", "file"].map((name) => code.local(name));
    const operands = (): Code => code.get(most).get(address).get(file);
    const isFile = (number: bigint): Code => code.get(file).run(number, "eq");
    code.set(file).set(address).set(most);
    if (this.opensFiles()) {
      operands().op("buffer.read", Number(isText));
      code.branch(() => code.get(most).run("return"));
    }
    isFile(STANDARD_FILES.stdin).branch(() => readInput(code, most, address, isText));
    for (const number of [STANDARD_FILES.stdout, STANDARD_FILES.stderr]) {
      isFile(number).branch(() => code.run(0, "return"));
    }
    if (this.opensFiles()) operands().service(word, 3, 1).get(file).service("buffer reads", 1, 0);
    else refuseFile(code, file);
  }
}

/** ( x channel -- ) */
export function writeConversion(code: Code, { flags, width, precision = -1, letter }: Conversion): void {
  const [kind] = (Object.keys(LETTERS) as (keyof typeof LETTERS)[]).filter((each) => LETTERS[each].includes(letter));
  const bits = [...flags].reduce((all, flag) => all | flagBit(flag), 0);
  const operands = [fieldFrom(width, bits), styleFrom(precision, ascii(letter))];
  code.op(`format.${kind}`, ...operands.map(({ value }) => Number(value)));
}

function refuseFile(code: Code, file: Slot): void {
  code.get(file).fail(NO_FILE, "fail-unless").get(file).run(0).fail(NOT_AN_OPEN_FILE, "fail.with");
}

/** Returns with the number of bytes that it has read. Text is stored only up to a 0. */
function readInput(code: Code, most: Slot, address: Slot, isText: boolean): void {
  const [count, item] = [code.local("count"), code.local("item")];
  const eachItem = (op: "take" | "take.character", visit: () => void): void => {
    const next = (): void => {
      code.run(op, "dup").set(item).run(0, "lt");
      code.branch(() => code.get(count).run("return"));
      code.get(count).run("inc").set(count);
      visit();
    };
    code
      .repeat(() => code.get(count).get(most).run("lt.u"), next)
      .get(count)
      .run("return");
  };
  const store = (): Code => code.get(item).get(address).run("store").get(address).offset(CELL_BYTES).set(address);
  const storeCharacter = (): void => {
    code.get(item).run("not");
    code.branch(() => eachItem("take", () => {}));
    code.get(count);
    // A true flag is -1.
    for (const start of LENGTH_STARTS) code.get(item).run(start, "ge", "sub");
    code.run("dup").set(count).get(most).run("le.u").fail(INVALID_INPUT, "fail-unless");
    store();
  };
  code.run(0).set(count);
  if (isText) eachItem("take.character", storeCharacter);
  else eachItem("take", store);
}

/** ( -- block size ) The next line as a string on the heap, or two zeros if the input has ended. */
function readLine(code: Code): void {
  const [point, block, room, size] = ["point", "block", "room", "size"].map((name) => code.local(name));
  const take = (): Code => code.run("take.character").set(point);
  const keep = (): Code => code.run("dup").set(block).fail(LINE_TOO_LONG, "fail-unless");
  const end = (): Code => code.get(block).get(size).run("add");
  take().get(point).run(0, "lt");
  code.branch(() => code.run(0, 0, "return"));
  code.run(0).set(size).run(FIRST_LINE_BYTES, "dup").set(room).run("alloc");
  keep();
  const append = (): void => {
    code.get(point);
    end().run("store").get(size).offset(CELL_BYTES).run("dup").set(size).get(room).run("eq");
    code.branch(() => {
      code.get(block).get(room).run(2, "mul", "dup").set(room).run("resize");
      keep();
    });
    take();
  };
  code.repeat(() => code.get(point).run(0, "ge").get(point).run(LINE_END, "ne", "and"), append);
  code.get(point).run(LINE_END, "eq").get(size).run("and");
  code.branch(() => {
    end().offset(-CELL_BYTES).run("fetch", CARRIAGE_RETURN, "eq");
    code.branch(() => code.get(size).offset(-CELL_BYTES).set(size));
  });
  code.run(0);
  end().run("store").get(block).get(size).offset(CELL_BYTES);
}
