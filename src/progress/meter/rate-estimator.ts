// The pace of a job, from which both its rate and its time left follow.
//
// The estimator keeps samples of the work done, and splits them into a recent part and an earlier part:
//
//   |------------------- earlier -------------------|---- recent ----|   now
//
// The pace of the whole job is the best guess while the job is steady, because it averages out the most noise. The recent
// pace is the best guess after a lasting change. So the estimator asks how surprising the recent part is, given the earlier
// pace and how uneven the job has been. The greater the surprise, the more weight the recent pace gets.
//
// Two things happen to the samples first. Pauses are left out (see `samples.ts`). And if the job has two lengths, such as
// bytes and files, the pace is measured in a mix of the two (see `mix.ts`).

import { fitMix, inMix, leftInMix, type Mix, WEIGHT_ALONE } from "./mix.js";
import {
  extended,
  indexOfLongestWait,
  periodsOf,
  type Sample,
  type Stretch,
  sumOf,
  type Work,
  withoutPauses,
} from "./samples.js";

/** Work that completes within this time of a sample joins that sample, so that a burst becomes one sample. */
const MIN_SAMPLE_MS: number = 250;
/** Samples also grow with the job, so that their number grows only with the logarithm of its time: 1,000 in a year. */
const SAMPLE_SHARE: number = 1 / 64;

// The recent part is a little shorter than the time in which the manual promises to follow a change of pace.
const MIN_RECENT_MS: number = 8000;
const RECENT_SHARE: number = 1 / 4;

/** The surprise, in standard deviations, at which the recent pace and the whole job's pace have equal weight. */
const EVEN_ODDS: number = 3.5;
/** How sharply the weight moves from one pace to the other around that point. */
const SHARPNESS: number = 4;

/**
 * Real work comes in runs, such as a folder of large files, and a run must not be taken for a lasting change. A lasting change
 * has a steady new pace, while runs make the pace wander. So the scatter of the recent part is measured over this many periods,
 * within which a run adds up, and it counts twice. These numbers were tuned on recorded jobs.
 */
const RECENT_PERIODS: number = 6;
const RECENT_SCATTER_FACTOR: number = 2;
/** A run is seldom slower than the work before it by more than this many powers of ten. */
const USUAL_ORDERS_OF_MAGNITUDE: number = 2;

/** The sum of the squares by which each sample's time differs from what the pace of `sum` predicts, and the largest. */
function scatterOf(samples: readonly Stretch[], sum: Stretch): { squares: number; largest: number } {
  let squares = 0;
  let largest = 0;
  for (const { ms, read } of samples) {
    const square = (ms - (read * sum.ms) / sum.read) ** 2;
    squares += square;
    largest = Math.max(largest, square);
  }
  return { squares, largest };
}

/** How much weight the recent pace deserves, from 0 to 1. */
function weightOfRecent(earlier: readonly Stretch[], recent: readonly Stretch[]): number {
  const [before, lately] = [sumOf(earlier), sumOf(recent)];
  if (before.read === 0) return 1;
  const ratio = lately.read / before.read;
  const differenceMs = Math.abs(lately.ms - before.ms * ratio);
  // One long wait in the past, such as a slow start, does not show that a job is uneven. So the largest is left out.
  const { squares, largest } = scatterOf(earlier, before);
  // The earlier scatter counts twice: as the noise to expect in the recent work, and as the doubt about the earlier pace.
  const earlierVariance = Math.max(0, squares - largest) * (ratio + ratio ** 2);
  const recentVariance = scatterOf(periodsOf(recent, RECENT_PERIODS), lately).squares * RECENT_SCATTER_FACTOR;
  // The difference cannot exceed the recent time, and so understates a vast slowdown, such as after skipped items.
  const ordersOfMagnitude = Math.log10(lately.ms / (before.ms * ratio));
  const emphasis = ordersOfMagnitude > USUAL_ORDERS_OF_MAGNITUDE ? ordersOfMagnitude / USUAL_ORDERS_OF_MAGNITUDE : 1;
  const surprise = (differenceMs * emphasis) / Math.sqrt(earlierVariance + recentVariance);
  return differenceMs === 0 ? 1 : 1 / (1 + (EVEN_ODDS / surprise) ** SHARPNESS);
}

/** The index from which the samples cover at least `wantedMs`, and some work. */
function startOfLast(samples: readonly Sample[], wantedMs: number): number {
  let start = samples.length;
  for (let ms = 0, read = 0; start > 0 && (ms < wantedMs || read === 0); ) {
    const sample = samples[--start] as Sample;
    ms += sample.ms;
    read += sample.read;
  }
  return start;
}

/** The index of the first sample of the recent part. */
function startOfRecent(samples: readonly Sample[]): number {
  const start = startOfLast(samples, Math.max(MIN_RECENT_MS, sumOf(samples).ms * RECENT_SHARE));
  const longest = indexOfLongestWait(samples, start);
  const waitMs = (samples[longest] as Sample).longest.ms;
  if (waitMs * 2 <= sumOf(samples.slice(start)).ms) return start;
  // One wait fills most of the recent part. If it has come before, as under a rate limit, the part must be a whole cycle.
  let previous = start - 1;
  while (previous >= 0 && (samples[previous] as Sample).longest.ms * 2 < waitMs) previous--;
  if (previous < 0) return start;
  const cycleMs = sumOf(samples.slice(previous + 1, longest + 1)).ms;
  return Math.min(start, startOfLast(samples, cycleMs));
}

