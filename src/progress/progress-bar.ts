import { checkAmount } from "../support/check.js";
import { DISPOSE, type Disposes } from "../support/dispose.js";
import { Display } from "./display.js";
import { givenExtent } from "./meter.js";
import type { ProgressBarOptions, ProgressControls } from "./types.js";

/** What `progressBar` returns. */
export interface ProgressBar extends ProgressControls, Disposes {
  /** Adds `amount`, or 1, to the work done. */
  advance(amount?: number): void;
  /** `undefined` makes the total unknown. */
  setTotal(total: number | undefined): void;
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
  let { total } = options;
  const meter = display.begin(() => givenExtent(total));

  function stop(): void {
    display.end(meter, meter.done < (total ?? 0) ? "stopped" : "finished");
  }

  return {
    ...display.controls,
    advance(amount: number = 1): void {
      meter.advance(checkAmount("advance", "the amount", amount));
    },
    setTotal(next: number | undefined): void {
      const wasUnknown = total === undefined;
      total = next === undefined ? next : checkAmount("setTotal", "the total", next);
      if (wasUnknown) meter.report();
      else meter.look();
    },
    stop,
    [DISPOSE]: stop,
  } as ProgressBar;
}
