// What the estimator remembers of a job, and which of its waits were pauses.

/** Amounts of work, in each unit that the estimator follows. */
export interface Work {
  /** How much of the source was read, including the items that a filter discarded. */
  readonly read: number;
  /** How much work was done, without those items. */
  readonly done: number;
  /** How many items that was, for a job whose work is their weight. Otherwise it is 0. */
  readonly items: number;
}

/** The progress that was made between two moments at which work completed. */
export interface Stretch extends Work {
  readonly ms: number;
}

/** One or more stretches in a row. */
export interface Sample extends Stretch {
  readonly longest: Stretch;
  /** The sum of the squares of the stretches' times. */
  readonly squaredWaits: number;
}

/** A pause is at least this many times as long as any other wait, and as many times slower than the job. */
const PAUSE_FACTOR: number = 4;
/** After a pause, work must go on for this long. A shorter burst is what follows each wait of a paged or limited job. */
const RESUMED_MS: number = 500;

export function sumOf(stretches: readonly Stretch[]): Stretch {
  const sum = { ms: 0, read: 0, done: 0, items: 0 };
  for (const { ms, read, done, items } of stretches) {
    sum.ms += ms;
    sum.read += read;
    sum.done += done;
    sum.items += items;
  }
  return sum;
}

/** Joins the stretches into about `count` periods of about equal time. */
export function periodsOf(stretches: readonly Stretch[], count: number): Stretch[] {
  const periodMs = sumOf(stretches).ms / count;
  const periods: Stretch[] = [];
  for (const stretch of stretches) {
    const isLastShort = periods.length > 0 && (periods.at(-1) as Stretch).ms < periodMs;
    periods.push(isLastShort ? sumOf([periods.pop() as Stretch, stretch]) : stretch);
  }
  return periods;
}

function difference(whole: Stretch, part: Stretch): Stretch {
  return {
    ms: Math.max(0, whole.ms - part.ms),
    read: Math.max(0, whole.read - part.read),
    done: Math.max(0, whole.done - part.done),
    items: whole.items - part.items,
  };
}

function sampleOf({ ms, read, done, items }: Stretch, longest: Stretch, squaredWaits: number): Sample {
  return { ms, read, done, items, longest, squaredWaits };
}

/** Returns `sample` with one more stretch, or a new sample of that stretch alone. */
export function extended(sample: Sample | undefined, stretch: Stretch): Sample {
  if (!sample) return sampleOf(stretch, stretch, stretch.ms ** 2);
  const longest = stretch.ms > sample.longest.ms ? stretch : sample.longest;
  return sampleOf(sumOf([sample, stretch]), longest, sample.squaredWaits + stretch.ms ** 2);
}

/** Returns the sample without its longest stretch. The next longest is not recorded, so a typical one stands for it. */
function withoutLongest(sample: Sample): Sample {
  const rest = difference(sample, sample.longest);
  // The upper limit undoes the rounding error that subtracting the square of an hour can leave.
  const squaredWaits = Math.min(Math.max(0, sample.squaredWaits - sample.longest.ms ** 2), rest.ms ** 2);
  const typical = { ms: rest.ms > 0 ? squaredWaits / rest.ms : 0, read: 0, done: 0, items: 0 };
  return sampleOf(rest, typical, squaredWaits);
}

export function indexOfLongestWait(samples: readonly Sample[], start: number = 0): number {
  let longest = start;
  for (let index = start + 1; index < samples.length; index++) {
    if ((samples[index] as Sample).longest.ms > (samples[longest] as Sample).longest.ms) longest = index;
  }
  return longest;
}

/** Whether `stretch` is far slower than `usual` in every unit. One very large item takes long, but at the usual pace. */
function isFarSlower(stretch: Stretch, usual: Stretch): boolean {
  return (["read", "items"] as const).every(
    (unit) => stretch.ms * usual[unit] >= PAUSE_FACTOR * usual.ms * stretch[unit],
  );
}

/** Whether the longest wait of the sample at `index`, which is the longest of the whole job, was a pause. */
function isPause(samples: readonly Sample[], index: number): boolean {
  const wait = (samples[index] as Sample).longest;
  const earlier = samples.slice(0, index);
  const later = [withoutLongest(samples[index] as Sample), ...samples.slice(index + 1)];
  const hasRecurred = [...earlier, ...later].some((sample) => sample.longest.ms * PAUSE_FACTOR >= wait.ms);
  const [before, after] = [sumOf(earlier), sumOf(later)];
  const hasResumed = after.ms >= RESUMED_MS && !isFarSlower(after, before);
  return !hasRecurred && hasResumed && isFarSlower(wait, sumOf([before, after]));
}

/**
 * Leaves out the pauses, such as the time that a process was stopped or a laptop slept. A pause is a wait that is far
 * longer than every other, and after which the earlier pace has resumed. If a similar wait comes later, both count from then on.
 */
export function withoutPauses(samples: readonly Sample[]): readonly Sample[] {
  const index = indexOfLongestWait(samples);
  // A wait at the very start interrupts no earlier pace.
  if (index === 0 || !isPause(samples, index)) return samples;
  const remnant = withoutLongest(samples[index] as Sample);
  return withoutPauses([...samples.slice(0, index), ...(remnant.ms > 0 ? [remnant] : []), ...samples.slice(index + 1)]);
}
