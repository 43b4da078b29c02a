/**
 * Checks that your own classes obey the length laws.
 *
 * @module lenkit/testing
 */

import { installSymbols } from "../protocol/symbols.js";
import { checkFunction, checkInteger, checkOptions } from "../support/check.js";
import { runAsync, runSync, type Task } from "../support/task.js";
import { LawChecker } from "./laws.js";

installSymbols();

/** The options of `checkLengthLaws` and `checkLengthLawsAsync`. */
export interface LawOptions {
  /** How many items to read from a long or endless value. Default: 10,000. */
  readonly maxItems?: number | undefined;
}

function* check(call: string, make: () => unknown, options: LawOptions, async: boolean): Task<void> {
  checkFunction(call, make, "the first argument");
  checkOptions(call, options);
  const { maxItems = 10_000 } = options;
  yield* new LawChecker(call, make, async, checkInteger(call, "maxItems", maxItems, 1)).check();
}

/**
 * Tests that an iterable obeys the length laws, before and after every item. It needs no test framework.
 *
 * @param make - Returns the iterable. It is called several times, and must return an equal, unused value each time.
 * @throws `Error` that names the law, if one is broken.
 * @example
 * checkLengthLaws(() => RingBuffer.from([1, 2, 3], 2));
 */
export function checkLengthLaws(make: () => Iterable<unknown>, options: LawOptions = {}): void {
  runSync(check("checkLengthLaws", make, options, false));
}

/** Works like `checkLengthLaws` for anything that `for await` can read. It also tests `lenAsync`. */
export function checkLengthLawsAsync(
  make: () => AsyncIterable<unknown> | Iterable<unknown> | PromiseLike<AsyncIterable<unknown> | Iterable<unknown>>,
  options: LawOptions = {},
): Promise<void> {
  return runAsync(check("checkLengthLawsAsync", make, options, true));
}
