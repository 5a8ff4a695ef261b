// The benchmark programs. Each has a folder, where `main` in each language takes the size as its argument.
import { fileURLToPath } from "node:url";

export const LANGUAGES = {
  fabris: { label: "Fabris", extension: "fabris" },
  sabr: { label: "Sabr", extension: "sabrc" },
  stable: { label: "STABLE", extension: "stable" },
};

export function sourceOf({ folder, name }, extension) {
  return fileURLToPath(new URL(`${folder}/${name}/main.${extension}`, import.meta.url));
}

/** That many thousand bytes of lines of words, whose lengths a branch predictor cannot learn. */
function prose(kilobytes) {
  const text = Buffer.alloc(kilobytes * 1000);
  let seed = 42;
  for (let i = 0; i < text.length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const draw = seed >>> 26;
    text[i] = draw === 0 ? 0x0a : draw < 12 ? 0x20 : 0x61 + (draw % 26);
  }
  return text;
}

/** A count, and that many lines of an account, a kind of booking and an amount. */
function bookings(count) {
  let seed = 42;
  const draw = (n) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 8) % n;
  };
  const lines = Array.from({ length: count }, () => `${draw(50)} ${draw(4)} ${(draw(100_000) / 100).toFixed(2)}\n`);
  return `${count}\n${lines.join("")}`;
}

/**
 * `small` and `full` are each a size and its result, on which all the twins agree.
 * `input` makes standard input from the size.
 */
const programIn = (folder) => (name, language, small, full, more) => {
  const run = ([size, result]) => ({ size, result });
  return { folder, name, language, small: run(small), full: run(full), ...more };
};
const [workload, kernel] = [programIn("workloads"), programIn("programs")];

/** A Sabr program has no arguments, so it reads its size. */
const sizeAsInput = { input: (size) => `${size}\n` };

/** Programs of a realistic length. The full size takes C about a quarter of a second. */
export const WORKLOADS = [
  workload("vm", "fabris", [2, "3"], [60_000, "6091922"]),
  workload("json", "fabris", [1, "-1895262386"], [4000, "74951680"]),
  workload("sha256", "fabris", [1, "243291303"], [45_000, "188672170"]),
  workload("word-frequency", "fabris", [1, "397 ce 24"], [5000, "54787 lo 78131"]),
  workload("dijkstra", "fabris", [1, "2787467"], [1000, "14686809"]),
  workload("alignment", "fabris", [1, "11202981"], [3600, "1290952"]),
  workload("sabr-rays", "sabr", [4, "1362218098"], [1030, "917715019"], sizeAsInput),
  workload("sabr-mergesort", "sabr", [10, "9927"], [900_000, "752462950"], sizeAsInput),
  workload("sabr-format", "sabr", [40, "2675349816"], [900_000, "1861908726"], sizeAsInput),
  workload("sabr-cache", "sabr", [1, "42 0 15407886"], [7500, "2089449 5407551 7715270"], sizeAsInput),
  workload("sabr-sudoku", "sabr", [1, "20 590"], [4000, "70408 2539072"], sizeAsInput),
  workload("sabr-ledger", "sabr", [10, "sha256:95c412ca72193010"], [270_000, "sha256:57a7f4f1dfc67956"], {
    input: bookings,
  }),
  workload("stable-life", "stable", [3, "403476"], [300_000, "830295"]),
  workload("stable-maze", "stable", [1, "100"], [22_000, "447162"]),
  workload("stable-tour", "stable", [1, "10166"], [4000, "15127648"]),
];

/** Short programs that each stress one thing. The full size takes C 50 to 150 ms. */
export const KERNELS = [
  kernel("nested-loops", "fabris", [3, "729"], [22, "113379904"], { foldedBy: "c" }),
  kernel("fibonacci", "fabris", [15, "987"], [40, "165580141"]),
  kernel("ackermann", "fabris", [1, "509"], [60, "115020"]),
  kernel("sieve", "fabris", [3, "3084"], [10_000, "10280000"]),
  kernel("array-access", "fabris", [10, "1000 10000"], [250_000, "1000 250000000"]),
  kernel("matrix-multiply", "fabris", [12, "6199649"], [550, "12959520"]),
  kernel("random", "fabris", [1000, "51103"], [20_000_000, "989990237"]),
  kernel("word-count", "fabris", [5, "69 756 5000"], [40_000, "625430 6097122 40000000"], { input: prose }),
  kernel("string-hash", "fabris", [1, "10221436"], [1000, "4111456"]),
  kernel("parameters", "fabris", [4, "5"], [10, "11"]),
  kernel("variables", "fabris", [100, "3142 9232"], [500_000, "53769200 1570824736"]),
  kernel("queens", "fabris", [6, "4"], [13, "73712"]),
  kernel("fixed-point", "fabris", [16, "5905"], [1100, "25419294"]),
  kernel("loop-counter", "fabris", [100, "7949"], [14_000, "153951888"]),
  kernel("higher-order", "fabris", [10, "11756407"], [40_000, "810363"]),
  kernel("closures", "fabris", [1000, "14203528"], [10_000_000, "6635388"]),
  kernel("generators", "fabris", [1000, "520564"], [20_000_000, "9313792"]),
  kernel("lists", "fabris", [10, "4592700"], [80_000, "14041264"]),
  kernel("output", "fabris", [20, "sha256:4e642b9551737411"], [1_000_000, "sha256:0d9a616f57b45732"]),
  kernel("top-level", "fabris", [1000, "6954064"], [10_000_000, "10196819"]),
  kernel("sabr-recursion", "sabr", [12, "924"], [29, "77558760"], sizeAsInput),
  kernel("sabr-array", "sabr", [200, "8811716"], [32_000, "4640100"], sizeAsInput),
  kernel("sabr-float", "sabr", [20, "1622667939"], [1300, "1623647186"], sizeAsInput),
  kernel("sabr-tree", "sabr", [2, "23907"], [1200, "14390297"], sizeAsInput),
  kernel("stable-recursion", "stable", [12, "778"], [32, "152748176"]),
  kernel("stable-memory", "stable", [20, "3174087"], [200_000, "12434493"]),
  kernel("stable-float", "stable", [1, "76591"], [500, "38295500"]),
];
