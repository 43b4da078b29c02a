// The orders in which a tree can be walked. None of them recurses. walk.ts explains how they cope with edits.
//
// A walk follows one link after another, so it waits for memory when the tree is not in the processor's cache. Arrays of
// children would let those loads overlap, but would make inserting and removing a child take linear time.

import type { Edit, EditLog } from "./edit-log.js";
import type { Links } from "./links.js";
import { childTotals, sizeTotals, type Totals } from "./totals.js";
import { type Change, Walk } from "./walk.js";
import type { Forecast } from "./walk-forecast.js";

/** Whether `edit` moved `links` or one of its ancestors within the subtree of `top`, or sorted such a node's children. */
function disturbs<N>({ node }: Edit<Links<N>>, links: Links<N> | undefined, top: Links<N>): boolean {
  if (!links || !node.contains(links)) return false;
  const isAboveWalk = node !== top && node.contains(top) && top.contains(links);
  return !isAboveWalk;
}

/** A place in a pre-order walk of the subtree of `top`: among the children of `parent`, just after `previous`. */
interface Place<N> {
  readonly top: Links<N>;
  readonly parent: Links<N> | undefined;
  previous: Links<N> | undefined;
}

/** The child of `parent` that follows `previous`. With no `previous`, that is the first child. */
function firstNodeAfter<N>(parent: Links<N> | undefined, previous: Links<N> | undefined): Links<N> | undefined {
  return previous ? previous.next : parent?.firstChild;
}

/**
 * If the current node is moved, its descendants are still to come. The walk then makes a detour through the node's
 * subtree, and afterwards goes back to the place where the node was.
 */
export class PreOrderWalk<N> extends Walk<N> implements Forecast<N> {
  /** The node to yield first, or `undefined` after a seek beyond the end. */
  private first: Links<N> | undefined = this.top;
  /** The top of the detour that is under way, or else of the whole walk. */
  private detourTop: Links<N> = this.top;
  private placesToResume: Place<N>[] = [];
  // Where the current node was when it was yielded.
  private parent: Links<N> | undefined = undefined;
  private previous: Links<N> | undefined = undefined;
  /** Whether the descendants of the current node belong to the walk. */
  protected entersCurrent: boolean = true;

  totals(): Totals<N> {
    return sizeTotals();
  }

  protected firstNode(): Links<N> | undefined {
    return this.first;
  }

  override seek(position: number): void {
    const totals = this.totals();
    this.first = position < totals.totalOf(this.top) ? totals.nodeAt(this.top, position) : undefined;
    this.position = position;
  }

  protected after(current: Links<N> | undefined, change: Change): Links<N> | undefined {
    let next: Links<N> | undefined;
    if (!current) next = this.firstNode();
    else {
      if (change === "moved") this.startDetour(current);
      if (change === "removed") next = this.continueAt(this.parent, this.previous);
      else next = (this.entersCurrent ? this.skipYielded(current.firstChild) : undefined) ?? this.afterSubtree(current);
      next ??= this.endDetours();
    }
    this.parent = next === this.top ? undefined : next?.parent;
    this.previous = next?.previousSibling;
    return next;
  }

  protected override afterIfUnedited(current: Links<N>): Links<N> | undefined {
    return current.nextWithin(this.top);
  }

  protected override noteRemoval({ node, previous }: Edit<Links<N>>): void {
    if (node === this.previous) this.previous = previous;
    for (const place of this.placesToResume) if (node === place.previous) place.previous = previous;
  }

  protected survives(edit: Edit<Links<N>>): boolean {
    for (const place of this.placesToResume) if (disturbs(edit, place.parent, this.top)) return false;
    return !disturbs(edit, this.parent, this.top);
  }

  override copyForReading(): this {
    const placesToResume = this.placesToResume.map((place) => ({ ...place }));
    return Object.assign(super.copyForReading(), { placesToResume });
  }

  totalLength(): number {
    return this.totals().totalOf(this.top);
  }

