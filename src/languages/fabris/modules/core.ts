import { NOT_AS_EXPECTED } from "../../../bytecode/instructions/checks.ts";
import { NEGATIVE_COUNT } from "../../../bytecode/instructions/deep-stack.ts";
import { DIVISION_BY_ZERO } from "../../../bytecode/instructions/integers.ts";
import { NO_NUMBER_IN_INPUT, NOT_A_NUMBER } from "../../../bytecode/instructions/number-text.ts";
import { INDEX_OUTSIDE } from "../../../bytecode/instructions/text.ts";
import { STACK_UNDERFLOW } from "../../../runtime/faulting.ts";
import type { Cause } from "../../../runtime/operations.ts";
import type { Source } from "../../../source/source.ts";
import { EMPTY_FOLD, WRONG_EFFECT } from "../words/lists.ts";
import core from "./core.fabris?raw";

/** The module that builds the extension words from the others. */
export const CORE: Source = { name: "<core>", text: core };

/** Its words that only fault: the cause that each is given, and how many details it takes from the stack. */
export const CORE_FAILURES: Readonly<Record<string, readonly [cause: Cause, details: number]>> = {
  "fail-underflow": [STACK_UNDERFLOW, 2],
  "fail-negative-count": [NEGATIVE_COUNT, 1],
  "fail-division-by-zero": [DIVISION_BY_ZERO, 0],
  "fail-index": [INDEX_OUTSIDE, 2],
  "fail-unexpected": [NOT_AS_EXPECTED, 2],
  "fail-not-a-number": [NOT_A_NUMBER, 0],
  "fail-no-number-in-input": [NO_NUMBER_IN_INPUT, 0],
  "fail-empty-fold": [EMPTY_FOLD, 0],
  "fail-map-effect": [WRONG_EFFECT.map, 0],
  "fail-filter-effect": [WRONG_EFFECT.filter, 0],
  "fail-fold-effect": [WRONG_EFFECT.fold, 0],
};
