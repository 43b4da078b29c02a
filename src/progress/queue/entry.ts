import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import type { ProgressItemControls } from "../common/types.js";
import { Call, type CallOwner } from "../job/call.js";

/** One item of a queue, from `add` until its promise settles. */
export class Entry<T> extends Call<T> {
  /** The neighbours in the `EntryList`. */
  previous: Entry<T> | undefined = undefined;
  next: Entry<T> | undefined = undefined;
  /** These are dropped once the promise has settled, because the pool keeps its last entry, and the user may keep a `bar`. */
  #promise: Promise<unknown> | undefined = undefined;
  #resolve: (result: unknown) => void = ignore;
  #reject: (error: unknown) => void = ignore;
  #outcome: unknown = undefined;
  #hasFailed: boolean = false;
  #idleSignal: AbortSignalLike | undefined = undefined;

  constructor(
    item: T,
    owner: CallOwner<T>,
    readonly index: number,
    /** `undefined` if the item counts as 1 for want of a weight. */
    readonly ownWeight: number | undefined,
    readonly signal: AbortSignalLike | undefined,
  ) {
    super(item, owner);
  }

  /** Creates the item's promise. Call it once, before anything else. */
  promise(): Promise<unknown> {
    this.#promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    return this.#promise;
  }

  get weight(): number {
    return this.ownWeight ?? 1;
  }

  /** Adds `signal` to the call's `bar`. An item that was given none gets one that never aborts. */
  override get(shared: ProgressItemControls, key: string | symbol): unknown {
    if (key !== "signal") return super.get(shared, key);
    if (!this.signal) this.#idleSignal ??= new AbortController().signal;
    return this.signal ?? this.#idleSignal;
  }

  /** Keeps what the call returned or threw, for `settle`. */
  keepOutcome(outcome: unknown, hasFailed: boolean): void {
    this.#outcome = outcome;
    this.#hasFailed = hasFailed;
  }

  /** Does nothing if the item was aborted. */
  settle(): void {
    if (this.#hasFailed) this.#reject(this.#outcome);
    else this.#resolve(this.#outcome);
    this.#promise = this.#outcome = undefined;
    this.#resolve = this.#reject = ignore;
  }

  /** The user asked for the abort, and so need not handle the rejection. */
  rejectAsAborted(reason: unknown): void {
    this.#promise?.catch(ignore);
    this.keepOutcome(reason, true);
    this.settle();
  }
}
