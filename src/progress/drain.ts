// `drain: true`, as a layer on each side of an ordinary pool:
//
//   source  ->  gate  ->  pool, whose callback runs inside `Drain.run`
//
// A pool delivers the result of every call that it has started before it throws an error from its source. So after an abort
// or a failure, the gate throws, and the pool winds down by itself. The pool is never given the signal, and a call that
// fails keeps its error back until the other calls have ended.

import { type Cursor, END, type Pulled, StepCursor, WAIT } from "../iter/core/cursor.js";
import type { Pass } from "../iter/core/pass.js";
import { type Plan, stepPlan } from "../iter/core/plan.js";
import { type Bounds, EMPTY } from "../protocol/bounds.js";
import type { Query } from "../protocol/query.js";
import { type AbortSignalLike, onAbort } from "../support/abort.js";

class GateCursor<T> extends StepCursor<T, T> {
  #hasSourceEnded: boolean = false;
  #stopListening: (() => void) | undefined;

  constructor(
    source: Cursor<T>,
    private readonly drain: Drain,
    private readonly pass: Pass,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    const { drain } = this;
    // A pool that is waiting for an idle source must be woken, to pull again and get the error.
    if (drain.signal) this.#stopListening ??= onAbort(drain.signal, () => this.#handleAbort());
    drain.throwIfStopped();
    const item = this.#hasSourceEnded ? END : this.source.pull();
    if (item !== END) return item;
    this.#hasSourceEnded = true;
    // A pool that has seen the end never pulls again, and would miss an abort during its last calls.
    return drain.isIdle ? END : WAIT;
  }

  bounds(query: Query): Bounds {
    return this.#hasSourceEnded ? EMPTY : this.source.bounds(query);
  }

  override close(): void {
    this.#stopListening?.();
    super.close();
  }

  #handleAbort(): void {
    this.drain.announceStop();
    this.pass.wake();
  }
}

/** The state of one pass that drains. */
export class Drain {
  #running: number = 0;
  readonly #waitingForIdle: (() => void)[] = [];
  /** The first failure, or the abort if that came first. */
  #stop: { error: unknown } | undefined;

  /** `onStop` is called when an abort or a failure leaves calls to wait for. */
  constructor(
    readonly signal: AbortSignalLike | undefined,
    private readonly onStop: () => void,
  ) {}

  get isIdle(): boolean {
    return this.#running === 0;
  }

  gate<T>(source: Plan<T>): Plan<T> {
    return stepPlan(source, (input, pass) => new GateCursor(input, this, pass));
  }

  announceStop(): void {
    if (!this.isIdle) this.onStop();
  }

  throwIfStopped(): void {
    const stop = this.#stop ?? this.#abort;
    if (stop) throw stop.error;
  }

  async run<R>(call: () => Promise<R>): Promise<R> {
    this.#running++;
    try {
      return await call();
    } catch (error) {
      this.#stop ??= this.#abort ?? { error };
    } finally {
      if (--this.#running === 0) for (const resolve of this.#waitingForIdle.splice(0)) resolve();
    }
    this.announceStop();
    await this.whenIdle();
    throw this.#stop.error;
  }

  /** Resolves once no call is running. */
  whenIdle(): Promise<void> {
    return new Promise((resolve) => (this.isIdle ? resolve() : this.#waitingForIdle.push(resolve)));
  }

  get #abort(): { error: unknown } | undefined {
    return this.signal?.aborted ? { error: this.signal.reason } : undefined;
  }
}
