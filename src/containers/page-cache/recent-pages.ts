/** The pages that were used most recently, by their index. */
export class RecentPages<T> {
  /** A `Map` keeps the order of insertion. Each use inserts a page again, so the first page was used longest ago. */
  readonly byIndex: Map<number, readonly T[]> = new Map();

  constructor(private readonly maxPages: number) {}

  use(index: number): readonly T[] | undefined {
    const rows = this.byIndex.get(index);
    if (rows) this.add(index, rows);
    return rows;
  }

  add(index: number, rows: readonly T[]): void {
    const { byIndex } = this;
    byIndex.delete(index);
    if (byIndex.size === this.maxPages) byIndex.delete(byIndex.keys().next().value as number);
    byIndex.set(index, rows);
  }
}
