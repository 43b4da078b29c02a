// How many nodes a walk would still yield, if there were no more edits.
//
// A walk does no work for its length until somebody asks. If nothing has changed since the last answer, that answer only
// falls by one at each step. Otherwise the first of these methods that applies gives a new answer:
//
// 1. By totals: add up the stored totals of the subtrees that are ahead of the walk. This takes a climb, however many edits
//    there were. It is for an order that can seek, and only while nothing has been removed. After a seek, a toggle or a filter,
//    it is also used after a removal, unless a node that was yielded may have been moved among those subtrees.
// 2. By tally: correct the walk's position for each node that has been edited. See walk-tally.ts. This takes time in
//    proportion to the edits, but it cannot follow a seek, a toggle or a filter.
// 3. By walking: run a copy of the walk to its end. This is always right, and takes time in proportion to what remains.

import { editsFrom, type LogEntry } from "./edit-log.js";
import type { Links } from "./links.js";
import { EditError } from "./walk.js";
import type { ForecastingWalk } from "./walk-forecast.js";
import { WalkTally } from "./walk-tally.js";

/** Runs `work`, and returns whether it ended without the error of a walk that has lost its place. */
function keepsItsPlace(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof EditError) return false;
    throw error;
  }
}

export class WalkLength<N> {
  readonly #walk: ForecastingWalk<N>;
  readonly #hasSought: boolean;
  /** The first entry of the log that the last answer did not include. */
  #unread: LogEntry<Links<N>> | undefined;
  #version: number | undefined;
  /** The position at which the walk will end, as of the last answer. */
  #end: number | undefined;
  /** A copy of the walk that reads the edits of the present step. The walk's own results depend on when it reads them. */
  #reader: ForecastingWalk<N> | undefined;
  #tally: WalkTally<N> | undefined;
  /** The first entry of the log that the tally has not been given. */
  #untallied: LogEntry<Links<N>> | undefined;
  #hasSeenRemoval: boolean = false;
  #mayHaveMovedYieldedNode: boolean = false;

  constructor(walk: ForecastingWalk<N>, hasSought: boolean) {
    this.#walk = walk;
    this.#hasSought = hasSought;
  }

  remaining(): number {
    const walk = this.#walk;
    this.#unread ??= walk.history;
    const version = this.#unread && walk.unloggedVersion?.();
    if (this.#unread?.later || version !== this.#version) {
      // The filter of an outline may throw, and the old answer must then not be used again.
      this.#version = Number.NaN;
      this.#readEdits();
      this.#end = walk.position + this.#count(this.#hasSought || version !== undefined);
      this.#version = version;
    }
    return Math.max(0, (this.#end ?? walk.totalLength()) - walk.position);
  }

  #readEdits(): void {
    const edits = editsFrom(this.#unread);
    while (this.#unread?.later) this.#unread = this.#unread.later;
    for (const { kind, node } of edits) {
      if (kind === "remove") this.#hasSeenRemoval = true;
      else if (kind === "add" && this.#hasSeenRemoval && node !== this.#walk.top) {
        this.#mayHaveMovedYieldedNode ||= node.firstChild !== undefined || this.#walk.useYieldedSet().has(node);
      }
    }
  }

  #count(needsTotals: boolean): number {
    if (needsTotals) return this.#countByTotals() ?? this.#countByWalking();
    const byTotals = this.#hasSeenRemoval ? undefined : this.#countByTotals();
    return byTotals ?? this.#countByTally() ?? this.#countByWalking();
  }

  #countByTally(): number | undefined {
    if (!this.#tally) {
      this.#tally = new WalkTally(this.#walk.useYieldedSet());
      // An earlier copy of the walk does not have the set.
      this.#reader = undefined;
    }
    if (!this.#tally.isCertain) return undefined;
    const reader = this.#updatedReader();
    const edits = editsFrom(this.#untallied ?? this.#walk.history);
    this.#untallied = this.#unread;
    if (reader) return this.#tally.remainingAfter(edits, reader);
    this.#tally.isCertain = false;
    return undefined;
  }

  #countByTotals(): number | undefined {
    const reader = this.#mayHaveMovedYieldedNode || !this.#walk.totals ? undefined : this.#updatedReader();
    if (!reader?.totals || !reader.resumePoints) return undefined;
    reader.top.updatedSize();
    let count = 0;
    for (const first of reader.resumePoints()) {
      const totals = reader.totals(first);
      const last = first.parent?.lastChild as Links<N>;
      count += totals.startOf(last) + totals.totalOf(last) - totals.startOf(first);
    }
    return count;
  }

  #countByWalking(): number {
    // The copy needs the set only to skip nodes that were moved. Filling the set takes most of the time.
    if (this.#hasSeenRemoval) this.#walk.useYieldedSet();
    const copy = this.#walk.copyForWalking();
    const rest: Links<N>[] = [];
    try {
      // If the copy loses its place, the walk itself will throw at the same point.
      keepsItsPlace(() => {
        for (let links = copy.step(); links; links = copy.step()) rest.push(links);
      });
    } finally {
      this.#walk.forgetYielded(rest);
    }
    return rest.length;
  }

  /** The walk as it will be once it has read every edit, or `undefined` if it may throw instead. */
  #updatedReader(): ForecastingWalk<N> | undefined {
    const reader = this.#reader?.position === this.#walk.position ? this.#reader : this.#walk.copyForReading();
    this.#reader = keepsItsPlace(() => reader.readEdits()) ? reader : undefined;
    return this.#reader;
  }
}
