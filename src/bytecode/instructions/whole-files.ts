import { IMPORTS } from "../../runtime/imports.ts";
import { chargeBytes, checkBounds, checkRange } from "../../runtime/memory.ts";
import { convert, mask, max, ne } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

export const WHOLE_FILES = {
  /** Makes it the file that `file.read` reads. The size is a guess, or -1 if the file cannot be opened. */
  "file.open": {
    effect: "path length -- size",
    body: (m, path, length) => [convert(m.cell, m.call(IMPORTS.openFile, ...checkRange(m, path, length))[0])],
  },
  /** Gives 0 at the end and -1 for a failure, and either closes the file. */
  "file.read": {
    effect: "address room -- count",
    body(m, address, room) {
      const [count] = m.call(IMPORTS.readFile, ...checkBounds(m, address, room));
      chargeBytes(m, max(count, 0));
      return [convert(m.cell, count)];
    },
  },
  "file.replace": {
    effect: "address length path size -- flag",
    body(m, address, length, path, size) {
      const [content, count] = checkRange(m, address, length);
      const [isDone] = m.call(IMPORTS.replaceFile, ...checkRange(m, path, size), content, convert("i64", count));
      return [mask(m.cell, ne(isDone, 0))];
    },
  },
} satisfies Definitions;
