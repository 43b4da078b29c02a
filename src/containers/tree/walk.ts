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
// A node that the loop adds is yielded only if it lands ahead of the walk. walk-length.ts works out how many nodes remain.

import { type Edit, type EditLog, editsFrom, type LogEntry, type Reader } from "./edit-log.js";
import { FirstPlaces } from "./first-places.js";
import type { Links } from "./links.js";

/**
 * What the body of a loop did with the node that was yielded last:
 * - "stayed": nothing.
 * - "moved": it put the node elsewhere in the part of the tree that is being walked. Each node is still yielded once,
 *   in the order that the tree had before.
 * - "removed": it took the node out of that part of the tree. The walk yields no more of the node's subtree.
 */
export type Change = "stayed" | "moved" | "removed";

export class EditError extends Error {
  constructor(problem: string) {
    super(
      `Cannot go on with a walk of a tree: its loop ${problem}. Loop over a copy, such as toArray(), to make this edit`,
    );
  }
}

/** The state of one walk. It has no `#private` field, so that it can be copied. */
export abstract class Walk<N> implements Reader<Links<N>> {
  current: Links<N> | undefined = undefined;
  /** How many nodes have been yielded, or skipped by a seek. */
  position: number = 0;
  /** The log from the first edit on. */
  history: LogEntry<Links<N>> | undefined = undefined;
  protected change: Change = "stayed";
  private log: EditLog<Links<N>> | undefined = undefined;
  /** The log from the first edit that has not been read, and from the first that has not been searched for missed nodes. */
  private unread: LogEntry<Links<N>> | undefined = undefined;
  private unsearched: LogEntry<Links<N>> | undefined = undefined;
  /** The nodes that have been yielded. The list is cheaper to fill, and the set replaces it when an edit needs that. */
  private yieldedList: Links<N>[] | undefined = undefined;
  private yieldedSet: Set<Links<N>> | undefined = undefined;
  protected firstPlaces: FirstPlaces<N> | undefined = undefined;
  private hasSeenRemoval: boolean = false;

  /** `top` is the node whose subtree is walked. */
  constructor(readonly top: Links<N>) {}

  /** The node to yield after `current`. With no `current`, the walk starts afresh, and this is its first node. */
  protected abstract after(current: Links<N> | undefined, change: Change): Links<N> | undefined;

  /** Works like `after`, for a tree that has not been edited. It need not remember what `after` does, and so can be faster. */
  protected afterIfUnedited(current: Links<N>): Links<N> | undefined {
    return this.after(current, "stayed");
  }

  /** Adapts to a sort, or to the removal of a node other than the current one. Returns false if the walk has lost its place. */
  protected abstract survives(edit: Edit<Links<N>>): boolean;

  /** Adapts to the removal of any node, even the current one. This is called before `survives`. */
  protected noteRemoval(_edit: Edit<Links<N>>): void {}

  /** Adapts to an addition. Most orders need not. */
  protected noteAddition(_edit: Edit<Links<N>>): void {}

  /** Makes the node at `position` the first to be yielded. Only some orders have this, and only before the first step. */
  seek?(position: number): void;

  /** Whether `links` is now among the nodes that the walk yields. */
  isInWalk(links: Links<N>): boolean {
    return this.top.contains(links);
  }

