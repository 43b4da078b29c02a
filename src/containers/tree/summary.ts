// What a node stores for the totals of totals.ts. It is the same for every kind of total, and holds none of a measure's
// numbers. So an edit costs the same however many measures there are, and a measure that is dropped leaves nothing behind.
//
// The children of a wide node are divided into small groups, and those into groups of groups, as in a B-tree:
//
//                 [ · · ]               A change to `c` gives a new version to the group that holds `c`, and to
//               /         \             each group above that one. A total then adds up only those groups again,
//        [ a b c ]       [ d e ]        and has the sums of the others already.

import type { EditLog } from "./edit-log.js";

/** The running totals of a group's members, as they were at a version of the group. A node has only its `total`. */
export interface Sums {
  readonly version: number;
  readonly total: number;
  readonly ends: readonly number[];
}

/** Up to this many children, a scan is about as fast as a search, and needs no memory. It is also the size of a new group. */
export const MAX_UNGROUPED: number = 16;
const MAX_MEMBERS: number = 2 * MAX_UNGROUPED;

export const HAND_OVER: unique symbol = Symbol("hand over");

/** An unfinished loop over a list of children that has not been edited. See child-iterator.ts. */
export interface ChildLoop {
  /** Makes the loop read the list's log from now on. */
  [HAND_OVER](): void;
}

interface HasSummary<L> {
  summary(): Summary<L>;
}

/** A node or a group, as a member of a group. */
export class Versioned<L> {
  /** It changes whenever anything at or below the member does. A change lower down arrives when the sizes are updated. */
  version: number = 0;
  group: Group<L> | undefined = undefined;

  markChanged(): void {
    for (let changed: Versioned<L> | undefined = this; changed; changed = changed.group) changed.version++;
  }
}

export class Summary<L> extends Versioned<L> {
  /** The top group of the node's children, if the node is wide and has been asked about. */
  children: Group<L> | undefined = undefined;
  /** The highest number of an outline that has toggled this node, or one that is or was below it. See `Rows`. */
  toggledBy: number = 0;
  /** A log of the edits to the node's children, while a loop over them is unfinished. It is here to keep other nodes small. */
  childLog: EditLog<L> | undefined = undefined;
  /** The loop over the children that began last, unless it has ended or reads `childLog`. */
  childLoop: ChildLoop | undefined = undefined;
  /** If this is false, the summary was made only for loops over the children, and is dropped after them. */
  isUsedByTotals: boolean = false;
}

export class Group<L> extends Versioned<L> {
  // The two totals that every tree has keep their sums here. Any other total keeps its own.
  sizes: Sums | undefined = undefined;
  counts: Sums | undefined = undefined;

  /** The members are all nodes or all groups, in order. There is at least one. */
  constructor(readonly members: (L | Group<L>)[]) {
    super();
    for (const member of members) versionedOf(member as Group<L>).group = this;
  }
}

export function versionedOf<L>(member: HasSummary<L> | Group<L>): Versioned<L> {
  return member instanceof Group ? member : member.summary();
}

/** Divides `children` into groups, and returns the top group. */
export function groupsOf<L>(children: readonly L[]): Group<L> {
  let level: readonly (L | Group<L>)[] = children;
  do {
    const groups: Group<L>[] = [];
    for (let start = 0; start < level.length; start += MAX_UNGROUPED) {
      groups.push(new Group(level.slice(start, start + MAX_UNGROUPED)));
    }
    level = groups;
  } while (level.length > 1);
  return level[0] as Group<L>;
}

/** Puts `member` beside `neighbour`, which is in a group. It splits each group that grows too large, and returns the top group. */
export function addToGroups<L extends HasSummary<L>>(
  member: L | Group<L>,
  neighbour: L | Group<L>,
  side: "before" | "after",
): Group<L> {
  const group = versionedOf(neighbour).group ?? new Group([neighbour]);
  const { members } = group;
  members.splice(members.indexOf(neighbour) + (side === "after" ? 1 : 0), 0, member);
  versionedOf(member).group = group;
  group.markChanged();
  if (members.length > MAX_MEMBERS) return addToGroups(new Group(members.splice(MAX_UNGROUPED)), group, "after");
  let top = group;
  while (top.group) top = top.group;
  return top;
}

/** Takes `member` from its group, and removes each group that is then empty. Small groups are not merged. */
export function removeFromGroups<L extends HasSummary<L>>(member: L | Group<L>): void {
  const versioned = versionedOf(member);
  const { group } = versioned;
  if (!group) return;
  versioned.group = undefined;
  group.members.splice(group.members.indexOf(member), 1);
  group.markChanged();
  if (group.members.length === 0) removeFromGroups(group);
}
