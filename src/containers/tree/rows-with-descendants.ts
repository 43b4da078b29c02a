import type { Links } from "./links.js";
import { Rows } from "./rows.js";
import type { Totals } from "./totals.js";

/**
 * The rows of a filtered outline that also shows the descendants of each match.
 *
 * Whether a node is shown then depends on its ancestors, but a total may depend only on its subtree. So there is a second
 * `Rows`, with the same toggles and no filter, and the subtree of a match is delegated to that one.
 */
export class RowsWithDescendants<N> extends Rows<N> {
  readonly unfiltered: Rows<N> = new Rows({ ...this.settings, matches: undefined });
  /** Whether each node that `isBelowMatch` has climbed through is within the subtree of a match, at one version of the tree. */
  #climbed: { readonly version: number; readonly isWithinMatch: WeakMap<Links<N>, boolean> } | undefined;

  override knownTotal(links: Links<N>): number | undefined {
    return this.delegateOf(links)?.totalOf(links);
  }

  delegateOf(links: Links<N>): Totals<N> | undefined {
    return this.isMatch(links) ? this.unfiltered.totals : undefined;
  }

  /** A hidden top is never a match. */
  isMatch(links: Links<N>): boolean {
    return !this.isHiddenTop(links) && Boolean(this.settings.matches?.(links));
  }

  /** Whether an ancestor of `links` is a match. A walk calls this at each step, so the answer for each ancestor is cached. */
  isBelowMatch(links: Links<N>): boolean {
    const { top } = this.settings;
    if (links === top) return false;
    top.updatedSize();
    const { version } = top.summary();
    if (this.#climbed?.version !== version) {
      this.#climbed = { version, isWithinMatch: new WeakMap([[top, this.isMatch(top)]]) };
    }
    const { isWithinMatch } = this.#climbed;
    const path: Links<N>[] = [];
    let known = links.parent;
    for (; known && !isWithinMatch.has(known); known = known.parent) path.push(known);
    if (!known) return false;
    let answer = isWithinMatch.get(known) as boolean;
    for (const ancestor of path.reverse()) {
      answer ||= this.isMatch(ancestor);
      isWithinMatch.set(ancestor, answer);
    }
    return answer;
  }

  override totalsAmong(links: Links<N>): Totals<N> {
    return this.isBelowMatch(links) ? this.unfiltered.totals : this.totals;
  }

  override isFilteredOut(links: Links<N>): boolean {
    return !this.isBelowMatch(links) && this.hasNoMatch(links);
  }

  override toggle(links: Links<N>): void {
    super.toggle(links);
    this.unfiltered.toggle(links);
  }
}
