import { type Bounds, between, exactly, UNKNOWN } from "./bounds.js";
import { KNOWN_BOUNDS, type PrivateHooks } from "./private-hooks.js";
import { readHint, tryLen } from "./read-hooks.js";

/**
 * How much work a question about a length may cause.
 *
 * - "noIo": none. The answer may be vague, but it never rests on a cached count that could be stale.
 * - "cheap": a little, such as checking a sync dataset's version or sampling a file. It never starts a count.
 * - "mayCount": a sync dataset is counted if necessary.
 * - "hypothetical": none. Uncounted datasets get made-up lengths, to find out whether counting would help.
 */
export type QueryMode = "noIo" | "cheap" | "mayCount" | "hypothetical";

/** A question about a length. Each step hands it down, and each source is asked through `ask`. */
export interface Query {
  readonly mode: QueryMode;
  ask(source: unknown): Bounds;
}

function fromHint(hint: Bounds | number | undefined): Bounds {
  if (hint === undefined) return UNKNOWN;
  return typeof hint === "number" ? between(0, Infinity, hint) : between(hint.min, hint.max, hint.estimate);
}

/** Trusts an object from `Symbol.lengthHint`, and calls `Symbol.len` only if there is none. */
export const cheapQuery: Query = {
  mode: "cheap",
  ask(source: unknown): Bounds {
    const hint = readHint(source);
    const length = typeof hint === "object" ? undefined : tryLen(source);
    return length === undefined ? fromHint(hint) : exactly(length);
  },
};

export const countingQuery: Query = {
  mode: "mayCount",
  ask(source: unknown): Bounds {
    const length = tryLen(source);
    return length === undefined ? fromHint(readHint(source)) : exactly(length);
  },
};

export const noIoQuery: Query = {
  mode: "noIo",
  ask: (source) => (source as PrivateHooks)[KNOWN_BOUNDS]?.() ?? cheapQuery.ask(source),
};

/** Works like `noIoQuery`, but a cursor whose source could be wrong about its own length answers that it is unknown. */
export const certainQuery: Query = { mode: "noIo", ask: noIoQuery.ask };

/**
 * The most informative query that starts no count and cannot give a stale answer. A cheap query checks the version of a
 * sync dataset, but cannot wait for the version of an async one.
 */
export function currentQuery(async: boolean): Query {
  return async ? noIoQuery : cheapQuery;
}
