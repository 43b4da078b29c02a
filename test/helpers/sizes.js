import fc from "fast-check";

/** The share of its full size at which a long test runs: all of it in `.ci/run`, and a quarter in a plain `npm test`. */
const SHARE = Math.min(1, fc.readConfigureGlobal().numRuns / 200);

export function scaled(fullSize) {
  return Math.ceil(fullSize * SHARE);
}
