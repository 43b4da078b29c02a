// What every walk over a tree shares: yielding each node once, or throwing, whatever the caller's loop does to the tree.
//
// A walk of a tree that is not edited only follows links. Just before the first edit, the tree's log tells the walk to
// prepare, and the walk retraces its steps to list the nodes that it has yielded. From then on, it reads the new edits before
// each step. There are three kinds:
//
// 1. The current node was moved or removed. Each order of walk knows how to go on from where that node was.
// 2. A node from which the walk will continue, such as an ancestor of the current node, was moved, or had its children
//    sorted. The walk has lost its place, and throws.
// 3. Any other node was moved. If it has been yielded, the walk skips it at its new place. If not, it may now be behind the
//    walk, so the walk checks at its end that it did reach the node.
//
// A node that the loop adds is yielded only if it lands ahead of the walk.

import { type Edit, type EditLog, editsFrom, type LogEntry, type Reader } from "./edit-log.js";
import type { Links } from "./links.js";

/**
 * What the body of a loop did with the node that was yielded last:
 * - "stayed": nothing.
 * - "moved": it put the node elsewhere in the part of the tree that is being walked. Each node is still yielded once,
 *   in the order that the tree had before.
 * - "removed": it took the node out of that part of the tree. The walk yields no more of the node's subtree.
 */
export type Change = "stayed" | "moved" | "removed";

class EditError extends Error {
  constructor(problem: string) {
    super(
      `Cannot go on with a walk of a tree: its loop ${problem}. Loop over a copy, such as toArray(), to make this edit`,
    );
  }
}

/** The state of one walk. It has no `#private` field, so that `copy` can copy it. */
export abstract class Walk<N> implements Reader<Links<N>> {
  protected current: Links<N> | undefined = undefined;
  /** How many of the nodes that are now in the walk are behind it. This is NaN if edits have made that unknown. */
  protected passed: number = 0;
  private log: EditLog<Links<N>> | undefined = undefined;
  /** The log from the first edit on, and from the first edit that has not been read. */
  private history: LogEntry<Links<N>> | undefined = undefined;
  private unread: LogEntry<Links<N>> | undefined = undefined;
  /** The nodes that have been yielded. The list is cheaper to fill, and the set replaces it when an edit needs that. */
  private yieldedList: Links<N>[] | undefined = undefined;
  private yieldedSet: Set<Links<N>> | undefined = undefined;
  /** For each node that has been edited, the parent that it had at first, or `undefined` if it was added. */
  private firstParents: Map<Links<N>, Links<N> | undefined> | undefined = undefined;
  private change: Change = "stayed";
  private hasSeenRemoval: boolean = false;
  /** Whether every edit so far was one whose effect on `passed` is known. */
  private areEditsSimple: boolean = true;
  /** What `passedWithin` gave for the current node when `passed` was last updated. */
  private passedWithinCurrent: number = 1;

  /** `top` is the node whose subtree is walked. */
  constructor(protected readonly top: Links<N>) {}

  /** The node to yield after `current`. With no `current`, the walk starts afresh, and this is its first node. */
  protected abstract after(current: Links<N> | undefined, change: Change): Links<N> | undefined;

  /** Works like `after`, for a tree that has not been edited. It need not remember what `after` does, and so can be faster. */
  protected afterIfUnedited(current: Links<N>): Links<N> | undefined {
    return this.after(current, "stayed");
  }

  /** Adapts to a sort, or to the removal of a node other than the current one. Returns false if the walk has lost its place. */
  protected abstract survives(edit: Edit<Links<N>>): boolean;

  /** Makes the node at `position` the first to be yielded. Only some orders have this, and only before the first step. */
  seek?(position: number): void;

  protected startAt(position: number): void {
    this.passed = position;
    // The nodes before the position are behind the walk without having been yielded, which `passedAfter` cannot tell.
    this.areEditsSimple = position === 0;
  }

  /** How many nodes the walk yields in all. */
  protected totalLength(): number {
    return this.top.updatedSize();
  }

  /** How many nodes of the current node's subtree are behind the walk. */
  protected passedWithin(_current: Links<N>): number {
    return 1;
  }

  /** Whether `links` is now among the nodes that the walk yields. */
  protected isInWalk(links: Links<N>): boolean {
    return this.top.contains(links);
  }

  protected openLog(): EditLog<Links<N>> {
    return this.top.editLogForWalk();
  }

