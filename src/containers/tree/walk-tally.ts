// Keeps the length of a walk right through edits, by looking only at the nodes that were edited.
//
// A walk would still yield `totalLength() - position` nodes, were it not for two kinds of node:
//
// - A yielded node that has left the walk. It counts in the position, but no longer in the total.
// - A node that was put where the walk has finished, and so will not be yielded. It counts only in the total.
//
// The tally lists both kinds. It also checks that the walk will get to every other edited node that it has not yielded. That
// check looks only at the node's neighbours, so it can fail to tell. The tally is then of no more use to that walk.

import type { Edit } from "./edit-log.js";
import type { Links } from "./links.js";
import type { ForecastingWalk } from "./walk-forecast.js";

/** Where a node is: outside the walk, in a part that the walk has finished, or anywhere else in it. */
type Region = "outside" | "finished" | "inside";

function regionOfChildren<N>(walk: ForecastingWalk<N>, parent: Links<N>, regionOfParent: Region): Region {
  return regionOfParent === "inside" && walk.hasFinished?.(parent) ? "finished" : regionOfParent;
}

/** Finds the region of a node by climbing. `known` has the regions that earlier climbs have found since the last edit. */
function regionOf<N>(walk: ForecastingWalk<N>, node: Links<N>, known: Map<Links<N>, Region>): Region {
  const path: Links<N>[] = [];
  const size = walk.top.updatedSize();
  let links = node;
  while (!known.has(links) && links.parent && links.parent !== walk.top.parent && !walk.hidesChildren?.(links.parent)) {
    // No descendant of the top is deeper than its subtree is large.
    if (path.push(links) > size) return "outside";
    links = links.parent;
  }
  let region = known.get(links) ?? "outside";
  for (const child of path.reverse()) {
    region = regionOfChildren(walk, child.parent as Links<N>, region);
    known.set(child, region);
  }
  return region;
}

export class WalkTally<N> {
  isCertain: boolean = true;
  readonly #yielded: ReadonlySet<Links<N>>;
  readonly #yieldedOutside: Set<Links<N>> = new Set();
  readonly #neverReached: Set<Links<N>> = new Set();
  readonly #everRemoved: Set<Links<N>> = new Set();
  #hasRemovedLeaf: boolean = false;
  /** Whether a node that has not been yielded may have a yielded node below it. If not, the tally need not search there. */
  #mayHaveMixedSubtrees: boolean = false;
  /** The nodes that were found to be ahead while `current` was the current node. Removing that node can change the answer. */
  #lastStep: { readonly current: Links<N> | undefined; readonly ahead: Set<Links<N>> } | undefined;
  /** The current node, if it was outside the walk at the last call. It may come back within another node before the next step. */
  #removedCurrent: Links<N> | undefined;

  constructor(yielded: ReadonlySet<Links<N>>) {
    this.#yielded = yielded;
  }

