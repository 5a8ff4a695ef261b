import { HostError } from "./host.ts";
import { type Limits, tooMuchOutput } from "./limits.ts";

/** What a program prints while it is compiled. That is output too, and has the same limit. */
export class Echo {
  bytesWritten = 0;

  constructor(
    private readonly pass: (bytes: Uint8Array) => void,
    private readonly limits: Limits,
  ) {}

  /** Throws a `HostError`, after writing up to the limit's last byte. */
  readonly write = (bytes: Uint8Array): void => {
    const part = bytes.subarray(0, (this.limits.outputBytes ?? Number.POSITIVE_INFINITY) - this.bytesWritten);
    this.bytesWritten += part.length;
    if (part.length > 0) this.pass(part);
    if (part.length < bytes.length) throw new HostError(tooMuchOutput(this.limits), "EFBIG");
  };
}
