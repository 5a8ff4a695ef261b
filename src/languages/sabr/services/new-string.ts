import type { Machine } from "../../../machine/machine.ts";
import { OUT_OF_MEMORY } from "../../../runtime/heap.ts";
import { ByteWriter } from "../../../wasm/byte-writer.ts";
import { CELL_BYTES } from "../cells.ts";
import { faultOf, storeCells } from "./access.ts";
import type { Stream } from "./files.ts";

/** A character takes a cell, and at most four bytes of UTF-8. */
const LEAST_GROWTH = CELL_BYTES / 4;

/** Gives the address of a new block on the heap, with all that `print` writes as a string. */
export function printToString(machine: Machine, print: (stream: Stream) => void): bigint {
  const printed = new ByteWriter();
  print({
    read: () => new Uint8Array(0),
    write(bytes) {
      const least = LEAST_GROWTH * (printed.length + bytes.length);
      if (least > machine.memory.get("memoryLimit")) throw faultOf(machine, OUT_OF_MEMORY, BigInt(least));
      printed.bytes(bytes);
    },
  });
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(printed.view());
  const points = new Uint32Array(text.length);
  let count = 0;
  for (const character of text) points[count++] = character.codePointAt(0) as number;
  const size = (count + 1) * CELL_BYTES;
  const address = size > machine.memory.get("memoryLimit") ? 0 : machine.useHeap("allocate", size);
  if (address === 0) throw faultOf(machine, OUT_OF_MEMORY, BigInt(size));
  storeCells(machine, BigInt(address), points.subarray(0, count));
  return BigInt(address);
}
