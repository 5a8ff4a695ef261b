// Measures one sandbox in a process of its own, and writes its times in nanoseconds to descriptor 3.
// node probe.mjs NAME RUNS [cpu]
import { strictEqual } from "node:assert";
import { writeSync } from "node:fs";
import { SANDBOXES } from "./sandboxes.mjs";

const [name, runs, clock] = process.argv.slice(2);

/** Long enough for the garbage collections that the work causes to be counted in. */
const BATCH_MS = 150;

function now() {
  if (clock !== "cpu") return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function timeOf(work, count) {
  const start = now();
  work(count);
  return now() - start;
}

/** `work` does something a number of times. Finding a number that takes long enough also warms it up. */
function each(work) {
  let count = 1;
  work(count);
  while (timeOf(work, count) < BATCH_MS) count *= 2;
  return (1e6 * Math.min(...Array.from({ length: Number(runs) }, () => timeOf(work, count)))) / count;
}

const { start, runNew } = await SANDBOXES[name].load();
const [plain, metered] = [start(false), start(true)];
for (const { call } of [plain, metered]) strictEqual(call("work", 3), 36_742);

let scripts = 0;
function runNewScripts(count) {
  for (let round = 0; round < count; round++, scripts++) strictEqual(runNew(scripts), 3 * scripts + 18);
}

/** Small objects that point at each other, which is what makes a full collection slow. */
function heapOf(bytes) {
  const objects = [];
  while (process.memoryUsage().heapUsed < bytes) {
    for (let at = 0; at < 100_000; at++) objects.push({ at, other: objects[at >> 1] });
  }
  return objects;
}

const times = {
  newScript: each(runNewScripts),
  start: each((count) => {
    for (let round = 0; round < count; round++) {
      const { call, close } = start(false);
      strictEqual(call("sum", round, 1), round + 1);
      close();
    }
  }),
  callIn: each((count) => {
    let total = 0;
    for (let round = 0; round < count; round++) total = plain.call("sum", total, 1);
    strictEqual(total, count);
  }),
  callOut: each((count) => strictEqual(plain.call("ask", count), 2 * count)),
  round: each((count) => plain.call("work", count)),
  meteredRound: each((count) => metered.call("work", count)),
};
globalThis.heap = heapOf(200e6);
times.besideHeap = each(runNewScripts);
writeSync(3, JSON.stringify(times));
