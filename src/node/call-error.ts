/** The command was called wrongly, or one of its files cannot be used. */
export class CallError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
