import { checkAmount, checkOptions, checkType } from "../support/check.js";
import { hasMethod } from "../support/shape.js";
import { Meter, type MeterSettings } from "./meter.js";
import { plainLine, plainText } from "./plain-text.js";
import { screenOf } from "./terminal/screen.js";
import { terminalReporter } from "./terminal/terminal-reporter.js";
import type { EndStatus, ProgressBarOptions, ProgressControls, ProgressStream, Reporter } from "./types.js";

/** A shorter timer would spin, and a longer one overflows. */
const TIMER_MS: { readonly least: number; readonly most: number } = { least: 50, most: 2 ** 31 - 1 };

function checkText(call: string, what: string, text: unknown): string {
  checkType(call, what, "a string", text, typeof text === "string");
  return text as string;
}

function checkBarOptions(call: string, options: ProgressBarOptions): void {
  checkOptions(call, options);
  for (const name of ["total", "initial", "interval"] as const) {
    if (options[name] !== undefined) checkAmount(call, name, options[name]);
  }
  for (const name of ["label", "unit"] as const) if (options[name] !== undefined) checkText(call, name, options[name]);
  const { stream, reporter } = options;
  checkType(call, "stream", "writable", stream, stream === undefined || hasMethod(stream, "write"));
  const reports = reporter === undefined || typeof reporter === "function" || hasMethod(reporter, "update");
  checkType(call, "reporter", "a function or an object with update()", reporter, reports);
}

/** What `progress` and `progressBar` share: checked options, the label, the log, and meters with their timers. */
export class Display {
  readonly controls: ProgressControls = {
    log: (message) => this.#log(message),
    setLabel: (label) => this.#setLabel(label),
  };
  readonly #options: ProgressBarOptions;
  readonly #stream: ProgressStream | undefined;
  readonly #timers: Map<Meter, ReturnType<typeof setInterval>> = new Map();
  #label: string | undefined;

  constructor(call: string, options: ProgressBarOptions) {
    checkBarOptions(call, options);
    this.#options = options;
    this.#stream = options.stream ?? globalThis.process?.stderr;
    this.#label = options.label && plainLine(options.label);
  }

  /** Starts a meter. Its timer keeps the clock on screen moving while the work waits, but never holds the process. */
  begin(extent: MeterSettings["extent"]): Meter {
    const { initial = 0, interval = 100 } = this.#options;
    const reporter = this.#reporter();
    const meter = new Meter({ label: this.#label, initial, interval, reporter, extent, clock: performance });
    meter.start();
    const timer = setInterval(() => meter.tick(false), Math.min(Math.max(interval, TIMER_MS.least), TIMER_MS.most));
    timer.unref?.();
    this.#timers.set(meter, timer);
    return meter;
  }

  end(meter: Meter, status: EndStatus): void {
    clearInterval(this.#timers.get(meter));
    this.#timers.delete(meter);
    meter.stop(status);
  }

  #log(message: string): void {
    const text = plainText(checkText("log", "the message", message));
    if (this.#stream) screenOf(this.#stream).print(text, this.#options.reporter !== undefined);
    else console.log(text);
  }

  #setLabel(label: string): void {
    this.#label = plainLine(checkText("setLabel", "the label", label));
    for (const meter of this.#timers.keys()) {
      meter.label = this.#label;
      meter.look();
    }
  }

  #reporter(): Reporter {
    const { reporter, unit } = this.#options;
    if (reporter) return typeof reporter === "function" ? { update: reporter } : reporter;
    return this.#stream ? terminalReporter(screenOf(this.#stream), unit && plainLine(unit)) : { update(): void {} };
  }
}
