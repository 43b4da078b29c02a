import { checkAmount } from "../support/check.js";
import { DISPOSE, type Disposes } from "../support/dispose.js";
import type { ProgressBarOptions, ProgressControls, ProgressShare } from "./common/types.js";
import { Display } from "./job/display.js";
import { checkTotal } from "./job/options.js";
import { givenTotal } from "./meter/length-totals.js";
import { SharedCounter } from "./meter/shared-counter.js";
import { roundedToTotal } from "./meter/total.js";

/** What `progressBar` returns. */
export interface ProgressBar extends ProgressControls, Disposes {
  /** The work done so far, that of other threads included. */
  readonly done: number;
  /** Adds `amount`, or 1, to the work done. */
  advance(amount?: number): void;
  /** Sets the work done. */
  update(done: number): void;
  /** `undefined` makes the total unknown. */
  setTotal(total: ProgressBarOptions["total"]): void;
  /** A value to post to worker threads. There, a bar with it as `into` moves this one. */
  share(): ProgressShare;
  /** Ends the bar: as `"stopped"` if it is short of its total, and otherwise as `"finished"`. */
  stop(): void;
}

/**
 * A bar that you move by hand. It starts at once. End it with `stop()`, or declare it with `using`.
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
    const { total = 0 } = meter.total.measure(meter.done, "running");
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
      meter.shared ??= new SharedCounter();
      return options.into ?? meter.shared.share;
    },
    stop,
    [DISPOSE]: stop,
  };
}
