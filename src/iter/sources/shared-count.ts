import { checkIndex, checkType } from "../../protocol/check.js";
import { Count, checkExact } from "./count.js";

/** The buffer holds the next value, then this mark, by which a buffer from elsewhere is told. */
const MARK: bigint = 0x6c656e6b6974n;

/** What `sharedCount` returns. `current` and `peek` speak for all the threads that share it. */
export class SharedCount extends Count<number> {
  /** Send this to a worker, and call `sharedCount(buffer)` there. */
  readonly buffer: SharedArrayBuffer;

  /** @internal */
  constructor(cells: BigInt64Array<SharedArrayBuffer>) {
    super({
      take: () => checkExact("sharedCount", Number(Atomics.add(cells, 0, 1n))),
      look: (offset) => checkExact("sharedCount", Number(Atomics.load(cells, 0) + BigInt(offset))),
    });
    this.buffer = cells.buffer;
  }
}

/**
 * Counts by ones, atomically across worker threads: no value is handed out twice.
 *
 * @example
 * const ids = sharedCount(1);
 * const inWorker = sharedCount(ids.buffer);
 * [ids.next().value, inWorker.next().value]; // => [1, 2]
 */
export function sharedCount(startOrBuffer: number | SharedArrayBuffer = 0): SharedCount {
  if (typeof SharedArrayBuffer === "undefined") {
    throw new TypeError(
      "Cannot call sharedCount(): there is no SharedArrayBuffer. A page must be cross-origin isolated",
    );
  }
  if (typeof startOrBuffer !== "object") {
    const cells = new BigInt64Array(new SharedArrayBuffer(16));
    cells.set([BigInt(checkIndex("sharedCount", startOrBuffer, "the start")), MARK]);
    return new SharedCount(cells);
  }
  const buffer = startOrBuffer;
  const fits = buffer?.[Symbol.toStringTag] === "SharedArrayBuffer" && buffer.byteLength === 16;
  checkType(
    "sharedCount",
    "the buffer",
    "another sharedCount's",
    buffer,
    fits && new BigInt64Array(buffer)[1] === MARK,
  );
  return new SharedCount(new BigInt64Array(buffer));
}
