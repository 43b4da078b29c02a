/** A link in a circular list. The list's own head is a link that has no page. */
class Link<T> {
  older: Link<T> = this;
  newer: Link<T> = this;

  constructor(
    readonly index: number,
    readonly rows: readonly T[],
  ) {}

  unlink(): void {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }
}

/**
 * The pages that were used most recently, by their index. A list keeps their order. A `Map`'s own order would do, but in V8, deleting
 * and setting one key again and again takes time in proportion to the size of the `Map`.
 */
export class RecentPages<T> {
  readonly #byIndex: Map<number, Link<T>> = new Map();
  /** `#head.newer` is the page that was used longest ago, and `#head.older` is the page that was used last. */
  #head: Link<T> = new Link(-1, []);

  constructor(private readonly maxPages: number) {}

  use(index: number): readonly T[] | undefined {
    const page = this.#byIndex.get(index);
    if (page) this.#makeNewest(page);
    return page?.rows;
  }

  /** Adds a page that is not cached. */
  add(index: number, rows: readonly T[]): void {
    if (this.#byIndex.size === this.maxPages) {
      const oldest = this.#head.newer;
      oldest.unlink();
      this.#byIndex.delete(oldest.index);
    }
    const page = new Link(index, rows);
    this.#byIndex.set(index, page);
    this.#makeNewest(page);
  }

  clear(): void {
    this.#byIndex.clear();
    this.#head = new Link(-1, []);
  }

  /** The rows of each page, by its index. */
  toObject(): Record<number, readonly T[]> {
    return Object.fromEntries(Array.from(this.#byIndex, ([index, page]) => [index, page.rows]));
  }

  #makeNewest(page: Link<T>): void {
    page.unlink();
    page.older = this.#head.older;
    page.newer = this.#head;
    page.older.newer = page.newer.older = page;
  }
}
