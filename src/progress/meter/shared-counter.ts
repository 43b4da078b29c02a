import { tagOf } from "../../support/shape.js";
import type { ProgressShare } from "../common/types.js";

const BYTES: number = 16;

export function isShare(value: ProgressShare): boolean {
  return tagOf(value?.buffer) === "SharedArrayBuffer" && value.buffer.byteLength === BYTES;
}

/** A counter in shared memory. Any thread may add to it, and one thread collects the sum. */
export class SharedCounter {
  /** Steps of 1 have a cell of their own, since adding to an integer is several times faster. */
  readonly #ones: Uint32Array;
  /** The bits of a floating-point sum of all other steps. */
  readonly #rest: BigInt64Array;
  readonly #number: Float64Array = new Float64Array(1);
  readonly #bits: BigInt64Array = new BigInt64Array(this.#number.buffer);

  constructor(readonly share: ProgressShare = { buffer: new SharedArrayBuffer(BYTES) }) {
    this.#ones = new Uint32Array(share.buffer, 0, 1);
    this.#rest = new BigInt64Array(share.buffer, 8, 1);
  }

  add(amount: number): void {
    if (amount === 1) return void Atomics.add(this.#ones, 0, 1);
    for (;;) {
      const before = Atomics.load(this.#rest, 0);
      this.#bits[0] = before;
      (this.#number[0] as number) += amount;
      if (Atomics.compareExchange(this.#rest, 0, before, this.#bits[0]) === before) return;
    }
  }

  /** Returns what has been added since the last call. */
  collect(): number {
    this.#bits[0] = Atomics.exchange(this.#rest, 0, 0n);
    return (this.#number[0] as number) + Atomics.exchange(this.#ones, 0, 0);
  }
}
