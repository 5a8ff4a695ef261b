// The public types of `check`.

/** A stretch of a source. Lines and columns count from 1, columns in code points, and the end is just past it. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Finding extends Place {
  /** An error is certain to fail when it is reached. */
  readonly severity: "error" | "warning";
  /** A stable name, such as `stack-underflow`. */
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly notes: readonly ({ readonly message: string } & Partial<Place>)[];
  /** A change that is sure to mend it. Each edit puts its text in its place; they are in order, and do not overlap. */
  readonly fix?: { readonly title: string; readonly edits: readonly ({ readonly text: string } & Place)[] };
  /** The whole message as the command prints it. */
  readonly report: string;
}

export interface WordEffect extends Place {
  readonly name: string;
  /** Such as `( a b -- x )`, or `dynamic`. */
  readonly effect: string;
}

export interface CheckResult {
  readonly diagnostics: readonly Finding[];
  /** Of the words that the source itself defines. */
  readonly effects: readonly WordEffect[];
}
