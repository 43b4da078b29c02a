import { checkIndex, checkType } from "../../support/check.js";
import { Count, checkSafeMagnitude } from "./count.js";

/**
 * A counter that worker threads share. `sharedCount` returns one. Its `current` and `peek` reflect what every thread
 * has consumed.
 */
export class SharedCount extends Count<number> {
  /** The shared memory. Send it to a worker, and call `sharedCount(buffer)` there. */
  readonly buffer: SharedArrayBuffer;

  /** @internal */
  constructor(cells: BigInt64Array<SharedArrayBuffer>) {
    super({
      take: () => checkSafeMagnitude("sharedCount", Number(Atomics.add(cells, 0, 1n))),
      valueAt: (offset) => checkSafeMagnitude("sharedCount", Number(Atomics.load(cells, 0) + BigInt(offset))),
    });
    this.buffer = cells.buffer;
  }
}

/**
 * Counts by ones, atomically across worker threads, so that no value is yielded twice. A web page must be cross-origin
 * isolated to use it.
 *
 * @param startOrBuffer - The first value, or the `buffer` of another shared counter. Default: 0.
 * @example
 * const ids = sharedCount(1);
 * const inWorker = sharedCount(ids.buffer);
 * [ids.next().value, inWorker.next().value]; // => [1, 2]
 */
export function sharedCount(startOrBuffer: number | SharedArrayBuffer = 0): SharedCount {
  const isStart = typeof startOrBuffer !== "object";
  const buffer = isStart ? new SharedArrayBuffer(8) : startOrBuffer;
  const fits = buffer?.[Symbol.toStringTag] === "SharedArrayBuffer" && buffer.byteLength === 8;
  checkType("sharedCount", "the buffer", "another sharedCount's", buffer, fits);
  const cells = new BigInt64Array(buffer);
  if (isStart) cells[0] = BigInt(checkIndex("sharedCount", startOrBuffer, "the start"));
  return new SharedCount(cells);
}