  willEnter(parent: Links<N>): boolean {
    // An outline may start below its top, without yielding it.
    return parent === this.current || (parent !== this.top && !this.hasYielded(parent));
  }

  resumePoints(): Links<N>[] {
    const { current, change } = this;
    const here = { top: this.detourTop, parent: this.parent, previous: change === "stayed" ? current : this.previous };
    const points: (Links<N> | undefined)[] = [];
    for (const place of [here, ...this.placesToResume]) {
      if (place.parent) points.push(firstNodeAfter(place.parent, place.previous));
      for (let links = place.parent; links && links !== place.top; links = links.parent) points.push(links.next);
    }
    if (current && change !== "removed" && !this.hidesChildren(current)) points.push(current.firstChild);
    return points.filter((links) => links !== undefined);
  }

  hidesChildren(_parent: Links<N>): boolean {
    return false;
  }

  private startDetour(moved: Links<N>): void {
    this.placesToResume.push({ top: this.detourTop, parent: this.parent, previous: this.previous });
    this.detourTop = moved;
  }

  /** Returns from finished detours, innermost first, until one of the places to resume has a next node. */
  private endDetours(): Links<N> | undefined {
    for (let place = this.placesToResume.pop(); place; place = this.placesToResume.pop()) {
      this.detourTop = place.top;
      const next = this.continueAt(place.parent, place.previous);
      if (next) return next;
    }
    return undefined;
  }

  /** The next node to yield among the children of `parent` after `previous`, or else after the subtree of `parent`. */
  private continueAt(parent: Links<N> | undefined, previous: Links<N> | undefined): Links<N> | undefined {
    return this.skipYielded(firstNodeAfter(parent, previous)) ?? this.afterSubtree(parent);
  }

  private afterSubtree(start: Links<N> | undefined): Links<N> | undefined {
    for (let links = start; links && links !== this.detourTop; links = links.parent) {
      const next = this.skipYielded(links.next);
      if (next) return next;
    }
    return undefined;
  }
}

/** A pre-order walk that leaves out the descendants of each node for which `shouldEnter` is false. */
export class PrunedWalk<N> extends PreOrderWalk<N> {
  /** The nodes with children that the walk did not enter. A node that was moved below one of them has not been missed. */
  private readonly notEntered: Set<Links<N>> = new Set();

  constructor(
    top: Links<N>,
    private readonly shouldEnter: (links: Links<N>) => unknown,
  ) {
    super(top);
  }

  /** `shouldEnter` may edit the tree too, so it runs before the step reads the last edits. */
  override step(): Links<N> | undefined {
    const { current } = this;
    if (current && this.readEdits() !== "removed") {
      this.entersCurrent = Boolean(this.shouldEnter(current));
      if (!this.entersCurrent && current.firstChild) this.notEntered.add(current);
    }
    return super.step();
  }

  /** Retracing the steps would call `shouldEnter` again, so this walk lists its nodes from the start. */
  protected override begin(): EditLog<Links<N>> {
    const log = super.begin();
    this.prepareForEdits(log.end);
    return log;
  }

  protected override retrace(): Links<N>[] {
    return [this.current as Links<N>];
  }

  protected override resumeWith(missed: readonly Links<N>[]): Links<N> | undefined {
    const isHidden = (node: Links<N>): boolean => {
      let links = node.parent;
      while (links && !this.notEntered.has(links)) links = links.parent;
      return links !== undefined;
    };
    return missed.every(isHidden) ? undefined : super.resumeWith(missed);
  }

  override copyForWalking(): this {
    return Object.assign(super.copyForWalking(), { notEntered: new Set(this.notEntered) });
  }
}

export class PostOrderWalk<N> extends Walk<N> implements Forecast<N> {
  /** The next node is found before the current one is yielded, so it does not matter what becomes of that one. */
  private upcoming: Links<N> | undefined = undefined;

