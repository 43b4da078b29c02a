import { onAbort } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import { plainLine, plainText, plainValue } from "../common/plain-text.js";
import { delayed, FOR_JOB, MAKE_ROOM, type OwnReporter } from "../common/reporter-hooks.js";
import type {
  EndStatus,
  ProgressBarOptions,
  ProgressControls,
  ProgressFields,
  ProgressStream,
  Reporter,
} from "../common/types.js";
import { givenTotal } from "../meter/length-totals.js";
import { Meter } from "../meter/meter.js";
import { SharedCounter } from "../meter/shared-counter.js";
import type { Total } from "../meter/total.js";
import { isSwitchedOff } from "../terminal/environment.js";
import { screenOf } from "../terminal/screen.js";
import { terminalReporter } from "../terminal/terminal-reporter.js";
import { checkBarOptions, checkText, plainFields } from "./options.js";

/** A shorter timer would spin, and a longer one overflows. */
const TIMER_MS: { readonly least: number; readonly most: number } = { least: 50, most: 2 ** 31 - 1 };

const SILENT: Reporter = { update: ignore };

/** What every kind of bar shares: checked options, the label and fields, the log, and meters with their timers. */
export class Display {
  readonly controls: ProgressControls = {
    log: (message) => this.#log(message),
    setLabel: (label) => {
      this.#label = plainLine(checkText("setLabel", "the label", label));
      this.#retitle();
    },
    setFields: (fields) => {
      this.#fields = plainFields(fields);
      this.#retitle();
    },
  };
  /** Whether nobody sees it, so that no total is worth finding. */
  readonly isSilent: boolean;
  readonly #options: ProgressBarOptions;
  readonly #stream: ProgressStream | undefined;
  /** Each running meter, with how to stop its timer and its counts. */
  readonly #running: Map<Meter, AbortController> = new Map();
  #label: string | undefined;
  #fields: ProgressFields = Object.freeze({});

  constructor(call: string, options: ProgressBarOptions) {
    checkBarOptions(call, options);
    this.#options = options;
    this.#stream = options.stream ?? globalThis.process?.stderr;
    this.#label = options.label && plainLine(options.label);
    this.isSilent = Boolean(options.disabled || options.into || (!options.reporter && isSwitchedOff()));
  }

  /** Starts a meter. Its timer keeps the clock on screen moving while the work waits, but never holds the process. */
  begin(total: Total): Meter {
    const { initial = 0, interval = 100, delay, into, disabled } = this.#options;
    const reporter = this.#reporter();
    const meter = new Meter(this.isSilent ? givenTotal(undefined) : total, {
      label: this.#label,
      fields: this.#fields,
      initial,
      interval: this.isSilent ? Infinity : interval,
      reporter: delay ? delayed(reporter, delay) : reporter,
      into: into && !disabled ? new SharedCounter(into) : undefined,
      clock: performance,
    });
    meter.start();
    if (this.isSilent) return meter;
    const timer = setInterval(() => meter.tick(false), Math.min(Math.max(interval, TIMER_MS.least), TIMER_MS.most));
    timer.unref?.();
    const stop = new AbortController();
    onAbort(stop.signal, () => clearInterval(timer));
    this.#running.set(meter, stop);
    return meter;
  }

  /** Starts a meter for work that is not a loop. */
  beginGiven(given: ProgressBarOptions["total"]): Meter {
    const total = givenTotal(given);
    const meter = this.begin(total);
    this.countLater(meter, total);
    return meter;
  }

  /** Counts beside the work, until the meter ends. A count that fails costs the bar its total and no more. */
  countLater(meter: Meter, total: Total, onCount: (show: () => void) => void = (show): void => show()): void {
    const signal = this.#running.get(meter)?.signal;
    function show(): void {
      if (total.hasImproved?.()) meter.tick(true);
    }
    if (signal) total.countLater?.(signal).then(() => onCount(show), ignore);
  }

  end(meter: Meter, status: EndStatus): void {
    // With no reason given, an abort would pay for a stack trace.
    this.#running.get(meter)?.abort(status);
    this.#running.delete(meter);
    meter.stop(status);
  }

  /** Ends where an error from the reporter would hide another, or reach nobody. */
  endQuietly(meter: Meter, status: EndStatus): void {
    try {
      this.end(meter, status);
    } catch {}
  }

  #log(message: unknown): void {
    const stream = this.#stream;
    if (!stream) {
      console.log(typeof message === "string" ? plainText(message) : message);
      return;
    }
    const reporter = this.#options.reporter as OwnReporter | undefined;
    const print = (): void => screenOf(stream).print(plainValue(message), reporter !== undefined);
    if (reporter?.[MAKE_ROOM]) reporter[MAKE_ROOM](print);
    else print();
  }

  #retitle(): void {
    for (const meter of this.#running.keys()) {
      meter.label = this.#label;
      meter.fields = this.#fields;
      meter.reportIfDue();
    }
  }

  #reporter(): Reporter {
    const { reporter, unit, leave = true, capture = true } = this.#options;
    if (this.isSilent) return SILENT;
    if (typeof reporter === "function") return { update: reporter };
    if (reporter) return (reporter as OwnReporter)[FOR_JOB]?.() ?? reporter;
    return this.#stream ? terminalReporter(this.#stream, { unit: unit && plainLine(unit), leave, capture }) : SILENT;
  }
}
