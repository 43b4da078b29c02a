/** A sequence turned out not to have the length that was declared for it, or that `zipStrict` required. */
export class LengthMismatchError extends RangeError {
  override readonly name: string = "LengthMismatchError";
  readonly expected: number;
  /** For a source that ran over, the count at which it was stopped. */
  readonly actual: number;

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
