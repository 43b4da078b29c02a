/** Thrown when a sequence does not have the length that was declared for it, or that `zipStrict` requires. */
export class LengthMismatchError extends RangeError {
  /** Always `"LengthMismatchError"`. */
  override readonly name: string = "LengthMismatchError";
  /** The length that was declared or required. */
  readonly expected: number;
  /** The number of items found. If there were too many, it is the count at which the source was stopped. */
  readonly actual: number;

  /** Creates the error. By default the message gives both numbers. */
  constructor(expected: number, actual: number, message?: string) {
    super(
      message ??
        `A length of ${expected} was declared, but the source ${actual < expected ? "ended at" : "ran on to item"} ${actual}. ` +
          "If the length is only a guess, use withLengthHint()",
    );
    this.expected = expected;
    this.actual = actual;
  }
}
