import { type AbortSignalLike, onAbort } from "../../support/abort.js";

interface Group<T> {
  readonly members: Set<T>;
  readonly stopListening: () => void;
}

/**
 * Watches the signals of many items, with one listener for each signal. Thousands of items often share a signal. With a listener
 * for each item, Node would print a warning, and adding the listeners would take quadratic time.
 */
export class AbortGroups<T> {
  readonly #groups: Map<AbortSignalLike, Group<T>> = new Map();

  /** `onAborted` gets all the items of a signal that has aborted. It must `delete` each of them. */
  constructor(private readonly onAborted: (members: readonly T[], reason: unknown) => void) {}

  /** `signal` must not have aborted yet. */
  add(signal: AbortSignalLike, member: T): void {
    let group = this.#groups.get(signal);
    if (!group) {
      const members = new Set<T>();
      group = { members, stopListening: onAbort(signal, (reason) => this.onAborted([...members], reason)) };
      this.#groups.set(signal, group);
    }
    group.members.add(member);
  }

  delete(signal: AbortSignalLike, member: T): void {
    const group = this.#groups.get(signal) as Group<T>;
    group.members.delete(member);
    if (group.members.size > 0) return;
    group.stopListening();
    this.#groups.delete(signal);
  }
}
