// What a `PageCache` holds: the count, the pages, and the loads that wait for requests.
//
// A load first waits for the count. It then takes each of its pages from the cache, or joins the one request for that page.
// A reply is used only if its request is still the current one, so dropping a request is enough to ignore its reply.
//
// The user's `count` and `page` are called in a later microtask, and listeners are called only after a change is complete. So
// any of those functions may call the cache.

import { type AbortSignalLike, onAbort } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import { Load } from "./load.js";
import { type PageSource, readCount, readRows } from "./page-source.js";
import type { RecentPages } from "./recent-pages.js";

interface PageRequest<T> {
  readonly loads: Set<Load<T>>;
  readonly controller: AbortController;
}

export class PageLoader<T> {
  revision: number = 0;
  count: number | undefined = undefined;
  readonly #loads: Set<Load<T>> = new Set();
  readonly #requests: Map<number, PageRequest<T>> = new Map();
  #countRequest: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly source: PageSource<T>,
    readonly pageSize: number,
    readonly pages: RecentPages<T>,
    private readonly onChange: () => void,
  ) {}

  load(start: number, end: number, signal: AbortSignalLike | undefined): Promise<T[]> {
    const load = new Load<T>(start, end);
    this.#loads.add(load);
    if (signal) {
      load.stopListening = onAbort(signal, (reason) => {
        // Whoever aborts a load knows of it, and need not handle the rejection.
        load.result.catch(ignore);
        this.#fail([load], reason);
      });
    }
    this.#advance(load);
    return load.result;
  }

  invalidate(): void {
    const requests = [...this.#requests.values()];
    this.#requests.clear();
    this.pages.clear();
    this.count = this.#countRequest = undefined;
    for (const load of this.#loads) load.reset();
    for (const { controller } of requests) controller.abort();
    this.#change(this.#loads);
  }

  /** Does the next step of a load: it requests the count, or requests the pages, or resolves once all the pages are there. */
  #advance(load: Load<T>): void {
    if (!this.#loads.has(load)) return;
    if (this.count === undefined) {
      this.#countRequest ??= this.#requestCount();
      return;
    }
    if (!load.hasBegun) this.#begin(load, this.count);
    // Even a load of cached rows runs for a microtask, so that an abort or `invalidate` straight after the call applies to it.
    if (load.isComplete) Promise.resolve().then(() => this.#finish(load));
  }

  #finish(load: Load<T>): void {
    if (!load.isComplete || !this.#loads.has(load)) return;
    this.#end(load);
    load.resolve(load.rows(this.pageSize));
  }

  #begin(load: Load<T>, count: number): void {
    load.hasBegun = true;
    const end = Math.min(load.end, count);
    if (load.start >= end) return;
    for (let index = Math.floor(load.start / this.pageSize); index * this.pageSize < end; index++) {
      const rows = this.pages.use(index);
      if (rows) load.receive(index, rows);
      else {
        load.missingPages.add(index);
        (this.#requests.get(index) ?? this.#requestPage(index, count)).loads.add(load);
      }
    }
  }

  #requestCount(): Promise<unknown> {
    const isCurrent = (): boolean => request === this.#countRequest;
    const request: Promise<number | undefined> = Promise.resolve().then(() =>
      isCurrent() ? readCount(this.source) : undefined,
    );
    request.then(
      (count) => {
        if (!isCurrent()) return;
        this.count = count;
        this.#change(this.#loads);
      },
      (error) => {
        if (!isCurrent()) return;
        this.#countRequest = undefined;
        this.#fail(this.#loads, error);
      },
    );
    return request;
  }

  #requestPage(index: number, count: number): PageRequest<T> {
    const request: PageRequest<T> = { loads: new Set(), controller: new AbortController() };
    const start = index * this.pageSize;
    const end = Math.min(start + this.pageSize, count);
    this.#requests.set(index, request);
    Promise.resolve()
      .then(() => {
        this.#abortIfUnneeded(index, request);
        return readRows(this.source, start, end, request.controller.signal);
      })
      .then(
        (rows) => {
          if (!this.#removeRequest(index, request)) return;
          this.pages.add(index, rows);
          for (const load of request.loads) load.receive(index, rows);
          this.#change(request.loads);
        },
        (error) => {
          if (this.#removeRequest(index, request)) this.#fail(request.loads, error);
        },
      );
    return request;
  }

  /** Returns whether `request` was the current request for its page. */
  #removeRequest(index: number, request: PageRequest<T>): boolean {
    return this.#requests.get(index) === request && this.#requests.delete(index);
  }

  /** The loads go on even if a listener throws. */
  #change(affected: Iterable<Load<T>>): void {
    this.revision++;
    try {
      this.onChange();
    } finally {
      for (const load of affected) this.#advance(load);
    }
  }

  #fail(loads: Iterable<Load<T>>, reason: unknown): void {
    for (const load of loads) {
      this.#end(load);
      load.reject(reason);
    }
  }

  #end(load: Load<T>): void {
    this.#loads.delete(load);
    load.stopListening();
    for (const index of load.missingPages) {
      const request = this.#requests.get(index);
      if (!request) continue;
      request.loads.delete(load);
      // A view usually aborts one load just before it starts the next. Waiting a microtask lets that load take over the request.
      Promise.resolve().then(() => this.#abortIfUnneeded(index, request));
    }
  }

  #abortIfUnneeded(index: number, request: PageRequest<T>): void {
    if (request.loads.size === 0 && this.#removeRequest(index, request)) request.controller.abort();
  }
}
