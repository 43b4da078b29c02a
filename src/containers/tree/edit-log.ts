// The log through which the walks of one tree learn of its edits. `Links.editLog` explains how a node finds its log. A loop over
// the children of one node needs only the edits to that list, and so reads a log that belongs to that node.
//
// The log is a linked list that ends in an empty entry. The tree keeps only that entry, and a walk keeps an earlier one. So
// an edit stays alive only as long as a walk that may need it, even if that walk is dropped half way.

/** One edit to the children of `parent`. A move is a removal followed by an addition. */
export interface Edit<L> {
  readonly kind: "add" | "remove" | "sort";
  /** The node that was added or removed. For a sort, this is `parent`. */
  readonly node: L;
  readonly parent: L;
  /** The siblings that the node had on each side, before the edit. */
  readonly previous: L | undefined;
  readonly next: L | undefined;
  readonly hasChildren: boolean;
  /** Whether this is an addition that extends the list, and cannot be meant to replace a child. See `ChildWalk`. */
  readonly extendsList: boolean;
}

export interface LogEntry<L> {
  edit: Edit<L> | undefined;
  later: LogEntry<L> | undefined;
}

export interface Reader<L> {
  /** Called once, no later than just before the first edit, with the entry that will hold that edit. */
  prepareForEdits(entry: LogEntry<L>): void;
}

/** The log keeps unprepared readers alive, and some may have been dropped. So above this number, it prepares the oldest. */
const MAX_UNPREPARED_READERS: number = 4;

export class EditLog<L> {
  /** How many walks have begun and not ended. While there are none, no edit is recorded. */
  readerCount: number = 0;
  /** How many trees use this log. A subtree that is removed goes on using it, because a loop may put that subtree back. */
  treeCount: number = 1;
  /** This is false once the log has been joined to another, or given up. A node that remembers it must then look again. */
  isInUse: boolean = true;
  /** How many nodes may still be visited in order to take subtrees off this log. See `Links.leaveSharedLog`. */
  visitBudget: number = 0;
  #joinedTo: EditLog<L> | undefined;
  /** The length of the longest chain of `#joinedTo` links that ends here, or more. This is the "rank" of union-find. */
  #rank: number = 0;
  #end: LogEntry<L> | undefined;
  #unprepared: Reader<L>[] | undefined;

  /** This log or the one that has taken over from it, unless that was given up. This is the "find" of union-find. */
  successor(): EditLog<L> | undefined {
    let log: EditLog<L> = this;
    for (; log.#joinedTo; log = log.#joinedTo) log.#joinedTo = log.#joinedTo.#joinedTo ?? log.#joinedTo;
    return log.isInUse ? log : undefined;
  }

  get end(): LogEntry<L> {
    this.#end ??= { edit: undefined, later: undefined };
    return this.#end;
  }

  addReader(reader: Reader<L>): void {
    this.readerCount++;
    this.#unprepared ??= [];
    if (this.#unprepared.push(reader) > MAX_UNPREPARED_READERS) this.#unprepared.shift()?.prepareForEdits(this.end);
  }

  removeReader(reader: Reader<L>): void {
    this.readerCount--;
    // Loops are nested, so the reader is nearly always the last one.
    if (this.#unprepared?.at(-1) === reader) this.#unprepared.pop();
    else this.#unprepared = this.#unprepared?.filter((other) => other !== reader);
  }

  /** Call this before making the edit. */
  append(edit: Edit<L>): void {
    this.#advance(edit, { edit: undefined, later: undefined });
  }

  /**
   * Called when a tree that uses `other` becomes part of a tree that uses this log. Returns whichever of the two stays in use.
   * That is the one of higher rank, because a node that is never edited keeps alive the whole chain from its own log on.
   */
  join(other: EditLog<L>): EditLog<L> {
    this.treeCount--;
    if (other === this) return this;
    return other.#rank > this.#rank ? other.#absorb(this) : this.#absorb(other);
  }

  #absorb(other: EditLog<L>): EditLog<L> {
    if (other.readerCount > 0) other.#advance(undefined, this.end);
    this.treeCount += other.treeCount;
    this.readerCount += other.readerCount;
    this.visitBudget += other.visitBudget;
    this.#rank = Math.max(this.#rank, other.#rank + 1);
    other.isInUse = false;
    other.#joinedTo = this;
    other.#end = undefined;
    return this;
  }

  #advance(edit: Edit<L> | undefined, later: LogEntry<L>): void {
    const { end } = this;
    while (this.#unprepared?.length) this.#unprepared.pop()?.prepareForEdits(end);
    end.edit = edit;
    this.#end = end.later = later;
  }
}

export function editsFrom<L>(start: LogEntry<L> | undefined): Edit<L>[] {
  const edits: Edit<L>[] = [];
  for (let entry = start; entry; entry = entry.later) if (entry.edit) edits.push(entry.edit);
  return edits;
}
