import { InflateRaw } from "minizlib";

/** zlib frees a closed stream only when the event loop turns, so a blocking loop over many files must reuse them. */
const idle: Inflater[] = [];
const MAX_IDLE: number = 8;

/** Inflates one deflate stream after another, without waiting. */
export class Inflater {
  readonly #zlib: InflateRaw = new InflateRaw({});
  #output: Buffer[] = [];
  #failure: Error | undefined;

  private constructor() {
    this.#zlib.on("data", (chunk) => this.#output.push(chunk));
    this.#zlib.on("error", (error) => {
      this.#failure = error as Error;
    });
  }

  static borrow(): Inflater {
    return idle.pop() ?? new Inflater();
  }

  /** Inflates `input`. `used` is how many of its bytes zlib took: fewer than all if the deflate stream ended in it. */
  inflate(input: Buffer): { output: Buffer[]; used: number; failure: Error | undefined } {
    this.#zlib.write(input);
    const output = this.#output;
    this.#output = [];
    return { output, used: this.#zlib.handle?.bytesWritten ?? 0, failure: this.#failure };
  }

  reset(): void {
    this.#zlib.reset();
  }

  giveBack(): void {
    if (this.#failure || idle.length >= MAX_IDLE) this.#zlib.close();
    else idle.push(this);
  }
}
