// One mechanism for every sum over a tree. The size, the rows of an outline and a measure are each a total that a node
// computes from itself and from the sum of its children's totals. The nodes, in pre-order, then each cover a stretch of offsets:
//
//   root   weight 1, total 5     offset 0        To find offset 4, leave out the root's own weight. `a` covers the
//   ├─ a   weight 1, total 3     offset 1        offsets from 1 up to 4, so the search goes on in `b`, which starts
//   │  ├─ x                      offset 2        at 4. That is within the weight of `b` itself, so `b` is the answer.
//   │  └─ y                      offset 3
//   └─ b   weight 1, total 1     offset 4
//
// The total of a large subtree, and the sums of each group of a wide node, are kept with the version that they were
// computed at (see summary.ts). A small subtree is added up afresh, which is faster than storing its total, unless
// an outline has toggled some of it.
//
// An offset is always built by the same additions, from the top down. So rounding cannot make `nodeAt` disagree with `offsetOf`.

import type { Links } from "./links.js";
import { Group, type Sums, type Versioned, versionedOf } from "./summary.js";

const MAX_SMALL_SIZE: number = 32;
const NO_ENDS: readonly number[] = [];

/** What one kind of total adds up. */
export interface Rule<N> {
  /** The weight of a node itself. `below` is the sum of its children's totals. */
  weightOf(links: Links<N>, below: number): number;
  /** Whether the totals of a node's children count towards its own. */
  isOpen(links: Links<N>): boolean;
  /** The total of a subtree, if that is known without adding up its children. */
  knownTotal(links: Links<N>): number | undefined;
  /** If another total adds up the whole subtree of `links`, returns that total. `knownTotal` must agree with it. */
  delegateOf?(links: Links<N>): Totals<N> | undefined;
}

interface SumsStore<N> {
  get(key: Versioned<Links<N>>): Sums | undefined;
  set(key: Versioned<Links<N>>, sums: Sums): unknown;
}

type Member<N> = Links<N> | Group<Links<N>>;

/** A node or a group whose parts are being added up. */
interface PartialSum<N> {
  readonly member: Member<N>;
  readonly version: number;
  readonly parts: readonly Member<N>[];
  readonly ends: number[];
}

function partialSumOf<N>(member: Member<N>): PartialSum<N> {
  const top = member instanceof Group ? undefined : member.childGroups();
  const parts = member instanceof Group ? member.members : top ? [top] : member.children();
  return { member, version: versionedOf(member).version, parts, ends: [] };
}

export class Totals<N> {
  /** The offset of the child that `childAt` found last. Returning a pair would allocate an object for each level of a search. */
  #childStart: number = 0;

  constructor(
    private readonly rule: Rule<N>,
    private readonly store: SumsStore<N> = new WeakMap(),
  ) {}

  /** The total of the subtree of `links`. */
  totalOf(links: Links<N>): number {
    return this.rule.knownTotal(links) ?? this.#readyTotal(links) ?? this.#addUp(links).total;
  }

  /** The node whose weight covers `offset` in the subtree of `top`. The offset must be below the total. */
  nodeAt(top: Links<N>, offset: number): Links<N> {
    top.updatedSize();
    let links = top;
    let totals: Totals<N> = this;
    for (let start = 0; links.firstChild; start = totals.#childStart) {
      totals = totals.rule.delegateOf?.(links) ?? totals;
      const end = start + totals.#weightOfAncestor(links);
      const child = offset >= end && totals.rule.isOpen(links) ? totals.childAt(links, offset, end) : undefined;
      if (!child) break;
      links = child;
    }
    return links;
  }

  /** The sum of the weights before `node` in the subtree of `top`, which must contain it below open nodes only. */
  offsetOf(top: Links<N>, node: Links<N>): number {
    const path: Links<N>[] = [];
    for (let links = node; links !== top; links = links.parent as Links<N>) path.push(links);
    top.updatedSize();
    let offset = 0;
    let totals: Totals<N> = this;
    for (let child = path.pop(); child; child = path.pop()) {
      const parent = child.parent as Links<N>;
      totals = totals.rule.delegateOf?.(parent) ?? totals;
      offset = totals.startOf(child, offset + totals.#weightOfAncestor(parent));
    }
    return offset;
  }

  /**
   * The child whose total covers `offset`, if the first child starts at `start`. If rounding has put the offset beyond them
   * all, this is the last child that has any total. The sizes must be up to date.
   */
  childAt(parent: Links<N>, offset: number, start: number = 0): Links<N> | undefined {
    const top = parent.childGroups();
    if (top) return this.#memberAt(top, offset, start);
    let found: Links<N> | undefined;
    let foundAt = 0;
    for (let child = parent.firstChild, sum = 0; child; child = child.next) {
      const total = this.totalOf(child);
      if (total === 0) continue;
      found = child;
      foundAt = sum;
      sum += total;
      if (start + sum > offset) break;
    }
    this.#childStart = start + foundAt;
    return found;
  }

  /** The offset of `child`, if the first child of its parent starts at `start`. The sizes must be up to date. */
  startOf(child: Links<N>, start: number = 0): number {
    const parent = child.parent as Links<N>;
    if (parent.childGroups()) return this.#startOfMember(child, start);
    let sum = 0;
    for (let links = parent.firstChild as Links<N>; links !== child; links = links.next as Links<N>)
      sum += this.totalOf(links);
    return start + sum;
  }

  /** The own weight of a node on the way down to another. A rule asks only whether anything is below it, so any sum will do. */
  #weightOfAncestor(links: Links<N>): number {
    return this.rule.weightOf(links, 1);
  }

