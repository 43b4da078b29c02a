import type { LogEntry } from "./edit-log.js";
import type { Links } from "./links.js";

/** Answers which nodes were below `top` before the first edit of a log. It reads the log only when it is asked. */
export class FirstPlaces<N> {
  readonly #top: Links<N>;
  #unread: LogEntry<Links<N>>;
  /** For each node that has been edited, the parent that it had at first, or `undefined` if it had none. */
  #firstParents: Map<Links<N>, Links<N> | undefined> | undefined;
  /** The answer for each node that a climb has gone through, so that no climb is repeated in a deep tree. */
  #answers: Map<Links<N>, boolean> | undefined;

  constructor(top: Links<N>, firstEntry: LogEntry<Links<N>>) {
    this.#top = top;
    this.#unread = firstEntry;
  }

  wasAdded(node: Links<N>): boolean {
    const firstParents = this.#readEdits();
    return firstParents.has(node) && firstParents.get(node) === undefined;
  }

  wasInWalk(node: Links<N>): boolean {
    const firstParents = this.#readEdits();
    this.#answers ??= new Map([[this.#top, true]]);
    const path: Links<N>[] = [];
    let links: Links<N> | undefined = node;
    while (links && !this.#answers.has(links)) {
      path.push(links);
      links = firstParents.has(links) ? firstParents.get(links) : links.parent;
    }
    const answer = links !== undefined && this.#answers.get(links) === true;
    for (const climbed of path) this.#answers.set(climbed, answer);
    return answer;
  }

  #readEdits(): Map<Links<N>, Links<N> | undefined> {
    this.#firstParents ??= new Map();
    for (; this.#unread.later; this.#unread = this.#unread.later) {
      const { edit } = this.#unread;
      if (!edit || edit.kind === "sort" || this.#firstParents.has(edit.node)) continue;
      this.#firstParents.set(edit.node, edit.kind === "remove" ? edit.parent : undefined);
    }
    return this.#firstParents;
  }
}
