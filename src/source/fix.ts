import type { Span } from "./source.ts";

/** Puts the text in the place of the span. An empty span inserts, and an empty text deletes. */
interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** A change that is sure to mend a mistake. Its edits lie in the diagnostic's source, in order, and do not overlap. */
export interface Fix {
  /** An imperative for a menu, such as "Write `into`". */
  readonly title: string;
  readonly edits: readonly Edit[];
}
