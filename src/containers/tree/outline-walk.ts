import type { Links } from "./links.js";
import type { Rows } from "./rows.js";
import type { Totals } from "./totals.js";
import { PrunedWalk } from "./tree-walks.js";

/** A walk of the rows of an outline. */
export class OutlineWalk<N> extends PrunedWalk<N> {
  /** The version of the tree at which `passed` was right. A toggle or a changed value may show or hide rows behind the walk. */
  private version: number | undefined = undefined;

  constructor(private readonly rows: Rows<N>) {
    super(rows.settings.top, (links) => rows.isOpen(links));
  }

  override remaining(): number {
    const { current, rows } = this;
    if (current && this.updateVersion()) {
      if (!this.hasSeenEdits()) {
        this.passed = rows.collapsedAncestors(current).length === 0 ? rows.countThrough(current) : Number.NaN;
      } else if (rows.settings.matches) this.passed = Number.NaN;
    }
    return super.remaining();
  }

  protected override firstNode(): Links<N> | undefined {
    const { matches, showsTop } = this.rows.settings;
    // The top may not be a row, so the first row has to be found.
    if (this.passed === 0 && (matches || !showsTop)) this.seek(0);
    return super.firstNode();
  }

  protected override totals(): Totals<N> {
    return this.rows.totals;
  }

  protected override totalLength(): number {
    return this.rows.count;
  }

  protected override skipYielded(sibling: Links<N> | undefined): Links<N> | undefined {
    if (!this.rows.settings.matches) return super.skipYielded(sibling);
    let links = this.rows.skipFilteredOut(sibling);
    while (links && this.hasYielded(links)) links = this.rows.skipFilteredOut(links.next);
    return links;
  }

  protected override resumeWith(missed: readonly Links<N>[]): Links<N> | undefined {
    return super.resumeWith(missed.filter((links) => !this.rows.isFilteredOut(links)));
  }

  /** Returns whether the tree has changed since the last call. */
  private updateVersion(): boolean {
    const { version } = this;
    this.top.updatedSize();
    this.version = this.top.summary().version;
    return this.version !== version;
  }
}
