// The heap under random use, with and without stores that wreck its headers and links.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Executable } from "../../src/machine/executable.ts";
import { Machine } from "../../src/machine/machine.ts";
import { MemoryHost } from "../../src/machine/memory-host.ts";
import { SEALS } from "../../src/runtime/heap-blocks.ts";
import { SLACK_BYTES } from "../../src/runtime/layout.ts";
import { Fault } from "../../src/source/diagnostic.ts";
import { assemble } from "../assembly.ts";

const LIMIT = 200_000;
const CANARY = 0xa5;
const WORDS = ["alloc", "resize", "free", "store", "closure", "arena"];

/** Far more than a walk of the whole heap takes, so running out would mean a loop without end. */
const FUEL = 1e6;

const program = {
  ...assemble(
    `alloc: alloc resize: resize free: free store: store closure: closure.new(free,3) arena: arena.take(top,end)`,
  ),
  words: new Map(WORDS.map((word, index) => [word, index + 1])),
};
const executables = ["opt", "switch"].map((engine) => new Executable(program, { engine }));

function start(executable) {
  const machine = new Machine(executable, { host: new MemoryHost(), limits: { memoryBytes: LIMIT, fuel: FUEL } });
  const call = (word, ...args) => {
    for (const [index, arg] of args.entries()) machine.memory.setItem(index, BigInt(arg));
    machine.memory.depth = args.length;
    machine.run(program.words.get(word));
    return Number(machine.stack()[0]);
  };
  return { memory: machine.memory, call };
}

const size = fc.oneof(fc.nat(40), fc.nat(600), fc.nat(60_000));
const use = fc.record({ word: fc.constantFrom("alloc", "alloc", "resize", "free"), size, pick: fc.nat() });

test("blocks are zeroed, keep their contents and never overlap, and all comes back", () => {
  const property = fc.property(
    fc.constantFrom(...executables),
    fc.array(use, { maxLength: 150, size: "max" }),
    (executable, steps) => {
      const { memory, call } = start(executable);
      const live = [];
      const holds = (address, length, byte) => memory.user(address, length).every((each) => each === byte);
      for (const [at, { word, size, pick }] of steps.entries()) {
        const [old] = word === "alloc" ? [] : live.splice(pick % (live.length || 1), 1);
        if (old) expect(holds(old.address, old.size, old.mark)).toBe(true);
        if (word === "free") {
          call("free", old?.address ?? 0);
          continue;
        }
        const address = old ? call("resize", old.address, size) : call("alloc", size);
        if (address === 0) {
          if (old) live.push(old);
          continue;
        }
        const kept = Math.min(old?.size ?? 0, size);
        expect(holds(address, kept, old?.mark) && holds(address + kept, size - kept, 0)).toBe(true);
        memory.user(address, size).fill(at + 1);
        live.push({ address, size, mark: at + 1 });
      }
      for (const { address } of live) call("free", address);
      expect(call("alloc", LIMIT - 100)).not.toBe(0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

const wreck = fc.record({
  word: fc.constantFrom("store", "store", "forge", "closure", "arena"),
  size,
  pick: fc.nat(),
  offset: fc.constantFrom(-8, -4, 0, 8, 16),
  value: fc.oneof(fc.integer(), fc.nat(LIMIT + 1000), fc.nat(300), fc.constantFrom(-1, -8, 0x7fff_fff8, "address")),
  seal: fc.constantFrom(...Object.values(SEALS)),
});

test("stray stores end in results or faults, and reach nothing outside the program's memory", () => {
  const seen = new Set();
  const steps = fc.array(fc.oneof(use, use, wreck), { maxLength: 200, size: "max" });
  const property = fc.property(fc.constantFrom(...executables), steps, (executable, steps) => {
    const { memory, call } = start(executable);
    const { layout } = memory;
    // A forged block at address 0 has its header in the gap before the program's memory.
    const guarded = () => memory.bytes.subarray(layout.code + layout.codeBytes, layout.user - 8);
    guarded().fill(CANARY);
    const addresses = [8];
    for (const { word, size, pick, offset, value, seal } of steps) {
      const address = addresses[pick % addresses.length];
      const cell = value === "address" ? addresses[size % addresses.length] : value;
      try {
        if (word === "free") call(word, address);
        else if (word === "store") call(word, cell, address + offset);
        else if (word === "forge") {
          addresses.push(address + offset);
          call("store", cell, address + offset - 8);
          call("store", (address + offset) ^ seal, address + offset - 4);
        } else {
          const block = call(word, ...(word === "resize" ? [address, size] : word === "closure" ? [] : [size]));
          expect(block >= 0 && block <= memory.get("memoryEnd") + SLACK_BYTES).toBe(true);
          addresses.push(block);
        }
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        expect(error.message).toMatch(/heap is damaged|needs an allocated block|outside memory|out of memory/);
        seen.add(error.message);
      }
    }
    expect(memory.get("heapTop") <= memory.get("memoryEnd") + SLACK_BYTES && memory.get("memoryEnd") <= LIMIT).toBe(
      true,
    );
    expect(guarded().every((byte) => byte === CANARY)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.HEAP_RUNS ?? 150) });
  expect(seen).toContain("the heap is damaged");
});
