import { checkAmount } from "../support/check.js";
import { DISPOSE, type Disposes } from "../support/dispose.js";
import type { ProgressBarOptions, ProgressControls, ProgressShare } from "./common/types.js";
import { Display } from "./job/display.js";
import { checkTotal } from "./job/options.js";
import { givenTotal } from "./meter/length-totals.js";
import { SharedCounter } from "./meter/shared-counter.js";
import { roundedToTotal } from "./meter/total.js";

const NO_SHARED_MEMORY: string =
  "Cannot call share(): there is no SharedArrayBuffer, because the page is not cross-origin isolated. Serve it with the headers " +
  "Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp, or post each amount to this thread";

/** A bar that you move yourself. `progressBar` returns one. */
export interface ProgressBar extends ProgressControls, Disposes {
  /** The work done so far, including that of other threads. */
  readonly done: number;
  /**
   * Adds to the work done.
   *
   * @param amount - Default: 1.
   * @throws `RangeError` if `amount` is negative or not finite.
   */
  advance(amount?: number): void;
  /**
   * Sets the work done. If that is less than before, the rate starts afresh.
   *
   * @throws `RangeError` if `done` is negative or not finite.
   */
  update(done: number): void;
  /** Changes the total. `undefined` makes it unknown. */
  setTotal(total: ProgressBarOptions["total"]): void;
  /**
   * Returns a handle to post to worker threads. A bar that is given it as `into` moves this bar.
   *
   * @throws `Error` on a web page that is not cross-origin isolated.
   */
  share(): ProgressShare;
  /** Ends the bar. Its status is `"stopped"` if it has not reached its total, and otherwise `"finished"`. */
  stop(): void;
  /** Ends the bar with the status `"failed"`. A later `stop()` does nothing. */
  fail(): void;
}

/**
 * Starts a bar that you move yourself. End it with `stop()`, or declare it with `using`.
 *
 * @example
 * const seen: string[] = [];
 * const bar = progressBar({ total: 2048, unit: "bytes", reporter: ({ status }) => seen.push(status) });
 * bar.advance(2048);
 * bar.stop();
 * seen.at(-1); // => "finished"
 */
export function progressBar(options: ProgressBarOptions = {}): ProgressBar {
  const display = new Display("progressBar", options);
  const job = display.start(givenTotal(options.total));
  const { meter } = job;
  let isKnown = options.total !== undefined;

  function stop(): void {
    if (job.isOver) return;
    const { total = 0 } = meter.lengths.total.measure(meter.done, "running");
    job.end(roundedToTotal(meter.done, total) < total ? "stopped" : "finished");
  }

  return {
    ...display.controls,
    get done(): number {
      return meter.done;
    },
    advance(amount: number = 1): void {
      checkAmount("advance", "the amount", amount);
      if (!job.isOver) job.advance(amount);
    },
    update(done: number): void {
      checkAmount("update", "the work done", done);
      if (!job.isOver) job.moveTo(done);
    },
    setTotal(total: ProgressBarOptions["total"]): void {
      checkTotal("setTotal", "the total", total);
      job.setTotal(givenTotal(total));
      if (isKnown) job.reportIfDue();
      else job.report();
      isKnown = total !== undefined;
    },
    share(): ProgressShare {
      if (typeof SharedArrayBuffer === "undefined") throw new Error(NO_SHARED_MEMORY);
      meter.shared ??= new SharedCounter();
      return options.into ?? meter.shared.share;
    },
    stop,
    fail: (): void => job.end("failed"),
    [DISPOSE]: stop,
  };
}