  /** Takes the edits since the last call, and a walk that has read them. Returns `undefined` if it cannot be certain. */
  remainingAfter(edits: readonly Edit<Links<N>>[], walk: ForecastingWalk<N>): number | undefined {
    const edited = this.#editedNodes(edits);
    if (this.#removedCurrent) edited.add(this.#removedCurrent);
    this.#removedCurrent = walk.readEdits() === "removed" ? walk.current : undefined;
    edited.delete(walk.top);
    if (this.#lastStep?.current !== walk.current) this.#lastStep = { current: walk.current, ahead: new Set() };
    const regions = new Map<Links<N>, Region>([[walk.top, "inside"]]);
    if (edits.every(({ hasChildren }) => !hasChildren)) this.#addRegionsOfParents(edited, regions);
    const willReach = this.#reachTest(walk);
    for (const node of edited) {
      const region = regionOf(walk, node, regions);
      // If the current node of an outline is moved below a collapsed node, the walk still yields its descendants.
      const mayHoldCurrent = this.#mayHaveMixedSubtrees || this.#yielded.has(node);
      const isHidden = region === "outside" && mayHoldCurrent && walk.isInWalk(node);
      const expected = this.#recount(walk, node, region, edited);
      this.isCertain = !isHidden && expected.every(willReach);
      if (!this.isCertain) return undefined;
      for (const links of expected) this.#lastStep?.ahead.add(links);
    }
    return walk.totalLength() - walk.position + this.#yieldedOutside.size - this.#neverReached.size;
  }

  /** If only leaves were edited, a yielded node that was not edited is where it was. That spares most edits a climb. */
  #addRegionsOfParents(edited: Set<Links<N>>, regions: Map<Links<N>, Region>): void {
    for (const { parent } of edited) {
      if (!parent || edited.has(parent) || !this.#yielded.has(parent)) continue;
      regions.set(parent, this.#yieldedOutside.has(parent) ? "outside" : "inside");
    }
  }

  #editedNodes(edits: readonly Edit<Links<N>>[]): Set<Links<N>> {
    const edited = new Set<Links<N>>();
    for (const { kind, node, parent, hasChildren } of edits) {
      if (kind === "sort") continue;
      edited.add(node);
      if (kind === "add") {
        const isMovedAhead = this.#everRemoved.has(node) && !this.#yielded.has(parent);
        // The log does not follow a leaf that has been removed, so that leaf may come back within any subtree.
        this.#mayHaveMixedSubtrees ||= isMovedAhead || (hasChildren && this.#hasRemovedLeaf);
        continue;
      }
      this.#everRemoved.add(node);
      this.#hasRemovedLeaf ||= !hasChildren;
      if (node !== this.#lastStep?.current) continue;
      for (const links of this.#lastStep.ahead) edited.add(links);
      this.#lastStep = undefined;
    }
    return edited;
  }

  /**
   * Brings the two lists up to date for `start`, and for those of its descendants that may have changed with it. Returns the
   * nodes among them that the walk should still yield. It leaves out any other `edited` node, which has a turn of its own.
   */
  #recount(walk: ForecastingWalk<N>, start: Links<N>, regionOfStart: Region, edited: Set<Links<N>>): Links<N>[] {
    const expected: Links<N>[] = [];
    const mayHideYieldedNode =
      this.#mayHaveMixedSubtrees && (regionOfStart === "outside" || this.#yieldedOutside.size > 0);
    const searchesAll = mayHideYieldedNode || walk.hasDroppedNodes;
    const stack: [Links<N>, Region][] = [[start, regionOfStart]];
    for (let entry = stack.pop(); entry; entry = stack.pop()) {
      const [links, region] = entry;
      const isYielded = this.#yielded.has(links);
      if (!isYielded && region === "inside") expected.push(links);
      const hasLeftOrReturned = setMembership(this.#yieldedOutside, links, isYielded && region === "outside");
      const hasChangedReach = setMembership(this.#neverReached, links, !isYielded && region === "finished");
      // A yielded node may have been outside the walk just when its children were due, so those are always checked.
      const searchesBelow = searchesAll || hasLeftOrReturned || hasChangedReach || (isYielded && links === start);
      if (!searchesBelow || walk.hidesChildren?.(links)) continue;
      const below = regionOfChildren(walk, links, region);
      for (let child = links.firstChild; child; child = child.next) {
        if (child !== walk.top && !edited.has(child)) stack.push([child, below]);
      }
    }
    return expected;
  }

  /**
   * Returns a test of whether the walk is certain to get to a node. The test takes for granted that the walk gets to the
   * node's parent and earlier siblings, if it has not yielded them. Each of those is either tested too, or was not edited.
   */
  #reachTest(walk: ForecastingWalk<N>): (node: Links<N>) => boolean {
    let resumePoints: Set<Links<N>> | undefined;
    return (node) => {
      if (walk.willReturnTo) return walk.willEnter(node.parent as Links<N>) || walk.willReturnTo(node);
      for (let links: Links<N> | undefined = node; links; links = links.previousSibling) {
        const previous = links.previousSibling;
        if (previous && !this.#yielded.has(previous)) return true;
        if (links === node && walk.willEnter(node.parent as Links<N>)) return true;
        // This takes a climb, so it comes last.
        resumePoints ??= new Set(walk.resumePoints?.());
        if (resumePoints.has(links)) return true;
      }
      return false;
    };
  }
}

/** Adds `item` to `set`, or deletes it. Returns whether that changed the set. */
function setMembership<T>(set: Set<T>, item: T, isMember: boolean): boolean {
  if (!isMember) return set.delete(item);
  const { size } = set;
  return set.add(item).size > size;
}
