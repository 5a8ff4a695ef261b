import type { Diagnostic } from "../../source/diagnostic.ts";

/** The names of findings are a promise: tools match on them. docs/checking.md explains each. */
export const SEVERITIES = {
  syntax: "error",
  "undefined-word": "error",
  "stack-underflow": "error",
  "return-stack": "error",
  "certain-fault": "error",
  "latent-fault": "warning",
  "unbalanced-branches": "warning",
  "growing-loop": "warning",
  "block-effect": "warning",
  "stack-comment": "warning",
  "unreachable-code": "warning",
  "builtin-before-def": "warning",
  "nested-parentheses": "warning",
  "kept-operand": "warning",
  "redeclared-variable": "warning",
  "overwritten-variable": "warning",
  "missing-tof": "warning",
  "string-comparison": "warning",
  "string-in-variable": "warning",
  "swapped-operands": "warning",
  "use-after-free": "warning",
  "float-mismatch": "warning",
  "wrong-kind": "warning",
  "unused-bounds": "warning",
  "missing-comma": "warning",
  "shared-counter": "warning",
  "counter-as-flag": "warning",
  "unknown-warning": "warning",
} as const;

export type FindingCode = keyof typeof SEVERITIES;

export interface Finding extends Diagnostic {
  readonly code: FindingCode;
}

export function finding(code: FindingCode, diagnostic: Omit<Diagnostic, "severity">): Finding {
  return { ...diagnostic, code, severity: SEVERITIES[code] };
}

/** A reading gives up after so many mistakes. The rest are likely to follow from those, and each hint takes a search. */
export const MOST_MISTAKES = 100;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
