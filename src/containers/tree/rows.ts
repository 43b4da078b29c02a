import type { Links } from "./links.js";
import { type Rule, Totals } from "./totals.js";

export interface RowSettings<N> {
  readonly top: Links<N>;
  readonly startsCollapsed: boolean;
  readonly showsTop: boolean;
  readonly matches: ((links: Links<N>) => unknown) | undefined;
}

let outlinesNumbered: number = 0;

/** Which nodes an outline shows. It is the rule of a total in which each row weighs 1. */
export class Rows<N> implements Rule<N> {
  readonly totals: Totals<N> = new Totals(this);
  toggleCount: number = 0;
  /** The nodes whose state is not the default. */
  readonly #toggled: WeakSet<Links<N>> = new WeakSet();
  /**
   * An outline takes the next number at its first toggle, and leaves it on each node that it toggles, and on that node's
   * ancestors. So a subtree whose top has a lower number holds no node that this outline has toggled.
   */
  #number: number = Infinity;

  constructor(readonly settings: RowSettings<N>) {}

  /** The number of rows. */
  get count(): number {
    return this.totals.totalOf(this.settings.top);
  }

  /** A node with a row below it has a matching descendant, so the filter need not be asked. */
  weightOf(links: Links<N>, below: number): number {
    const { matches } = this.settings;
    return !this.isHiddenTop(links) && (below > 0 || !matches || matches(links)) ? 1 : 0;
  }

  isOpen(links: Links<N>): boolean {
    const isToggled = links.toggledBy >= this.#number && this.#toggled.has(links);
    const isCollapsed = isToggled !== this.settings.startsCollapsed;
    return !isCollapsed || this.isHiddenTop(links);
  }

  /** With no filter, a subtree in which nothing was toggled shows all its nodes, or only its top. */
  knownTotal(links: Links<N>): number | undefined {
    if (this.settings.matches || this.isHiddenTop(links)) return undefined;
    if (!links.firstChild || !this.isOpen(links)) return 1;
    return links.toggledBy >= this.#number ? undefined : links.updatedSize();
  }

  /** The total that counts the rows of a node and of its siblings. */
  totalsAmong(_links: Links<N>): Totals<N> {
    return this.totals;
  }

  isHiddenTop(links: Links<N>): boolean {
    return links === this.settings.top && !this.settings.showsTop;
  }

  /** Whether there is a filter, and no node in the subtree of `links` matches it. */
  hasNoMatch(links: Links<N>): boolean {
    return this.settings.matches !== undefined && this.totals.totalOf(links) === 0;
  }

  /** Whether the filter hides `links`, with its whole subtree. */
  isFilteredOut(links: Links<N>): boolean {
    return this.hasNoMatch(links);
  }

  /** Whether `links` would be a row if all its ancestors were expanded. */
  canBeRow(links: Links<N>): boolean {
    return this.settings.top.contains(links) && !this.isHiddenTop(links) && !this.isFilteredOut(links);
  }

  isRow(links: Links<N>): boolean {
    return this.canBeRow(links) && this.collapsedAncestors(links).length === 0;
  }

  /** The row of `links`, or -1 if it has none. */
  rowOf(links: Links<N>): number {
    return this.isRow(links) ? this.totals.offsetOf(this.settings.top, links) : -1;
  }

  /** The collapsed nodes that hide `links`, which must be in the subtree. */
  collapsedAncestors(links: Links<N>): Links<N>[] {
    const collapsed: Links<N>[] = [];
    for (let each = links; each !== this.settings.top; ) {
      each = each.parent as Links<N>;
      if (!this.isOpen(each)) collapsed.push(each);
    }
    return collapsed;
  }

  /** The first of `sibling` and the siblings after it that the filter shows. It searches, since most may be hidden. */
  skipFilteredOut(sibling: Links<N> | undefined): Links<N> | undefined {
    if (!sibling || !this.isFilteredOut(sibling)) return sibling;
    const parent = sibling.parent as Links<N>;
    parent.updatedSize();
    const start = this.totals.startOf(sibling);
    const found = this.totals.childAt(parent, start);
    return found && this.totals.startOf(found) === start ? found : undefined;
  }

  toggle(links: Links<N>): void {
    this.toggleCount++;
    if (!this.#toggled.delete(links)) this.#toggled.add(links);
    if (this.#number === Infinity) this.#number = ++outlinesNumbered;
    links.markToggled(this.#number);
  }
}