  #memberAt(group: Group<Links<N>>, offset: number, start: number): Links<N> | undefined {
    const { ends, total } = this.#sumsOf(group);
    if (total === 0) return undefined;
    let index = 0;
    while (start + (ends[index] as number) <= offset && (ends[index] as number) < total) index++;
    const member = group.members[index] as Member<N>;
    const memberStart = index === 0 ? start : start + (ends[index - 1] as number);
    if (member instanceof Group) return this.#memberAt(member, offset, memberStart);
    this.#childStart = memberStart;
    return member;
  }

  #startOfMember(member: Member<N>, start: number): number {
    const { group } = versionedOf(member);
    if (!group) return start;
    const index = group.members.indexOf(member);
    return this.#startOfMember(group, start) + (index === 0 ? 0 : (this.#sumsOf(group).ends[index - 1] as number));
  }

  #sumsOf(group: Group<Links<N>>): Sums {
    return this.#storedSums(group) ?? this.#addUp(group);
  }

  #storedSums(versioned: Versioned<Links<N>>): Sums | undefined {
    const sums = this.store.get(versioned);
    return sums?.version === versioned.version ? sums : undefined;
  }

  /** The total of a subtree whose rule does not know it, unless the subtree is large and has to be added up. */
  #readyTotal(links: Links<N>): number | undefined {
    // Updating the size also brings the versions in the subtree up to date.
    const isStored = links.updatedSize() > MAX_SMALL_SIZE || links.toggledBy > 0;
    return isStored ? this.#storedSums(links.summary())?.total : this.#addUpSmall(links);
  }

  #addUpSmall(links: Links<N>): number {
    const { rule } = this;
    let below = 0;
    for (let child = links.firstChild; child; child = child.next) {
      // Most nodes are leaves, and a call for each of them would take most of the time.
      below += rule.knownTotal(child) ?? (child.firstChild ? this.#addUpSmall(child) : rule.weightOf(child, 0));
    }
    return this.#totalFrom(links, below);
  }

  #totalFrom(links: Links<N>, below: number): number {
    return this.rule.weightOf(links, below) + (below > 0 && this.rule.isOpen(links) ? below : 0);
  }

  /** Adds up a large subtree or a group, and whatever is out of date below it. It does not recurse, so any depth is safe. */
  #addUp(top: Member<N>): Sums {
    const path = [partialSumOf(top)];
    for (;;) {
      const { member, version, parts, ends } = path.at(-1) as PartialSum<N>;
      const sum = ends.at(-1) ?? 0;
      const part = parts[ends.length];
      if (part) {
        const total =
          part instanceof Group
            ? this.#storedSums(part)?.total
            : (this.rule.knownTotal(part) ?? this.#readyTotal(part));
        if (total === undefined) path.push(partialSumOf(part));
        else ends.push(sum + total);
        continue;
      }
      const isGroup = member instanceof Group;
      const sums = { version, total: isGroup ? sum : this.#totalFrom(member, sum), ends: isGroup ? ends : NO_ENDS };
      this.store.set(versionedOf(member), sums);
      path.pop();
      const outer = path.at(-1)?.ends;
      if (!outer) return sums;
      outer.push((outer.at(-1) ?? 0) + sums.total);
    }
  }
}

/** A total that every node knows, so that only groups have sums to store. They store them in their own `field`. */
function builtInTotals(field: "sizes" | "counts", knownTotal: (links: Links<unknown>) => number): Totals<unknown> {
  return new Totals(
    { weightOf: () => 1, isOpen: () => true, knownTotal },
    {
      get: (group) => (group as Group<unknown>)[field],
      set: (group, sums) => Reflect.set(group, field, sums),
    },
  );
}

const SIZES: Totals<unknown> = builtInTotals("sizes", (links) => links.updatedSize());
const COUNTS: Totals<unknown> = builtInTotals("counts", () => 1);

/** Numbers every node of a subtree. */
export function sizeTotals<N>(): Totals<N> {
  return SIZES as Totals<N>;
}

/** Numbers the children of a node, through `childAt` and `startOf`. */
export function childTotals<N>(): Totals<N> {
  return COUNTS as Totals<N>;
}