/** What the samples say about a job, as of its last completed work. */
interface Pace {
  readonly mix: Mix;
  /** The time that one unit of the mix takes, and the work that it gets done. */
  readonly msPerUnit: number;
  readonly donePerUnit: number;
  readonly recentMs: number;
  readonly longestWaitMs: number;
  /** The length of the wait that a random moment of the job is in. */
  readonly usualWaitMs: number;
}

function paceOf(allSamples: readonly Sample[], hasTwoLengths: boolean): Pace {
  const samples = withoutPauses(allSamples);
  const mix = hasTwoLengths ? fitMix(samples) : WEIGHT_ALONE;
  const stretches =
    mix === WEIGHT_ALONE ? samples : samples.map((each) => ({ ...each, read: inMix(mix, each.read, each.items) }));
  const whole = sumOf(stretches);

  const split = startOfRecent(stretches);
  const recent = sumOf(stretches.slice(split));
  const weight = weightOfRecent(stretches.slice(0, split), stretches.slice(split));
  return {
    mix,
    // Paces can differ by orders of magnitude, so their mean is geometric.
    msPerUnit: (recent.ms / recent.read) ** weight * (whole.ms / whole.read) ** (1 - weight),
    donePerUnit: (recent.done / recent.read) * weight + (whole.done / whole.read) * (1 - weight),
    recentMs: recent.ms,
    longestWaitMs: (samples[indexOfLongestWait(samples)] as Sample).longest.ms,
    usualWaitMs: samples.reduce((sum, sample) => sum + sample.squaredWaits, 0) / whole.ms,
  };
}

export interface Estimate {
  /** The work done in a millisecond. */
  readonly rate: number;
  /** The time that it will take to read `left` more of the source. */
  timeFor(left: number): number;
}

export class RateEstimator {
  readonly #samples: Sample[] = [];
  // The amounts and the time at which work last completed.
  #work: Work;
  #time: number;
  #startedAt: number;
  /** When the latest sample got its first work. */
  #sampledAt: number = -Infinity;
  #longestWaitMs: number = 0;
  /** It is computed when it is first needed. */
  #pace: Pace | undefined;
  #hasTwoLengths: boolean = false;

  constructor(work: Work, time: number) {
    this.#work = work;
    this.#time = this.#startedAt = time;
  }

  /** Leaves out `ms` of the time since work last completed. */
  skip(ms: number): void {
    this.#time += ms;
    this.#startedAt += ms;
    this.#sampledAt += ms;
  }

  /** Takes a reading of all the work so far. */
  record(work: Work, time: number): void {
    const done = Math.max(0, work.done - this.#work.done);
    // `read` falls if the source grows behind a filter. Only the work that was done is then known to have been read.
    const read = Math.max(work.read - this.#work.read, done);
    const gain = { ms: Math.max(0, time - this.#time), read, done, items: work.items - this.#work.items };
    this.#work = work;
    if (!(gain.read > 0 || gain.items > 0)) return;
    this.#longestWaitMs = Math.max(this.#longestWaitMs, gain.ms);
    // The longest wait may prove to be a pause, which must not make the later samples coarse.
    const sampleMs = Math.max(MIN_SAMPLE_MS, (time - this.#startedAt - this.#longestWaitMs) * SAMPLE_SHARE);
    const startsSample = time - this.#sampledAt >= sampleMs;
    if (startsSample) this.#sampledAt = time;
    this.#samples.push(extended(startsSample ? undefined : this.#samples.pop(), gain));
    this.#time += gain.ms;
    this.#pace = undefined;
  }

  /**
   * Returns `undefined` until some work has taken some time.
   *
   * @param itemsLeft - For a job whose work is the weight of its items, how many items remain, if that is known.
   */
  estimate(now: number, itemsLeft: number | undefined): Estimate | undefined {
    if (!(this.#time > this.#startedAt) || this.#samples.length === 0) return undefined;
    const hasTwoLengths = itemsLeft !== undefined;
    if (!this.#pace || hasTwoLengths !== this.#hasTwoLengths) this.#pace = paceOf(this.#samples, hasTwoLengths);
    this.#hasTwoLengths = hasTwoLengths;
    const pace = this.#pace;
    const waitedMs = Math.max(0, now - this.#time);
    // A wait that is longer than any so far is evidence that the job has slowed down.
    const slowdown = 1 + Math.max(0, waitedMs - pace.longestWaitMs) / pace.recentMs;
    const msPerUnit = pace.msPerUnit * slowdown;
    // The time left counts down during a wait of the usual length, and then stands still.
    const creditMs = Math.min(waitedMs, pace.usualWaitMs);
    return {
      rate: pace.donePerUnit / msPerUnit,
      timeFor: (left) => Math.max(0, leftInMix(pace.mix, left, itemsLeft ?? 0) * msPerUnit - creditMs),
    };
  }
}
