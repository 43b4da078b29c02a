import { installSymbols } from "../protocol/symbols.js";
import { checkFunction, checkInteger, checkOptions } from "../support/check.js";
import { runAsync, runSync, type Task } from "../support/task.js";
import { LawChecker } from "./laws.js";

installSymbols();

export interface LawOptions {
  /** How far to read a long or endless value. The default is 10,000 items. */
  readonly maxItems?: number | undefined;
}

function* check(call: string, make: () => unknown, options: LawOptions, async: boolean): Task<void> {
  checkFunction(call, make, "the first argument");
  checkOptions(call, options);
  const { maxItems = 10_000 } = options;
  yield* new LawChecker(call, make, async, checkInteger(call, "maxItems", maxItems, 1)).check();
}

/**
 * Tests an iterable against the laws that can be seen from outside, at every position, and throws an error that names
 * the broken one. `make` is called several times, and must return an equal, unused value each time.
 *
 * @example
 * checkLengthLaws(() => RingBuffer.from([1, 2, 3], 2));
 */
export function checkLengthLaws(make: () => Iterable<unknown>, options: LawOptions = {}): void {
  runSync(check("checkLengthLaws", make, options, false));
}

/** `checkLengthLaws` for whatever `for await` can read. It also tests `lenAsync`. */
export function checkLengthLawsAsync(
  make: () => AsyncIterable<unknown> | Iterable<unknown> | PromiseLike<AsyncIterable<unknown> | Iterable<unknown>>,
  options: LawOptions = {},
): Promise<void> {
  return runAsync(check("checkLengthLawsAsync", make, options, true));
}