  /** Whether the nodes that are ahead of the walk are exactly those that it has not yielded, while every edit is simple. */
  protected isUnyieldedAhead(): boolean {
    return false;
  }

  /** Whether an edit removed a node that was ahead, or added one just after the current node or after one that is ahead. */
  private isAhead({ kind, node }: Edit<Links<N>>): boolean {
    if (!this.isUnyieldedAhead() || kind === "sort" || !this.isUnyielded(node) || node.contains(this.top)) return false;
    return kind === "remove" || node.previousSibling === this.current || this.isUnyielded(node.previousSibling);
  }

  private isUnyielded(links: Links<N> | undefined): boolean {
    return links !== undefined && !this.useYieldedSet().has(links);
  }

  /** Whether the order can yield a missed node late. It then does so for any node that left a parent in the walk, even a new one. */
  protected canCatchUp(): boolean {
    return false;
  }

  /** Called at the end with the nodes that the walk has missed. It returns the node to yield next. */
  protected resumeWith(missed: readonly Links<N>[]): Links<N> | undefined {
    if (missed.length === 0) return undefined;
    throw new EditError("moved a node that had not been yielded to a place that the walk had passed");
  }

  protected hasSeenEdits(): boolean {
    return this.history?.later !== undefined;
  }

  protected hasYielded(links: Links<N>): boolean {
    return this.yieldedSet?.has(links) === true;
  }

  /** The first of `sibling` and the siblings after it that has not been yielded. */
  protected skipYielded(sibling: Links<N> | undefined): Links<N> | undefined {
    let links = sibling;
    if (this.yieldedSet) while (links && this.yieldedSet.has(links)) links = links.next;
    return links;
  }

  /** Returns the next node, or `undefined` at the end. */
  step(): Links<N> | undefined {
    const { current } = this;
    const next = this.history
      ? this.stepAfterEdits()
      : current
        ? this.afterIfUnedited(current)
        : this.after(current, "stayed");
    this.current = next;
    this.passed++;
    if (!current && next) this.begin();
    return next;
  }

  /** Call this once, when the walk has ended. */
  close(): void {
    this.log?.successor()?.removeReader(this);
  }

  /** How many nodes the walk would still yield if there were no more edits. */
  remaining(): number {
    const edits = editsFrom(this.unread);
    const passed = this.passedAfter(edits);
    if (!Number.isNaN(passed)) return Math.max(0, this.totalLength() - passed);
    const count = this.countOnCopy();
    if (edits.length === 0) this.passed = this.totalLength() - count;
    return count;
  }

  prepareForEdits(entry: LogEntry<Links<N>>): void {
    if (this.history) return;
    this.yieldedList = this.retrace();
    this.history = this.unread = entry;
    this.passedWithinCurrent = this.passedWithin(this.current as Links<N>);
  }

  /** Takes the walk's steps again, which leaves it where it is, and returns the nodes on the way. */
  protected retrace(): Links<N>[] {
    const nodes = [this.after(undefined, "stayed") as Links<N>];
    while (nodes.at(-1) !== this.current) nodes.push(this.after(nodes.at(-1), "stayed") as Links<N>);
    return nodes;
  }

  protected begin(): EditLog<Links<N>> {
    this.log = this.openLog();
    this.log.addReader(this);
    return this.log;
  }

  /** Reads the new edits, and returns what has become of the current node. */
  protected readEdits(): Change {
    if (!this.unread?.later) return this.change;
    const current = this.current as Links<N>;
    const edits = editsFrom(this.unread);
    while (this.unread.later) this.unread = this.unread.later;
    this.passed = this.passedAfter(edits);
    this.areEditsSimple &&= !Number.isNaN(this.passed);
    let wasCurrentEdited = this.change !== "stayed";
    for (const edit of edits) {
      const { kind, node } = edit;
      if (kind !== "sort" && node === this.top) continue;
      // The walk needs the set once a yielded node may have been moved ahead of it, where it must be skipped.
      if (kind === "add" ? this.hasSeenRemoval : kind === "remove" && node !== current) this.useYieldedSet();
      this.hasSeenRemoval ||= kind === "remove";
      if (kind === "remove" && node === current) wasCurrentEdited = true;
      else if (kind !== "add" && !this.survives(edit)) {
        const problem = "moved a node from which the walk had to continue";
        throw new EditError(kind === "sort" ? "sorted the nodes that were being walked" : problem);
      }
    }
    if (wasCurrentEdited) this.change = this.isInWalk(current) ? "moved" : "removed";
    this.passedWithinCurrent = this.change === "removed" ? 0 : this.passedWithin(current);
    return this.change;
  }