  protected after(current: Links<N> | undefined): Links<N> | undefined {
    const next = current ? this.upcoming : this.firstLeaf(this.top);
    if (!next || next === this.top) this.upcoming = undefined;
    else this.upcoming = this.firstLeaf(this.skipYielded(next.next)) ?? next.parent;
    return next;
  }

  protected survives(edit: Edit<Links<N>>): boolean {
    // The children of the upcoming node have all been yielded, so they may be sorted.
    const isHarmlessSort = edit.kind === "sort" && edit.node === this.upcoming;
    return isHarmlessSort || !disturbs(edit, this.upcoming, this.top);
  }

  totalLength(): number {
    return this.top.updatedSize();
  }

  willEnter(parent: Links<N>): boolean {
    return !(this.upcoming && parent.contains(this.upcoming));
  }

  resumePoints(): Links<N>[] {
    const points: Links<N>[] = [];
    for (let links = this.upcoming; links && links !== this.top; links = links.parent) points.push(links);
    return points;
  }

  hasFinished(parent: Links<N>): boolean {
    return this.hasYielded(parent);
  }

  private firstLeaf(top: Links<N> | undefined): Links<N> | undefined {
    let leaf = top;
    for (let links = top; links; links = this.skipYielded(links.firstChild)) leaf = links;
    return leaf;
  }
}

export class BreadthFirstWalk<N> extends Walk<N> implements Forecast<N> {
  private queue: Links<N>[] = [];
  private index: number = 0;
  // Testing whether a node is still in the tree takes a climb. So that is done only for the nodes that were moved, until a
  // move has put queued nodes below other ancestors, and something may have been removed.
  /** Each node that has been moved since the queue was last empty, with the parent that it left. */
  private moved: Map<Links<N>, Links<N>> | undefined = undefined;
  private hasMovedParent: boolean = false;
  private mayHaveRemovedNode: boolean = false;
  hasDroppedNodes: boolean = false;
  /** The last index of each node in the queue, below the index `indexed`. Only `willReturnTo` needs this. */
  private indices: Map<Links<N>, number> | undefined = undefined;
  private indexed: number = 0;

  protected after(current: Links<N> | undefined, change: Change): Links<N> | undefined {
    if (!current) return this.top;
    if (change === "moved" && current.firstChild) this.hasMovedParent = true;
    if (change === "removed") this.mayHaveRemovedNode = true;
    const firstChild = change === "removed" ? undefined : current.firstChild;
    for (let child = this.skipYielded(firstChild); child; child = this.skipYielded(child.next)) this.queue.push(child);
    return this.dequeue();
  }

  protected survives({ kind, node, parent }: Edit<Links<N>>): boolean {
    if (kind === "sort") return true;
    this.moved = (this.moved ?? new Map<Links<N>, Links<N>>()).set(node, parent);
    this.mayHaveRemovedNode = true;
    if (this.isInWalk(node) || (node.firstChild && this.hasYielded(node))) this.hasMovedParent = true;
    return true;
  }

  protected override retrace(): Links<N>[] {
    return [this.top, ...this.queue.slice(0, this.index)];
  }

  protected override canCatchUp(): boolean {
    return true;
  }

  /** This order can go on from any node, so it yields the missed nodes late instead of throwing. */
  protected override resumeWith(missed: readonly Links<N>[]): Links<N> | undefined {
    this.moved = undefined;
    for (const links of missed) this.queue.push(links);
    return this.dequeue();
  }

  override copyForReading(): this {
    const { queue } = this;
    this.indices ??= new Map();
    for (let index = Math.max(this.index, this.indexed); index < queue.length; index++) {
      this.indices.set(queue[index] as Links<N>, index);
    }
    this.indexed = queue.length;
    return super.copyForReading();
  }

  override copyForWalking(): this {
    return Object.assign(super.copyForWalking(), { queue: this.queue.slice(this.index), index: 0 });
  }

  totalLength(): number {
    return this.top.updatedSize();
  }

  willEnter(parent: Links<N>): boolean {
    return parent === this.current || !this.hasYielded(parent);
  }