  protected openLog(): EditLog<Links<N>> {
    return this.top.editLogForWalk();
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

  protected hasYielded(links: Links<N>): boolean {
    return this.yieldedSet?.has(links) === true;
  }

  /** The first of `sibling` and the siblings after it that has not been yielded. */
  protected skipYielded(sibling: Links<N> | undefined): Links<N> | undefined {
    let links = sibling;
    if (this.yieldedSet) while (links && this.yieldedSet.has(links)) links = links.next;
    return links;
  }

  /**
   * Returns the next node, or `undefined` at the end. The code of a step compares with `undefined`, because V8 needs several
   * times as many instructions to test an object for truth.
   */
  step(): Links<N> | undefined {
    const { current } = this;
    let next: Links<N> | undefined;
    if (this.history !== undefined) next = this.stepAfterEdits();
    else next = current === undefined ? this.after(current, "stayed") : this.afterIfUnedited(current);
    this.current = next;
    this.position++;
    if (current === undefined && next !== undefined) this.begin();
    return next;
  }

  /** Call this once, when the walk has ended. */
  close(): void {
    const log = this.log?.successor();
    log?.removeReader(this);
    if (log?.visitBudget)
      for (const { kind, node } of editsFrom(this.history)) if (kind === "remove") node.leaveSharedLog();
  }

  prepareForEdits(entry: LogEntry<Links<N>>): void {
    if (this.history) return;
    this.yieldedList = this.retrace();
    this.history = this.unread = this.unsearched = entry;
    this.firstPlaces = new FirstPlaces(this.top, entry);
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
  readEdits(): Change {
    if (!this.unread?.later) return this.change;
    const current = this.current as Links<N>;
    const edits = editsFrom(this.unread);
    while (this.unread.later) this.unread = this.unread.later;
    let wasCurrentEdited = this.change !== "stayed";
    for (const edit of edits) {
      const { kind, node } = edit;
      if (kind !== "sort" && node === this.top) continue;
      // The walk needs the set once a yielded node may have been moved ahead of it, where it must be skipped.
      if (kind === "add" ? this.hasSeenRemoval : kind === "remove" && node !== current) this.useYieldedSet();
      this.hasSeenRemoval ||= kind === "remove";
      if (kind === "remove") this.noteRemoval(edit);
      if (kind === "remove" && node === current) wasCurrentEdited = true;
      else if (kind === "add") this.noteAddition(edit);
      else if (!this.survives(edit)) {
        const problem = "moved a node from which the walk had to continue";
        throw new EditError(kind === "sort" ? "sorted the nodes that were being walked" : problem);
      }
    }
    if (wasCurrentEdited) this.change = this.isInWalk(current) ? "moved" : "removed";
    return this.change;
  }

  private stepAfterEdits(): Links<N> | undefined {
    const next = this.after(this.current, this.readEdits()) ?? this.resumeWith(this.missedNodes());
    if (!next) return undefined;
    this.change = "stayed";
    this.yieldedList?.push(next);
    this.yieldedSet?.add(next);
    return next;
  }

  /** The nodes that have been yielded. Call this only after the first edit. */
  useYieldedSet(): Set<Links<N>> {
    this.yieldedSet ??= new Set(this.yieldedList);
    this.yieldedList = undefined;
    return this.yieldedSet;
  }

  /** The nodes that were moved to a place that the walk had passed, before they had been yielded. */
  private missedNodes(): Links<N>[] {
    if (!this.yieldedSet || !this.hasSeenRemoval) return [];
    const removals = editsFrom(this.unsearched).filter(({ kind, node }) => kind === "remove" && node !== this.top);
    this.unsearched = this.unread;
    return [...new Set(removals.flatMap((removal) => this.missedAfter(removal)))];
  }

  private missedAfter({ node, parent, hasChildren }: Edit<Links<N>>): Links<N>[] {
    const firstPlaces = this.firstPlaces as FirstPlaces<N>;
    // A node that the loop made was not in the walk at first, and so is never missed. Nor is the top, which an outline may hide.
    const isMissed = (links: Links<N>): boolean =>
      links !== this.top &&
      !this.hasYielded(links) &&
      !firstPlaces.wasAdded(links) &&
      this.isInWalk(links) &&
      firstPlaces.wasInWalk(links);
    // A node that was yielded, removed and put back is skipped, together with the children that went with it.
    if (this.hasYielded(node)) return hasChildren ? node.children().filter(isMissed) : [];
    if (!this.canCatchUp()) return isMissed(node) ? [node] : [];
    return this.isInWalk(node) && (firstPlaces.wasInWalk(parent) || this.isInWalk(parent)) ? [node] : [];
  }

  /** A copy that can read edits without changing this walk. It must not take a step. */
  copyForReading(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
  }

  /** A copy that can also take steps. It adds what it yields to this walk's set of yielded nodes, if there is one. */
  copyForWalking(): this {
    return Object.assign(this.copyForReading(), { yieldedList: undefined });
  }

  /** Takes what a copy has yielded out of the set again. */
  forgetYielded(nodes: readonly Links<N>[]): void {
    if (this.yieldedSet) for (const links of nodes) this.yieldedSet.delete(links);
  }
}
