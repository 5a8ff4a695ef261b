// Accesses near one another share the lowest of their addresses, and add the rest as their own offsets. The host cannot
// do that, since it does not know that the sum stays inside memory, and so does not wrap.
import { type Address, haveSameBase, NEARBY_BYTES, splitAddress } from "../ir/addresses.ts";
import type { BasicBlock, IrFunction, Statement } from "../ir/ir.ts";

interface Use extends Address {
  readonly statement: Statement;
}

/** Each access looks at this many of the others. */
const MOST_SEEN = 24;

function foldInBlock({ statements }: BasicBlock, userStart: number): void {
  const uses: Use[] = [];
  let waiting: number[] = [];
  // An address is sure to be valid once nothing can stop control from coming to its access.
  const fold = (): void => {
    const valid = uses.slice(-MOST_SEEN);
    for (const at of waiting) {
      const statement = statements[at] as Extract<Statement, { offset: number }>;
      const own = splitAddress(statement.args[0]);
      let lowest: Use = { ...own, statement };
      for (const other of valid) {
        const isLower =
          other.displacement < lowest.displacement && own.displacement - other.displacement < NEARBY_BYTES;
        if (isLower && haveSameBase(own, other)) lowest = other;
      }
      const offset = statement.offset + own.displacement - lowest.displacement;
      if (lowest.statement !== statement)
        statements[at] = { ...statement, offset, args: statement.args.with(0, lowest.statement.args[0]) };
    }
    waiting = [];
  };
  for (const [at, statement] of statements.entries()) {
    if (statement.kind === "guard" || statement.kind === "call") fold();
    if (!("offset" in statement) || statement.offset < userStart) continue;
    const { base, displacement } = splitAddress(statement.args[0]);
    if (!base) continue;
    uses.push({ base, displacement, statement });
    waiting.push(at);
  }
  fold();
}

export function foldOffsets({ blocks, layout }: IrFunction): void {
  for (const block of blocks) if (block.statements.length > 1 && block.frequency > 0) foldInBlock(block, layout.user);
}
