// A store is dead if the same block stores there again before anything could look: a load, a call or a fault.
import { widthOf } from "../../../wasm/operators.ts";
import { type Address, haveSameBase, splitAddress } from "../ir/addresses.ts";
import type { BasicBlock, IrFunction, Statement } from "../ir/ir.ts";

/** Each store is compared with this many later ones. */
const MOST_SEEN = 12;

interface Store extends Address {
  readonly width: number;
  /** At a fixed address before the program's memory, as a variable is. No access of the program's own reaches it. */
  readonly isInternal: boolean;
}

function removeInBlock(block: BasicBlock, userStart: number): void {
  let later: Store[] = [];
  const isNeeded = (statement: Statement): boolean => {
    if (statement.kind === "let") return true;
    if (statement.kind !== "store") {
      const isUserLoad = statement.kind === "load" && statement.offset >= userStart;
      later = isUserLoad ? later.filter(({ isInternal }) => isInternal) : [];
      return true;
    }
    const { base, displacement } = splitAddress(statement.args[0]);
    const place = displacement + statement.offset;
    const store = {
      base,
      displacement: place,
      width: widthOf(statement.access),
      isInternal: !base && place < userStart,
    };
    if (later.some((other) => other.displacement === place && other.width >= store.width && haveSameBase(other, store)))
      return false;
    later = [store, ...later.slice(0, MOST_SEEN)];
    return true;
  };
  block.statements = block.statements.reverse().filter(isNeeded).reverse();
}

export function removeDeadStores({ blocks, layout }: IrFunction): void {
  for (const block of blocks) if (block.frequency > 0 && block.statements.length > 1) removeInBlock(block, layout.user);
}
