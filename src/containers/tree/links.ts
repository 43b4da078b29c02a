import { addChannel, type Channel } from "../common/reactivity.js";
import { type Edit, EditLog } from "./edit-log.js";
import {
  addToGroups,
  type ChildLoop,
  type Group,
  groupsOf,
  HAND_OVER,
  MAX_UNGROUPED,
  removeFromGroups,
  Summary,
} from "./summary.js";

/** A climb of up to this many steps is too cheap to be worth avoiding. */
const SHORT_CLIMB: number = 32;

/**
 * The hidden state of one node: its place in the tree, and the size of its subtree. `N` is the type of the public node.
 *
 * The children of a node form a doubly linked list. The first child's `previous` link points to the last child, so
 * appending is O(1).
 *
 * Sizes are updated lazily, because updating every ancestor would make each change cost the depth of the tree:
 *
 * - A node's `#size` is 1 plus the `#reportedSize` of each of its children.
 * - A node is *stale* if its true size may differ from the size that it reported to its parent. Each node keeps a
 *   second linked list, of its stale children. If a node is stale, so is every ancestor below the root.
 * - A change marks nodes as stale from the bottom up, and stops at the first one that is stale already.
 * - `updatedSize` descends only into stale children, and has each one report its size on the way back up.
 *
 *     root          after `b.addChild(c)`, the stale lists are: root [a], a [b]
 *     ├─ a *        `#size` is right for b, and one too small for a and root
 *     │  └─ b *     asking for the size of root visits b, then a, and never d
 *     │     └─ c
 *     └─ d
 *
 * Each step that `updatedSize` takes was paid for by the change that marked the node, so both are O(1) amortised.
 *
 * Every field is private, so that test runners see nothing here to compare, and a deep freeze changes nothing.
 */
export class Links<N> implements Channel {
  declare revision: unknown;
  declare readonly carried: readonly unknown[];

  readonly #node: N;
  #parent: Links<N> | undefined;
  #firstChild: Links<N> | undefined;
  #next: Links<N> | undefined;
  #previous: Links<N> | undefined;
  #childCount: number = 0;
  #size: number = 1;
  #reportedSize: number = 0;
  #firstStale: Links<N> | undefined;
  #nextStale: Links<N> | undefined;
  /** The parent, for the first node on a stale list. It is `undefined` if the node is not stale. */
  #previousStale: Links<N> | undefined;
  /** The log of the node's tree, once `editLog` has climbed through this node. */
  #log: EditLog<Links<N>> | undefined;
  /** This is created when a total, or a loop over the children, first needs it. */
  #summary: Summary<Links<N>> | undefined;

  constructor(node: N) {
    this.#node = node;
  }

  /** Whether `links` is the object itself, and not a Proxy or a copy of it. */
  static isRaw(links: object): boolean {
    return #size in links;
  }

  get node(): N {
    return this.#node;
  }

  get parent(): Links<N> | undefined {
    return this.#parent;
  }

  get firstChild(): Links<N> | undefined {
    return this.#firstChild;
  }

  get lastChild(): Links<N> | undefined {
    const first = this.#firstChild;
    return first ? first.#previous : undefined;
  }

  get next(): Links<N> | undefined {
    return this.#next;
  }

  get previousSibling(): Links<N> | undefined {
    return this.#parent?.firstChild === this ? undefined : this.#previous;
  }

  get childCount(): number {
    return this.#childCount;
  }

