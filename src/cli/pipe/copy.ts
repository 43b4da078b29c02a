import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { FileLocation } from "../../node/bytes/raw-file.js";
import type { ProgressShare } from "../../progress/common/types.js";

/** What the copying thread is asked to do. */
export interface CopyOrder {
  readonly inputs: readonly FileLocation[];
  readonly countsLines: boolean;
  /** The counter to which it adds the bytes or the lines that it has written. */
  readonly share: ProgressShare;
}

/** Copies the inputs to standard output, in another thread. It rejects if it cannot write, and goes on after a bad input. */
export function copy(order: CopyOrder, onBadInput: (message: string) => void): Promise<void> {
  // Otherwise Node would connect the thread to `process.stdout`, and so make a pipe there non-blocking.
  const ownStreams = { stdout: true, stderr: true };
  const worker = new Worker(join(__dirname, "copy-worker.cjs"), { workerData: order, ...ownStreams });
  return new Promise((resolve, reject) => {
    worker.on("message", onBadInput).on("error", reject);
    worker.on("exit", () => resolve());
  });
}
