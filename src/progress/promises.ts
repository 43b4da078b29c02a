import { checkFiniteIterable } from "../protocol/check-finite.js";
import { ignore } from "../support/later.js";
import type { ProgressBarOptions } from "./common/types.js";
import { Display } from "./job/display.js";
import { givenTotal } from "./meter/length-totals.js";

/** Moves a bar as each of `values` settles, until `combine` has its answer. */
async function track<R>(
  call: string,
  values: Iterable<unknown>,
  options: ProgressBarOptions,
  combine: (promises: Promise<unknown>[]) => Promise<R>,
  { countsFailures }: { countsFailures: boolean },
): Promise<R> {
  checkFiniteIterable(call, "the promises", values);
  const promises = Array.from(values, (value) => {
    const promise = Promise.resolve(value);
    promise.catch(ignore);
    return promise;
  });
  const display = new Display(call, options);
  const job = display.start(givenTotal(options.total ?? promises.length + (options.initial ?? 0)));
  try {
    const step = (): void => job.keepError(() => job.advance(1));
    function stepFailed(): void {
      if (countsFailures) job.failed++;
      step();
    }
    for (const promise of promises) promise.then(step, stepFailed);
    const result = await combine(promises);
    await job.endAsync("finished");
    return result;
  } catch (error) {
    job.end("failed");
    throw error;
  }
}

/**
 * Works like `Promise.all`, and shows a bar that moves as each promise settles.
 *
 * @example
 * await progress.all([Promise.resolve(1), "a"], { label: "load" }); // => [1, "a"]
 */
export function trackAll<T extends readonly unknown[] | []>(
  values: T,
  options?: ProgressBarOptions,
): Promise<{ -readonly [P in keyof T]: Awaited<T[P]> }>;
/** Works like `Promise.all` for any iterable of promises. */
export function trackAll<T>(values: Iterable<T | PromiseLike<T>>, options?: ProgressBarOptions): Promise<Awaited<T>[]>;
export function trackAll(values: Iterable<unknown>, options: ProgressBarOptions = {}): Promise<unknown[]> {
  return track("progress.all", values, options, (promises) => Promise.all(promises), { countsFailures: false });
}

/** Works like `Promise.allSettled`, and shows a bar that moves as each promise settles. */
export function trackAllSettled<T extends readonly unknown[] | []>(
  values: T,
  options?: ProgressBarOptions,
): Promise<{ -readonly [P in keyof T]: PromiseSettledResult<Awaited<T[P]>> }>;
/** Works like `Promise.allSettled` for any iterable of promises. */
export function trackAllSettled<T>(
  values: Iterable<T | PromiseLike<T>>,
  options?: ProgressBarOptions,
): Promise<PromiseSettledResult<Awaited<T>>[]>;
export function trackAllSettled(values: Iterable<unknown>, options: ProgressBarOptions = {}): Promise<unknown[]> {
  return track("progress.allSettled", values, options, (promises) => Promise.allSettled(promises), {
    countsFailures: true,
  });
}