  children(): Links<N>[] {
    const children: Links<N>[] = [];
    for (let child = this.#firstChild; child; child = child.#next) children.push(child);
    return children;
  }

  updatedSize(): number {
    let links: Links<N> = this;
    while (this.#firstStale) {
      while (links.#firstStale) links = links.#firstStale;
      const parent = links.#parent as Links<N>;
      parent.#size += links.#size - links.#reportedSize;
      links.#reportedSize = links.#size;
      links.#summary?.markChanged();
      parent.#summary?.markChanged();
      Links.#unmarkStale(links, parent);
      links = parent;
    }
    return this.#size;
  }

  summary(): Summary<Links<N>> {
    this.#summary ??= new Summary();
    this.#summary.isUsedByTotals = true;
    return this.#summary;
  }

  /** The top group of the children, or `undefined` if they are few enough to scan. Once built, the groups follow each edit. */
  childGroups(): Group<Links<N>> | undefined {
    if (this.#childCount <= MAX_UNGROUPED) return undefined;
    const summary = this.summary();
    summary.children ??= groupsOf(this.children());
    return summary.children;
  }

  /** See `Summary.toggledBy`. It is 0 if no outline has toggled anything here. */
  get toggledBy(): number {
    return this.#summary?.toggledBy ?? 0;
  }

  /** Makes every total ask about this node again. The ancestors get their new versions when the sizes are next updated. */
  markChanged(): void {
    this.#summary?.markChanged();
    Links.#markStale(this);
  }

  markToggled(outlineNumber: number): void {
    for (let links: Links<N> | undefined = this; links && links.toggledBy < outlineNumber; links = links.#parent) {
      links.summary().toggledBy = outlineNumber;
    }
    this.markChanged();
  }

  /**
   * The log of this node's tree. It climbs to the nearest node that remembers the log, and each node on the way then
   * remembers it too, so the cost is O(1) amortised. If a node remembers a log, so do all its ancestors.
   */
  editLog(): EditLog<Links<N>> {
    if (this.#log?.isInUse) return this.#log;
    let known: Links<N> = this;
    while (!Links.#rememberedLog(known) && known.#parent) known = known.#parent;
    known.#log ??= new EditLog();
    let steps = 0;
    for (let links: Links<N> = this; links !== known; links = links.#parent as Links<N>) {
      links.#log = known.#log;
      steps++;
    }
    if (steps > SHORT_CLIMB) known.#log.visitBudget += steps;
    return known.#log;
  }

  /**
   * Works like `editLog`. But if trees that have since been split apart share the log, and no walk is reading it, the log
   * is given up, so that each tree gets one of its own. That takes a climb to the root.
   */
  editLogForWalk(): EditLog<Links<N>> {
    const log = this.editLog();
    if (log.treeCount === 1 || log.readerCount > 0) return log;
    log.isInUse = false;
    return this.editLog();
  }

  /**
   * If this is the root of a tree that shares a log which no walk is reading, makes all its nodes forget that log. The other
   * trees then need not give the log up. Otherwise a loop that splits and walks a deep tree by turns would take quadratic time.
   *
   * A large tree is cheaper to leave alone, so these visits may take only as many steps as long climbs to the log have taken.
   */
  leaveSharedLog(): void {
    const log = this.#parent ? undefined : Links.#rememberedLog(this);
    if (!log || log.treeCount === 1 || log.readerCount > 0) return;
    for (let links: Links<N> | undefined = this; links; links = links.nextWithin(this)) {
      if (log.visitBudget === 0) return;
      log.visitBudget--;
    }
    for (let links: Links<N> | undefined = this; links; links = links.nextWithin(this)) links.#log = undefined;
    log.treeCount--;
  }

  openChildLog(): EditLog<Links<N>> {
    this.#summary ??= new Summary();
    this.#summary.childLog ??= new EditLog();
    return this.#summary.childLog;
  }

  dropUnreadChildLog(): void {
    if (this.#summary?.childLog?.readerCount !== 0) return;
    this.#summary.childLog = undefined;
    Links.#dropUnusedSummary(this);
  }

  /** A summary stores only one loop. If an earlier loop is unfinished, that loop switches to reading the log. */
  beginChildLoop(loop: ChildLoop): void {
    this.#summary?.childLoop?.[HAND_OVER]();
    this.#summary ??= new Summary();
    this.#summary.childLoop = loop;
  }

  endChildLoop(): void {
    (this.#summary as Summary<Links<N>>).childLoop = undefined;
    Links.#dropUnusedSummary(this);
  }

  /** Puts a node that has no parent before the child `next` of `parent`, or at the end if `next` is `undefined`. */
  link(parent: Links<N>, next: Links<N> | undefined, extendsList: boolean): void {
    const ownLog = Links.#rememberedLog(this);
    const log = ownLog ? parent.editLog().join(ownLog) : parent.editLog();
    Links.#record(log, "add", this, parent, extendsList);
    const first = parent.#firstChild;
    // The first child's `previous` is the last child, so that is where an appended node finds its previous sibling. An
    // only child is both the first and the last, so its `previous` is itself.
    const previous = first && (next ?? first).#previous;
    this.#previous = previous;
    this.#next = next;
    (next ?? first ?? this).#previous = this;
    if (next === first) parent.#firstChild = this;
    else (previous as Links<N>).#next = this;
    this.#parent = parent;
    this.#reportedSize = this.#size;
    parent.#size += this.#size;
    parent.#childCount++;
    if (this.#summary || parent.#summary) Links.#summarizeAddition(this, parent);
    Links.#markStale(this.#firstStale ? this : parent);
  }

  /** Takes the node from its parent, if it has one. */
  unlink(): void {
    const parent = this.#parent;
    const next = this.#next;
    if (!parent) return;
    const log = parent.editLog();
    Links.#record(log, "remove", this, parent);
    // A running walk must go on hearing of edits below this node, because its loop may put those nodes back.
    if (this.#firstChild && log.readerCount > 0) this.#log = log;
    if (Links.#rememberedLog(this)) log.treeCount++;
    if (parent.#summary?.children) {
      if (parent.#childCount > MAX_UNGROUPED + 1) removeFromGroups<Links<N>>(this);
      else Links.#dropGroups(parent);
    }
    const first = parent.#firstChild as Links<N>;
    const previous = this.#previous as Links<N>;
    (next ?? first).#previous = previous;
    if (first === this) parent.#firstChild = next;
    else previous.#next = next;
    Links.#unmarkStale(this, parent);
    this.#parent = this.#next = this.#previous = undefined;
    parent.#size -= this.#reportedSize;
    parent.#childCount--;
    parent.markChanged();
    if (log.visitBudget > 0) this.leaveSharedLog();
  }

  /** Links the present children in the order of `children`, and returns whether that order is a new one. */
  reorderChildren(children: readonly Links<N>[]): boolean {
    if (children.every((child, index) => child.#next === children[index + 1])) return false;
    Links.#record(this.editLog(), "sort", this, this);
    Links.#dropGroups(this);
    this.markChanged();
    this.#firstChild = children[0];
    for (const [index, child] of children.entries()) {
      child.#previous = children.at(index - 1);
      child.#next = children[index + 1];
    }
    return true;
  }

  /**
   * Whether `other` is this node or one of its descendants. It climbs from `other`, and takes one step through this
   * subtree for each step up. No descendant is deeper than the subtree is large, so it stops when either runs out.
   * It also stops at this node's parent, since the climb has then passed this node by.
   */
  contains(other: Links<N>): boolean {
    let above: Links<N> | undefined = other;
    let below: Links<N> | undefined = this;
    while (above && below && above !== this.#parent) {
      if (above === this) return true;
      above = above.#parent;
      below = below.nextWithin(this);
    }
    return false;
  }

  /** The node that follows this one in the pre-order of the subtree of `top`. */
  nextWithin(top: Links<N>): Links<N> | undefined {
    if (this.#firstChild !== undefined) return this.#firstChild;
    for (let links: Links<N> | undefined = this; links !== undefined && links !== top; links = links.#parent) {
      if (links.#next !== undefined) return links.#next;
    }
    return undefined;
  }

  // These are static because a private instance method would add a field to every node.

  static #summarizeAddition<N>(child: Links<N>, parent: Links<N>): void {
    if (child.toggledBy > 0) parent.markToggled(child.toggledBy);
    const summary = parent.#summary;
    summary?.markChanged();
    if (!summary?.children) return;
    const next = child.#next;
    summary.children = addToGroups(child, next ?? (child.#previous as Links<N>), next ? "before" : "after");
  }

  static #dropUnusedSummary<N>(links: Links<N>): void {
    const { isUsedByTotals, childLog, childLoop } = links.#summary as Summary<Links<N>>;
    if (!isUsedByTotals && childLog === undefined && childLoop === undefined) links.#summary = undefined;
  }

  static #dropGroups<N>(parent: Links<N>): void {
    if (!parent.#summary?.children) return;
    parent.#summary.children = undefined;
    for (const child of parent.children()) child.summary().group = undefined;
  }

  static #record<N>(
    log: EditLog<Links<N>>,
    kind: Edit<unknown>["kind"],
    node: Links<N>,
    parent: Links<N>,
    extendsList: boolean = false,
  ): void {
    parent.#summary?.childLoop?.[HAND_OVER]();
    const childLog = parent.#summary?.childLog;
    if (log.readerCount === 0 && !childLog) return;
    const edit = {
      kind,
      node,
      parent,
      previous: node.previousSibling,
      next: node.#next,
      hasChildren: node.#childCount > 0,
      extendsList,
    };
    if (log.readerCount > 0) log.append(edit);
    childLog?.append(edit);
  }

  /** Returns the log that the node remembers. It first follows a log that was joined to another, and forgets one that was given up. */
  static #rememberedLog<N>(links: Links<N>): EditLog<Links<N>> | undefined {
    if (links.#log && !links.#log.isInUse) links.#log = links.#log.successor();
    return links.#log;
  }

  static #markStale<N>(changed: Links<N>): void {
    for (let links = changed; links.#parent && !links.#previousStale; links = links.#parent) {
      const next = links.#parent.#firstStale;
      if (next) next.#previousStale = links;
      links.#nextStale = next;
      links.#previousStale = links.#parent;
      links.#parent.#firstStale = links;
    }
  }

  static #unmarkStale<N>(links: Links<N>, parent: Links<N>): void {
    const previous = links.#previousStale;
    if (!previous) return;
    if (previous === parent) parent.#firstStale = links.#nextStale;
    else previous.#nextStale = links.#nextStale;
    if (links.#nextStale) links.#nextStale.#previousStale = previous;
    links.#previousStale = links.#nextStale = undefined;
  }
}

addChannel(Links.prototype);
