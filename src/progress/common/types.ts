import type { AsyncSized } from "../../protocol/types.js";

/** The state of a piece of work at one moment. What is not known is `undefined`, never `NaN`. */
export interface ProgressSnapshot {
  /** With any line breaks and escape codes taken out. */
  readonly label: string | undefined;
  /** An item is done when the loop has finished with it. */
  readonly done: number;
  readonly total: number | undefined;
  readonly totalKind: "exact" | "atMost" | "estimate" | "unknown";
  /** From 0 to 1. Behind a `filter`, it is how much of the source has been read. */
  readonly fraction: number | undefined;
  readonly elapsedMs: number;
  /** Units a second: smoothed while running, and the overall average at the end. */
  readonly rate: number | undefined;
  readonly etaMs: number | undefined;
  /** What `setFields` was last given, with escape codes taken out of its text. */
  readonly fields: ProgressFields;
  /** `"stopped"` means that the loop left early, and `"failed"` that the source threw. */
  readonly status: "running" | "finished" | "stopped" | "failed";
}

/** Values to show after the bar. One that is `undefined` is left out. */
export type ProgressFields = Readonly<Record<string, string | number | bigint | boolean | null | undefined>>;

/** What `share()` gives. Post it to a worker thread, and pass it as `into` there. */
export interface ProgressShare {
  readonly buffer: SharedArrayBuffer;
}

export type EndStatus = Exclude<ProgressSnapshot["status"], "running">;

/** Shows progress. `update` gets the first and the last snapshot too, after `start` and before `stop`. */
export interface Reporter {
  start?(snapshot: ProgressSnapshot): void;
  update(snapshot: ProgressSnapshot): void;
  stop?(snapshot: ProgressSnapshot): void;
}

/** The part of a writable stream that is used. */
export interface ProgressStream {
  write(text: string, callback?: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
}

export interface ProgressBarOptions {
  readonly label?: string | undefined;
  /**
   * The whole amount of work, `initial` included; or anything with a length, which is asked live.
   * Given this, `progress` does not ask its source.
   */
  readonly total?: number | AsyncSized | undefined;
  /** Work done earlier. It is added to the source's length, and left out of the rate. */
  readonly initial?: number | undefined;
  /** A word to show after the count. `"bytes"` scales the numbers instead, and weighs a chunk of bytes by its size. */
  readonly unit?: string | undefined;
  /** The least time between reports, in milliseconds. The default is 100. */
  readonly interval?: number | undefined;
  /** Where the bar and `log` write. The default is standard error. */
  readonly stream?: ProgressStream | undefined;
  /** Takes the place of the terminal bar. */
  readonly reporter?: Reporter | Reporter["update"] | undefined;
  /** `false` erases the bar at its end. */
  readonly leave?: boolean | undefined;
  /** Shows nothing, at the end too, until this many milliseconds have passed. */
  readonly delay?: number | undefined;
  /** No bar and no count. Items and `log` still pass. */
  readonly disabled?: boolean | undefined;
  /** `false` leaves standard output and error alone, so that what is written there may land on the bar. */
  readonly capture?: boolean | undefined;
  /** Draws nothing, and moves the bar whose `share()` this is. */
  readonly into?: ProgressShare | undefined;
}

export interface ProgressOptions<T> extends ProgressBarOptions {
  /** How much work an item is, in place of 1. With this, only a given `total` counts. */
  readonly weight?: ((item: T) => number) | undefined;
}

export interface ProgressControls {
  /** Writes a line of text above the bar. Any other value is shown as the console would show it. */
  log(message: unknown): void;
  setLabel(label: string): void;
  /** Shows `name=value` for each after the bar, in place of the last ones. */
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
