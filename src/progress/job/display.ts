import { checkFunction } from "../../support/check.js";
import { isThenable } from "../../support/later.js";
import { tryEach } from "../../support/try-each.js";
import { plainLine, plainText, plainValue } from "../common/plain-text.js";
import { FOR_JOB, HIDE_BAR, type OwnReporter } from "../common/reporter-hooks.js";
import type { ProgressBarOptions, ProgressControls, ProgressSnapshot } from "../common/types.js";
import { givenTotal } from "../meter/length-totals.js";
import { type ItemCount, NO_ITEMS } from "../meter/lengths.js";
import { SharedCounter } from "../meter/shared-counter.js";
import type { Total } from "../meter/total.js";
import { isSwitchedOff } from "../terminal/environment.js";
import { type Screen, screenOf } from "../terminal/screen.js";
import { terminalReporter } from "../terminal/terminal-reporter.js";
import { type Caption, Job } from "./job.js";
import { checkBarOptions, checkText, plainFields } from "./options.js";

/** Every job that somebody sees, with the display that started it. */
const runningJobs: Map<Job, Display> = new Map();

let displaysMade: number = 0;

/** What one call of `progress` or `progressBar` holds: its checked options and its controls. Each pass is a job. */
export class Display {
  readonly controls: ProgressControls = {
    log: (message) => this.#log(message),
    setLabel: (label) => this.#setCaption("label", plainLine(checkText("setLabel", "the label", label))),
    setFields: (fields) => this.#setCaption("fields", plainFields(fields)),
    suspend: <T>(work: () => T) => this.#suspend(work) as never,
  };
  /** Whether nobody sees the jobs, so that no total is worth finding. */
  readonly isSilent: boolean;
  readonly #options: ProgressBarOptions;
  readonly #caption: Caption;
  /** Bars stack in this order. It is not the order in which they start: the last stage of a pipeline starts first. */
  readonly #order: number = displaysMade++;
  readonly #jobs: Set<Job> = new Set();
  #isForeignBarHidden: boolean = false;

  constructor(call: string, options: ProgressBarOptions) {
    checkBarOptions(call, options);
    this.#options = options;
    this.#caption = { label: options.label && plainLine(options.label), fields: Object.freeze({}) };
    this.isSilent = Boolean(options.disabled || options.into || (!options.reporter && isSwitchedOff()));
  }

  start(total: Total, items: ItemCount = NO_ITEMS): Job {
    const job = this.prepare(total, items);
    this.begin(job);
    return job;
  }

  /** Creates a job that shows nothing until it is given to `begin`. */
  prepare(total: Total, items: ItemCount): Job {
    const { initial = 0, interval = 100, delay = 0, into, disabled } = this.#options;
    const reporter = this.#reporter(() => job.peek());
    const job: Job = new Job(reporter ? total : givenTotal(undefined), {
      reporter,
      caption: this.#caption,
      initial,
      interval,
      delay,
      into: into && !disabled ? new SharedCounter(into) : undefined,
      items,
      onEnd: () => {
        this.#jobs.delete(job);
        runningJobs.delete(job);
      },
    });
    return job;
  }

  begin(job: Job): void {
    job.begin();
    if (!job.isSeen || job.isOver) return;
    this.#jobs.add(job);
    runningJobs.set(job, this);
  }

  /** Standard error is read only when it is needed, because reading it makes a pipe non-blocking. A browser has none. */
  get #screen(): Screen | undefined {
    const stream = this.#options.stream ?? globalThis.process?.stderr;
    return stream && screenOf(stream);
  }

  #reporter(peek: () => ProgressSnapshot | undefined): OwnReporter | undefined {
    const { reporter, label, unit, leave = true, capture = true } = this.#options;
    if (this.isSilent) return undefined;
    if (typeof reporter === "function") return { update: reporter };
    if (reporter) return (reporter as OwnReporter)[FOR_JOB]?.() ?? reporter;
    const screen = this.#screen;
    const style = { unit: unit && plainLine(unit), leave, capture, order: this.#order, firstLabel: label };
    return screen && terminalReporter(screen, style, peek);
  }

  #setCaption<Part extends keyof Caption>(part: Part, value: Caption[Part]): void {
    this.#caption[part] = value;
    for (const job of this.#jobs) job.captionChanged(part);
  }

  #log(message: unknown): void {
    const screen = this.#screen;
    if (!screen) {
      console.log(typeof message === "string" ? plainText(message) : message);
      return;
    }
    const showForeignBar = this.#hideForeignBar();
    if (this.#options.reporter && !this.#isForeignBarHidden) screen.clearForeignLine();
    screen.print(plainValue(message));
    showForeignBar?.();
  }

  /** Clears the bar of another library, if the reporter draws one. Returns a function that draws the bar again. */
  #hideForeignBar(): (() => void) | undefined {
    return this.#isForeignBarHidden ? undefined : (this.#options.reporter as OwnReporter | undefined)?.[HIDE_BAR]?.();
  }

  #suspend(work: () => unknown): unknown {
    checkFunction("suspend", work, "the argument");
    const screen = this.#screen;
    const undoings: (() => void)[] = [];
    for (const [job, display] of runningJobs) {
      if (display === this || (!display.#options.reporter && display.#screen === screen)) undoings.push(job.pause());
    }
    if (screen) undoings.push(screen.suspend());
    const showForeignBar = this.#hideForeignBar();
    if (showForeignBar) {
      screen?.clearForeignLine();
      this.#isForeignBarHidden = true;
      undoings.push(() => {
        this.#isForeignBarHidden = false;
        showForeignBar();
      });
    }
    const resume = (): void => tryEach(undoings, (undo) => undo());
    let result: unknown;
    try {
      result = work();
    } finally {
      if (!isThenable(result)) resume();
    }
    return isThenable(result) ? Promise.resolve(result).finally(resume) : result;
  }
}
