import type { Links } from "./links.js";
import type { Rows } from "./rows.js";
import type { Totals } from "./totals.js";
import { PrunedWalk } from "./tree-walks.js";

/** A walk of the rows of an outline. */
export class OutlineWalk<N> extends PrunedWalk<N> {
  private readonly togglesAtStart: number;

  constructor(private readonly rows: Rows<N>) {
    super(rows.settings.top, (links) => rows.isOpen(links));
    this.togglesAtStart = rows.toggleCount;
  }

  protected override firstNode(): Links<N> | undefined {
    const { matches, showsTop } = this.rows.settings;
    // The top may not be a row, so the first row has to be found.
    if (this.position === 0 && (matches || !showsTop)) this.seek(0);
    return super.firstNode();
  }

  override totals(among: Links<N> = this.top): Totals<N> {
    return this.rows.totalsAmong(among);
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

  override hidesChildren(parent: Links<N>): boolean {
    return !this.rows.isOpen(parent);
  }

  /** A toggle, or a change to what the filter reads, shows or hides rows without an edit. */
  unloggedVersion(): number | undefined {
    const { rows, top } = this;
    if (!rows.settings.matches && rows.toggleCount === this.togglesAtStart) return undefined;
    top.updatedSize();
    return top.summary().version;
  }
}
