// The program's reserved bytes as an array of cells, in which a run of variables stands in for the first few.

import { parseDecimal } from "../../runtime/decimal.ts";
import { checkRange, loadUser, storeUser } from "../../runtime/memory.ts";
import type { Cause, GeneratedHelper, Operations } from "../../runtime/operations.ts";
import { add, convert, convertU, type Expr, geU, gt, ltU, minU, mul, not, shrU, sub } from "../../wasm/expression.ts";
import { isConstant } from "../../wasm/node.ts";
import { rare } from "../../wasm/rare.ts";
import type { Definitions, Step } from "../definition.ts";
import { argumentAt } from "./host.ts";

const NO_SUCH_CELL: Cause = { message: "address {0} is outside memory", hint: "the addresses are 0 to {1}" };

type Place = [address: Expr, offset: number];

function cellCount(m: Operations): Expr {
  return shrU(m.get("reservedBytes"), Math.log2(m.layout.cellBytes));
}

/** Where the cells' start is a constant, the access itself adds it. */
function placeOfCell(m: Operations, index: Expr): Place {
  const [start, offset] = [m.get("reservedAddress"), mul(index, m.layout.cellBytes)];
  return isConstant(start) ? [offset, Number(start.value)] : [add(offset, start), 0];
}

function storeCell(m: Operations, [address, offset]: Place, value: Expr): void {
  storeUser(m, m.cell, address, value, offset);
}

/** Whether the index is below `first`, or past the last cell. */
function isNotInMemory(m: Step, index: Expr, first: Expr): Expr {
  const [count, start] = [cellCount(m), first].map((each) => convertU(m.cell, each));
  return geU(sub(index, start), sub(count, minU(start, count)));
}

/** Operand `a` is the first index that is in memory. */
function placeInMemory(m: Step, index: Expr): Place {
  m.faultIf(isNotInMemory(m, index, m.a), NO_SUCH_CELL, index, sub(cellCount(m), 1));
  return placeOfCell(m, convert("i32", index));
}

/** One unsigned test leads to a cell in memory. The variables and the fault share the other path. */
function reach(m: Step, index: Expr, cell: (place: Place) => Expr[], variable: (index: Expr) => Expr[]): Expr[] {
  const count = convertU(m.cell, cellCount(m));
  const first = convertU(m.cell, m.b);
  return m.choose(
    rare(isNotInMemory(m, index, m.b)),
    () => {
      m.faultIf(geU(index, first), NO_SUCH_CELL, index, sub(count, 1));
      return variable(add(convert("i32", index), m.a));
    },
    () => cell(placeOfCell(m, convert("i32", index))),
  );
}

const TOO_MANY_ARGUMENTS: Cause = { message: "there are more arguments than the {0} cells of memory" };

/** (first variable, count of variables) -> first variable */
const storeArguments: GeneratedHelper = {
  params: ["i32", "i32"],
  results: ["i32"],
  body(code, first, variableCount) {
    const { cellBytes, variables } = code.layout;
    const room = cellCount(code);
    const left = code.variable(sub(code.get("argumentCount"), 1));
    code.faultIf(gt(left, room), TOO_MANY_ARGUMENTS, room);
    code.while(gt(left, 0), () => {
      const [number] = code.call(parseDecimal, ...checkRange(code, ...argumentAt(code, left)));
      code.assign(left, sub(left, 1));
      code.if(
        ltU(left, variableCount),
        () => code.store(code.cell, mul(add(first, left), cellBytes), number, variables),
        () => storeCell(code, placeOfCell(code, left), number),
      );
    });
    code.return(first);
  },
};

export const CELLS = {
  /** Puts each argument after the program's name in a cell, as a decimal number, from cell 0 on. */
  "cell.arguments": {
    effect: "--",
    operands: ["variable", "variables"],
    body(m) {
      // Setting a variable that it cannot name tells the optimiser that any may have changed.
      const [first] = m.call(storeArguments, m.a, m.b);
      m.setVariable(first, m.load(m.cell, mul(first, m.layout.cellBytes), m.layout.variables));
    },
  },
  /** Jumps if the index is that of a cell in memory, given the number of variables that stand in. */
  "jump-if-cell": {
    effect: "index -- index",
    operands: ["target", "count"],
    flow: "branch",
    body: (m, index) => [index, not(isNotInMemory(m, index, m.b))],
  },
  // These two fault for the cells that variables stand in for, and so touch no variable.
  "cell.fetch.memory": {
    effect: "index -- x",
    operands: ["count"],
    body: (m, index) => [loadUser(m, m.cell, ...placeInMemory(m, index))],
  },
  "cell.store.memory": {
    effect: "x index --",
    operands: ["count"],
    body(m, x, index) {
      storeCell(m, placeInMemory(m, index), x);
    },
  },
  "cell.fetch": {
    effect: "index -- x",
    operands: ["variable", "variables"],
    body: (m, index) =>
      reach(
        m,
        index,
        (place) => [loadUser(m, m.cell, ...place)],
        (variable) => [m.getVariable(variable)],
      ),
  },
  "cell.store": {
    effect: "x index --",
    operands: ["variable", "variables"],
    body: (m, x, index) =>
      reach(
        m,
        index,
        (place) => {
          storeCell(m, place, x);
          return [];
        },
        (variable) => {
          m.setVariable(variable, x);
          return [];
        },
      ),
  },
} satisfies Definitions;