  willReturnTo(links: Links<N>): boolean {
    if ((this.indices?.get(links) ?? -1) >= this.index) return true;
    const oldParent = this.moved?.get(links);
    return oldParent !== undefined && this.firstPlaces?.wasInWalk(oldParent) === true;
  }

  private dequeue(): Links<N> | undefined {
    const { queue } = this;
    while (this.mayHaveRemovedNode && this.index < queue.length && this.isStale(queue[this.index] as Links<N>)) {
      this.hasDroppedNodes ||= !this.hasYielded(queue[this.index] as Links<N>);
      this.index++;
    }
    return this.index < queue.length ? queue[this.index++] : undefined;
  }

  /** Whether a node in the queue has been yielded from another place in the queue, or has left the tree. */
  private isStale(links: Links<N>): boolean {
    return (
      this.hasYielded(links) || ((this.hasMovedParent || this.moved?.has(links) === true) && !this.isInWalk(links))
    );
  }
}

/**
 * If the current child is moved or removed, the walk goes on with the sibling that followed it. So a loop does not meet the
 * nodes with which it has replaced that child. If no sibling followed, the walk goes on with any child that extends the list,
 * unless the loop has wrapped the current child in that new one.
 */
export class ChildWalk<N> extends Walk<N> implements Forecast<N> {
  /** The child to yield first, or `undefined` after a seek beyond the end. `null` stands for the first child. */
  private first: Links<N> | undefined | null = null;
  /** The sibling that followed the current child when that child was yielded. */
  private following: Links<N> | undefined = undefined;
  /** Whether no sibling followed the current child, so that `following` is a child that the loop has appended since. */
  private isFollowingNew: boolean = false;

  override seek(position: number): void {
    this.first = position < this.top.childCount ? childTotals<N>().childAt(this.top, position) : undefined;
    this.position = position;
  }

  protected after(current: Links<N> | undefined, change: Change): Links<N> | undefined {
    let child = this.first === null ? this.top.firstChild : this.first;
    if (current) child = this.skipYielded(this.siblingAfter(current, change));
    this.following = child?.next;
    this.isFollowingNew = false;
    return child;
  }

  /** Goes on from a `ChildIterator` that has yielded `position` children, the last of which is `current`. */
  resumeAt(current: Links<N>, position: number): void {
    this.current = current;
    this.following = current.next;
    this.position = position;
    this.begin();
  }

  override close(): void {
    super.close();
    this.top.dropUnreadChildLog();
  }

  protected override openLog(): EditLog<Links<N>> {
    return this.top.openChildLog();
  }

  protected override noteAddition({ node, extendsList }: Edit<Links<N>>): void {
    if (!extendsList || node === this.current || this.following) return;
    this.following = node;
    this.isFollowingNew = true;
  }

  protected override noteRemoval({ node, next }: Edit<Links<N>>): void {
    if (node === this.following) this.following = next;
  }

  protected survives({ kind }: Edit<Links<N>>): boolean {
    return kind !== "sort";
  }

  totals(): Totals<N> {
    return childTotals();
  }

  totalLength(): number {
    return this.top.childCount;
  }

  willEnter(): boolean {
    return false;
  }

  resumePoints(): Links<N>[] {
    const next = this.current && this.siblingAfter(this.current, this.change);
    return next ? [next] : [];
  }

  hidesChildren(parent: Links<N>): boolean {
    return parent !== this.top;
  }

  override isInWalk(links: Links<N>): boolean {
    return links.parent === this.top;
  }

  /** The log does not show whether a last child that has left the list is now inside a new child, so no answer may be reused. */
  unloggedVersion(): number | undefined {
    const parent = this.current?.parent;
    return !this.following && parent && parent !== this.top ? Number.NaN : undefined;
  }

  private siblingAfter(current: Links<N>, change: Change): Links<N> | undefined {
    if (change === "stayed") return current.next;
    return this.isFollowingNew && this.following?.contains(current) ? undefined : this.following;
  }
}
