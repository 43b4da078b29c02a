import type { AsyncSized } from "../../protocol/types.js";

/** The state of a piece of work at one moment. What is not known is `undefined`, never `NaN`. */
export interface ProgressSnapshot {
  /** The label, without any line breaks or escape codes. */
  readonly label: string | undefined;
  /**
   * The amount of work that is done. An item is done when the loop's body has finished with it. If items have weights, this
   * includes the work that has been reported within unfinished items.
   */
  readonly done: number;
  /** The whole amount of work, as far as it is known. */
  readonly total: number | undefined;
  /** Whether `total` is exact, an upper bound or an estimate. */
  readonly totalKind: "exact" | "atMost" | "estimate" | "unknown";
  /** How much is done, from 0 to 1. Behind a `filter`, it is how much of the source has been read. */
  readonly fraction: number | undefined;
  /** The time since the work began, in milliseconds. */
  readonly elapsedMs: number;
  /** The units of work done in a second. It is an estimate while the work runs, and is the overall average at the end. */
  readonly rate: number | undefined;
  /** An estimate of the time left, in milliseconds. */
  readonly etaMs: number | undefined;
  /** What `setFields` was last given, with escape codes taken out of its text. */
  readonly fields: ProgressFields;
  /** How many items have failed under `progress.mapSettled`, `progress.allSettled` or a queue. It is absent until one has. */
  readonly failed?: number;
  /** `"stopped"` means that the work left early or was aborted, and `"failed"` that it threw. */
  readonly status: "running" | "finished" | "stopped" | "failed";
}

/** Values to show after the bar. A value that is `undefined` is left out. */
export type ProgressFields = Readonly<Record<string, string | number | bigint | boolean | null | undefined>>;

/** A handle to a bar, from its `share()`. Post it to a worker thread, and give it as `into` there. */
export interface ProgressShare {
  /** The shared memory that holds the count. */
  readonly buffer: SharedArrayBuffer;
}

export type EndStatus = Exclude<ProgressSnapshot["status"], "running">;

/**
 * An object that shows progress in place of the terminal bar. If a method throws, or returns a promise that rejects,
 * the error reaches the caller of the loop.
 */
export interface Reporter {
  /** Called once, before the first `update`. */
  start?(snapshot: ProgressSnapshot): void;
  /** Called with each snapshot, including the first and the last. */
  update(snapshot: ProgressSnapshot): void;
  /** Called once, after the last `update`. */
  stop?(snapshot: ProgressSnapshot): void;
}

/** The part of a writable stream that the bar uses. */
export interface ProgressStream {
  write(text: string, callback?: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
}

/** The options of `progressBar`, and of every form of `progress`. */
export interface ProgressBarOptions {
  /** Text to show before the bar. Default: none. */
  readonly label?: string | undefined;
  /**
   * The whole amount of work, including `initial`. It may also be a collection or sequence, whose length is read again
   * as the work goes on. Default: the length of the source plus `initial`.
   */
  readonly total?: number | AsyncSized | undefined;
  /** The work that was done before this run. It is left out of the rate. Default: 0. */
  readonly initial?: number | undefined;
  /**
   * A word to show after the count. `"bytes"` scales the numbers instead, and counts each chunk of bytes as its size. If
   * `total` is given, so does a chunk of text. Default: none.
   */
  readonly unit?: string | undefined;
  /** The least time between reports, in milliseconds. Default: 100. */
  readonly interval?: number | undefined;
  /** Where the bar and `log` write. Default: standard error. */
  readonly stream?: ProgressStream | undefined;
  /**
   * Receives the progress in place of the terminal bar. A function acts as a reporter's `update`. Default: the terminal
   * bar.
   */
  readonly reporter?: Reporter | Reporter["update"] | undefined;
  /** `false` erases the bar when it ends. Default: `true`. */
  readonly leave?: boolean | undefined;
  /** How many milliseconds to wait before showing anything. Work that ends sooner shows no bar. Default: 0. */
  readonly delay?: number | undefined;
  /** `true` shows no bar and starts no count. The items and `log` still work. Default: `false`. */
  readonly disabled?: boolean | undefined;
  /**
   * Whether to move the process's other output above the bar. With `false`, that output may overwrite the bar. Default:
   * `true`.
   */
  readonly capture?: boolean | undefined;
  /** The result of another bar's `share()`. This bar then draws nothing, and moves that one. Default: none. */
  readonly into?: ProgressShare | undefined;
}

/** The options of `progress`. */
export interface ProgressOptions<T> extends ProgressBarOptions {
  /**
   * Returns how much work an item is. The source's length is then not the total, so give a `total` too. If that length
   * is known without I/O, the time left uses both. Default: 1 for each item.
   */
  readonly weight?: ((item: T) => number) | undefined;
}

/** The methods that `progress` and `progressBar` both have. */
export interface ProgressControls {
  /** Writes a line of text above the bar. Any other value is shown as the console would show it. */
  log(message: unknown): void;
  /** Changes the text before the bar. */
  setLabel(label: string): void;
  /** Shows `name=value` for each field after the bar, in place of the previous fields. */
  setFields(fields: ProgressFields): void;
  /**
   * Clears the bars, runs `work`, draws the bars again, and returns the result of `work`. If that is a promise, the bars
   * stay away until it settles. The time is left out of the rate. Use it around a prompt, or a child process that
   * inherits the terminal.
   *
   * @example
   * const bar = progressBar({ total: 2 });
   * bar.suspend(() => "yes"); // => "yes"
   * bar.stop();
   */
  suspend<T>(work: () => T): T extends PromiseLike<infer R> ? Promise<R> : T;
}

/** The methods that move a bar within one item. Their amounts are in the unit of `weight`, and stop at the item's weight. */
export interface ProgressItemMethods {
  /**
   * Adds to the work done on the item. The rest of its weight is added when the item ends. After that, a call does nothing.
   *
   * @throws `RangeError` if `amount` is negative or not finite.
   * @example
   * const seen: number[] = [];
   * const loop = progress([100], { weight: (size) => size, total: 100, interval: 0, reporter: ({ done }) => seen.push(done) });
   * for (const _ of loop) loop.advance(30);
   * seen.slice(0, 3); // => [0, 30, 100]
   */
  advance(amount: number): void;
  /**
   * Sets the work done on the item. `update(0)` starts the item again, for a retry.
   *
   * @throws `RangeError` if `done` is negative or not finite.
   */
  update(done: number): void;
}

/** The `bar` that each call of a pool receives. Its `advance` and `update` concern the item of that call. */
export interface ProgressItemControls extends ProgressControls, ProgressItemMethods {}
