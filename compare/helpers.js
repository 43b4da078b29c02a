// What a generated program may use, besides lenkit's exports.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";

/** A number that stands for an item, which may be a nested array. */
export function digest(item) {
  return Array.isArray(item) ? item.reduce((sum, part) => (sum * 7 + digest(part)) % 997, 1) : (item ?? 0);
}

const ENCODERS = {
  plain: (text) => text,
  gzip: (text) => gzipSync(text),
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

export const FILE_FORMS = Object.keys(ENCODERS);

function sourceHelpers(state) {
  function* generate(items) {
    state.openGenerators++;
    try {
      yield* items;
    } finally {
      state.openGenerators--;
    }
  }
  async function* generateAsync(items) {
    yield* items;
  }
  const unsized = (items) => ({ [Symbol.iterator]: () => generate(items) });
  const sized = (items) => ({ ...unsized(items), [Symbol.len]: () => items.length });
  return {
    Readable,
    generate,
    generateAsync,
    unsized,
    sized,
    indexable: (items) => ({ ...sized(items), at: (index) => items.at(index) }),
    hinted: (items) => ({ ...unsized(items), [Symbol.lengthHint]: () => 3 }),
    /** An iterable whose `size` is too small. */
    missized: (items) => ({ ...unsized(items), size: items.length >> 1 }),
    sizedAsync: (items) => ({ [Symbol.asyncIterator]: () => generateAsync(items), [Symbol.len]: () => items.length }),
  };
}

/** Runs a loop that edits a tree. Its `faults` name each rule of a walk that was broken. */
function editTree(root, walkOf, isInWalk, body) {
  const atStart = [...walkOf(root)];
  const yielded = [];
  const faults = new Set();
  for (const node of walkOf(root)) {
    if (yielded.includes(node)) faults.add("a node came twice");
    if (!isInWalk(node)) faults.add("a node came after it had left the walk");
    if (yielded.push(node) > 20 * atStart.length) throw new Error("The loop never ends");
    body(node);
  }
  if (atStart.some((node) => isInWalk(node) && !yielded.includes(node))) faults.add("a node was missed");
  const { items, parents } = root.toJSON();
  return { yielded: yielded.map((node) => node.value), items, parents, faults: [...faults] };
}

/** Runs a loop that edits a queue of distinct numbers. Its `faults` name each rule of a pass that was broken. */
function editQueue(itemsOf, iterable, body) {
  const atStart = itemsOf();
  const yielded = [];
  for (const item of iterable) {
    if (yielded.push(item) > 200) throw new Error("The loop never ends");
    body(item);
  }
  const left = itemsOf();
  const faults = [];
  if (new Set(yielded).size < yielded.length) faults.push("an item came twice");
  if (yielded.includes(undefined)) faults.push("an item was invented");
  if (atStart.some((item) => left.includes(item) && !yielded.includes(item))) faults.push("an item was missed");
  return { yielded, left, faults };
}

/**
 * The helpers for one program.
 *
 * @param state - Where the helpers count the generators that are open, and the pauses that have begun.
 * @param folder - Where `fileOf` writes.
 */
export function helpersFor({ TreeNode }, state, folder) {
  let fileCount = 0;
  return {
    ...sourceHelpers(state),
    digest,
    editTree,
    editQueue,
    quiet: { reporter() {} },
    openGenerators: () => state.openGenerators,
    /** Resolves to `item` after a wait that depends on the item, so that the calls of a pool end out of order. */
    async pause(item) {
      state.pauses++;
      for (let turn = digest(item) % 4; turn > 0; turn--) await undefined;
      if (digest(item) % 5 === 0) await new Promise(setImmediate);
      return item;
    },
    async collect(source) {
      const items = [];
      for await (const item of source) items.push(item);
      return items;
    },
    fileOf(text, form = "plain") {
      const path = join(folder, `${fileCount++}.txt`);
      writeFileSync(path, ENCODERS[form](text));
      return path;
    },
    /** A tree whose root is 0, and in which node `n + 1` is a child of `parents[n]`. */
    treeOf(parents) {
      const nodes = [new TreeNode(0)];
      for (const parent of parents) nodes.push(nodes[parent].addChild(new TreeNode(nodes.length)));
      return nodes[0];
    },
  };
}