  private stepAfterEdits(): Links<N> | undefined {
    const next = this.after(this.current, this.readEdits()) ?? this.resumeWith(this.missedNodes());
    if (!next) return undefined;
    this.change = "stayed";
    this.passedWithinCurrent = this.passedWithin(next);
    this.yieldedList?.push(next);
    this.yieldedSet?.add(next);
    return next;
  }

  private useYieldedSet(): Set<Links<N>> {
    this.yieldedSet ??= new Set(this.yieldedList);
    this.yieldedList = undefined;
    return this.yieldedSet;
  }

  /** The nodes that were moved to a place that the walk had passed, before they had been yielded. */
  private missedNodes(): Links<N>[] {
    if (!this.yieldedSet || !this.hasSeenRemoval) return [];
    const edits = editsFrom(this.history).filter(({ kind, node }) => kind !== "sort" && node !== this.top);
    this.history = this.unread;
    this.firstParents ??= new Map();
    for (const { kind, node, parent } of edits) {
      if (!this.firstParents.has(node)) this.firstParents.set(node, kind === "remove" ? parent : undefined);
    }
    return [...new Set(edits.flatMap((edit) => (edit.kind === "remove" ? this.missedAfter(edit) : [])))];
  }

  private missedAfter({ node, parent, hasChildren }: Edit<Links<N>>): Links<N>[] {
    const isMissed = (links: Links<N>): boolean =>
      !this.hasYielded(links) && !this.wasAdded(links) && this.isInWalk(links) && this.wasInWalk(links);
    // A node that was yielded, removed and put back is skipped, together with the children that went with it.
    if (this.hasYielded(node)) return hasChildren ? node.children().filter(isMissed) : [];
    if (!this.canCatchUp()) return isMissed(node) ? [node] : [];
    return this.isInWalk(node) && (this.wasInWalk(parent) || this.isInWalk(parent)) ? [node] : [];
  }

  private wasAdded(links: Links<N>): boolean {
    return this.firstParents?.has(links) === true && this.firstParents.get(links) === undefined;
  }

  /** Whether a node was in the walk before the first edit. A node that the loop made was not, and so is never missed. */
  private wasInWalk(node: Links<N>): boolean {
    const { firstParents } = this;
    let links: Links<N> | undefined = node;
    while (links && links !== this.top) links = firstParents?.has(links) ? firstParents.get(links) : links.parent;
    return links !== undefined;
  }

  /**
   * What `passed` is after `edits`. That is known if each edit is simple: it removed the current node, changed what is below
   * that node, or changed only what is ahead of the walk.
   */
  private passedAfter(edits: readonly Edit<Links<N>>[]): number {
    if (edits.length === 0) return this.passed;
    if (!this.areEditsSimple) return Number.NaN;
    const current = this.current as Links<N>;
    const isRemoved = edits.some(({ kind, node }) => kind === "remove" && node === current);
    if (isRemoved && this.isInWalk(current)) return Number.NaN;
    for (const edit of edits) {
      const { kind, node, parent } = edit;
      if (node === current) continue;
      // The walk would skip a node that was yielded and removed earlier, and is now put back, alone or below another.
      if (kind === "add" && this.hasSeenRemoval && (node.firstChild || !this.isUnyielded(node))) return Number.NaN;
      if (!current.contains(parent) && !this.isAhead(edit)) return Number.NaN;
    }
    return this.passed - this.passedWithinCurrent + (isRemoved ? 0 : this.passedWithin(current));
  }

  /** A walk in the same state, which shares only the set of yielded nodes with this one. */
  protected copy(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, {
      firstParents: new Map(this.firstParents),
    });
  }

  private countOnCopy(): number {
    const yielded = this.useYieldedSet();
    const copy = this.copy();
    const rest: Links<N>[] = [];
    try {
      for (let links = copy.step(); links; links = copy.step()) rest.push(links);
    } catch (error) {
      // The walk itself will throw at the same point.
      if (!(error instanceof EditError)) throw error;
    }
    for (const links of rest) yielded.delete(links);
    return rest.length;
  }
}
