import { ignore } from "../../support/later.js";

/** One call of `load`. It keeps the pages that it has got, because the cache may evict them before the last one arrives. */
export class Load<T> {
  readonly result: Promise<T[]>;
  declare resolve: (rows: T[]) => void;
  declare reject: (reason: unknown) => void;
  stopListening: () => void = ignore;
  /** Whether the load has taken each of its pages from the cache, or has joined a request for it. That needs the count. */
  hasBegun: boolean = false;
  readonly pages: Map<number, readonly T[]> = new Map();
  readonly missingPages: Set<number> = new Set();

  constructor(
    readonly start: number,
    readonly end: number,
  ) {
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get isComplete(): boolean {
    return this.hasBegun && this.missingPages.size === 0;
  }

  receive(index: number, rows: readonly T[]): void {
    this.missingPages.delete(index);
    this.pages.set(index, rows);
  }

  reset(): void {
    this.hasBegun = false;
    this.pages.clear();
    this.missingPages.clear();
  }

  /** The rows of the range. They end at the first row that is absent, so that no row is at a wrong index. */
  rows(pageSize: number): T[] {
    const rows: T[] = [];
    for (let position = this.start; position < this.end; position++) {
      const page = this.pages.get(Math.floor(position / pageSize));
      if (!page || position % pageSize >= page.length) break;
      rows.push(page[position % pageSize] as T);
    }
    return rows;
  }
}
