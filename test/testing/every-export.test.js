// The law checker, run on everything that the package hands out.
import { readFileSync } from "node:fs";
import * as kit from "lenkit";
import { csvRows, csvRowsAsync, fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { progress } from "lenkit/progress";
import { checkLengthLaws, checkLengthLawsAsync } from "lenkit/testing";
import { expect, test } from "vitest";
import { scratch } from "../helpers/process.js";
import { generate, generateAsync, upTo } from "../helpers/sources.js";
import { STEPS } from "../iter/model.js";

const { save } = scratch();
const file = save("1\n\n2\r\n3");
const table = save('id,note\n1,"a\nb"\n\n2,c');
const quiet = { reporter() {} };
const cart = () => new kit.ShoppingCart().addItem("a", 2).addItem(undefined);
const queue = () => kit.FixedQueue.fromJSON({ type: "FixedQueue", version: 1, capacity: 4, count: 2, items: [1, 2] });
const tree = () => kit.TreeNode.from(1, (n) => (n < 6 ? [2 * n, 2 * n + 1] : []));
const ring = () => kit.RingBuffer.from(upTo(7), 5);
const mask = () => kit.Bitmask.from([0, 31, 32, 95]);
const fullQueue = () => kit.FixedQueue.fromJSON({ ...queue().toJSON(), capacity: 2 });
const collapsedOutline = (root = tree()) => Object.assign(root.outline({ collapsed: true }), { root });

/** A row for each method, which checks the object after the call, and the result too if that is iterable. */
function afterCalls(owner, make, calls) {
  const rows = Object.entries(calls).flatMap(([method, argumentsFor]) => {
    function call(object = make()) {
      return { object, result: object[method](...argumentsFor(object)) };
    }
    const { result } = call();
    const ofResult = [`${owner}.${method}, its result`, () => call().result];
    return [[`${owner}.${method}`, () => call().object], ...(Object(result)[Symbol.iterator] ? [ofResult] : [])];
  });
  return Object.fromEntries(rows);
}
const none = () => [];
const anotherMask = () => [kit.Bitmask.from([1, 31, 64])];

const SYNC = {
  ...afterCalls("ShoppingCart", cart, {
    addItem: () => ["b", 3],
    removeItem: () => ["a"],
    replaceItem: () => ["a"],
    setQuantity: () => ["a", 5],
    merge: () => [cart()],
    replaceLines: () => [cart().addItem("z")],
    clear: none,
    clone: none,
    toArray: none,
  }),
  ...afterCalls("RingBuffer", ring, {
    push: () => [9],
    unshift: () => [9],
    pop: none,
    shift: none,
    clear: none,
    clone: none,
    toArray: none,
  }),
  ...afterCalls("FixedQueue", fullQueue, {
    enqueue: () => [9],
    dequeue: none,
    clear: none,
    clone: none,
    toArray: none,
  }),
  ...afterCalls("Bitmask", mask, {
    setBit: () => [5],
    clearBit: () => [31],
    toggleBit: () => [32],
    setRange: () => [20, 40],
    clearRange: () => [20, 40],
    union: anotherMask,
    intersection: anotherMask,
    difference: anotherMask,
    symmetricDifference: anotherMask,
    unionWith: anotherMask,
    intersectWith: anotherMask,
    subtract: anotherMask,
    complement: none,
    keys: none,
    clear: none,
    clone: none,
    toArray: none,
  }),
  ...afterCalls("TreeNode", () => tree().firstChild, {
    addChild: () => [tree()],
    insertBefore: (node) => [tree(), node.lastChild],
    removeChild: (node) => [node.firstChild],
    sortChildren: () => [(a, b) => b.value - a.value],
    walk: () => [(node) => node.value !== 4],
    detach: none,
    markChanged: none,
    outline: none,
    clone: none,
    toArray: none,
  }),
  ...afterCalls("TreeOutline", collapsedOutline, {
    expand: ({ root }) => [root],
    toggle: ({ root }) => [root],
    reveal: ({ root }) => [root.at(-1)],
    toArray: none,
  }),
  "TreeOutline.collapse"() {
    const root = tree();
    const rows = root.outline();
    rows.collapse(root.firstChild);
    return rows;
  },
  "TreeNode.outline, filtered": () => tree().outline({ filter: (node) => node.value % 5 === 0 }),
  "TreeNode.outline, with no match": () => tree().outline({ filter: () => false }),
  "TreeNode.outline, without its root": () => tree().outline({ showRoot: false, collapsed: true }),
  "TreeChildren.toArray": () => tree().children.toArray(),
  "IndexedView.toArray": () => queue().items().toArray(),
  "TreeNode.ancestors": () => tree().at(3).ancestors(),
  "TreeNode.from": tree,
  "TreeNode.fromRows": () => kit.TreeNode.fromRows([3, 1, 2], Number, (id) => id >> 1 || null)[0],
  "TreeNode.fromJSON": () => kit.TreeNode.fromJSON(tree().toJSON()),
  "ShoppingCart.fromJSON": () => kit.ShoppingCart.fromJSON(cart().toJSON()),
  "FixedQueue.fromJSON": queue,
  "RingBuffer.from": ring,
  "RingBuffer.fromJSON": () => kit.RingBuffer.fromJSON(ring().toJSON()),
  "Bitmask.from": mask,
  "Bitmask.fromJSON": () => kit.Bitmask.fromJSON(mask().toJSON()),
  "Bitmask.fromBytes": () => kit.Bitmask.fromBytes(mask().toBytes()),
  "Bitmask.fromBigInt": () => kit.Bitmask.fromBigInt(mask().toBigInt()),
  "Chain.from": () => kit.Chain.from(["ab", [1]]),
  ...afterCalls("LargeDataset", () => new kit.LargeDataset(() => generate(upTo(4))), { invalidate: none }),
  ...afterCalls("GeneratorLen", () => new kit.GeneratorLen(generate(upTo(4)), 4), {
    next: none,
    return: none,
    setTotal: () => [4],
  }),
  csvRows: () => csvRows(table),
  ShoppingCart: cart,
  "ShoppingCart.lines": () => cart().lines(),
  FixedQueue: queue,
  "FixedQueue.items": () => queue().items(),
  RingBuffer: ring,
  "RingBuffer.drain": () => ring().drain(),
  Bitmask: mask,
  TreeNode: tree,
  "TreeNode.children": () => tree().children,
  "TreeNode.preOrder": () => tree().firstChild.preOrder(),
  "TreeNode.postOrder": () => tree().firstChild.postOrder(),
  "TreeNode.breadthFirst": () => tree().breadthFirst(),
  LargeDataset: () => new kit.LargeDataset(() => generate(upTo(4))),
  "LargeDataset, one-shot": () => new kit.LargeDataset(generate(upTo(4))),
  "LargeDataset, one-shot with count": () => new kit.LargeDataset(generate(upTo(4)), { count: () => 4 }),
  GeneratorLen: () => new kit.GeneratorLen(generate(upTo(4)), 4),
  Chain: () => new kit.Chain([1], "ab", kit.range(2)),
  chain: () => kit.chain([1], generate([2])),
  count: () => kit.count(),
  sharedCount: () => kit.sharedCount(),
  range: () => kit.range(1, 1.3, 0.1),
  repeat: () => kit.repeat(0, 3),
  "repeat, endless": () => kit.repeat(0),
  seq: () => kit.seq(new Set("abc")),
  zip: () => kit.zip(kit.count(), "abc"),
  zipLongest: () => kit.zipLongest([1], "abc"),
  zipStrict: () => kit.zipStrict([1, 2], "ab"),
  product: () => kit.product("ab", generate([1, 2, 3])),
  combinations: () => kit.combinations("abcde", 3),
  permutations: () => kit.permutations("abcd", 2),
  fileLines: () => fileLines(file),
  jsonLines: () => jsonLines(file),
  progress: () => progress([1, 2, 3], quiet),
  "progress, over a string": () => progress("a😀", quiet),
  "progress, over a pipeline": () =>
    progress(
      kit.range(9).filter((n) => n % 2),
      quiet,
    ),
  "progress, over a one-shot": () => progress(new kit.GeneratorLen(generate([1, 2]), 2), quiet),
};

const ASYNC = {
  asyncSeq: () => kit.asyncSeq(generateAsync(upTo(4))).withLength(4),
  AsyncLargeDataset: () => new kit.AsyncLargeDataset(() => generateAsync(upTo(4))),
  "AsyncLargeDataset, one-shot": () => new kit.AsyncLargeDataset(generateAsync(upTo(4))),
  "AsyncLargeDataset.paged": () =>
    kit.AsyncLargeDataset.paged({ count: () => 7, page: (at, limit) => upTo(7).slice(at, at + limit), pageSize: 3 }),
  "AsyncLargeDataset.invalidate"() {
    const dataset = new kit.AsyncLargeDataset(() => generateAsync(upTo(4)));
    dataset.invalidate();
    return dataset;
  },
  paginate: () =>
    kit.paginate({ start: 0, count: () => 4, page: (at) => ({ items: [at, at + 1], next: at === 0 ? 2 : null }) }),
  csvRowsAsync: () => csvRowsAsync(table),
  fileLinesAsync: () => fileLinesAsync(file),
  jsonLinesAsync: () => jsonLinesAsync(file),
  progress: () => progress(fileLinesAsync(file), quiet),
  "progress.stream": () => progress.stream([1, 2, 3], async (n) => n, { ...quiet, concurrency: 2 }),
  "progress.stream, draining a file": () => progress.stream(fileLinesAsync(file), String, { ...quiet, drain: true }),
  "progress, over an async hook": () =>
    progress({ [kit.ASYNC_LEN]: async () => 2, [Symbol.asyncIterator]: () => generateAsync([1, 2]) }, quiet),
};

test.each(Object.entries(SYNC))("%s obeys the laws", async (_, make) => {
  expect(() => checkLengthLaws(make, { maxItems: 100 })).not.toThrow();
  await checkLengthLawsAsync(make, { maxItems: 100 });
});

test.each(Object.entries(ASYNC))("async %s obeys the laws", async (_, make) => {
  await expect(checkLengthLawsAsync(make)).resolves.toBeUndefined();
});

/** What neither hands out nor changes anything with a length. The laws have nothing to check in these. */
const WITHOUT_A_LENGTH = {
  "": `LEN LENGTH_HINT ASYNC_LEN LengthMismatchError len tryLen lenAsync lenByCounting lengthBounds lengthHint isEmpty
    isIndexable isSized checkLengthLaws checkLengthLawsAsync progressBar clackReporter cliProgressReporter
    elementReporter nodeProgressReporter PageCache`,
  progress: "all allSettled forEach map mapSettled response",
  LengthMismatchError: "actual expected name",
  ShoppingCart: "has lineFor quantityOf revision size subscribe toJSON totalPrice",
  RingBuffer: "at capacity isFull size toJSON",
  FixedQueue: "at capacity filled peek size toJSON",
  Bitmask: `at capacity equals has indexOf intersectionSize isDisjointFrom isSubsetOf isSupersetOf nextClearBit nextSetBit
    previousClearBit previousSetBit rank select size toBigInt toBytes toJSON`,
  TreeNode: `at contains depth firstChild fold indexOf lastChild measure nextSibling parent previousSibling root size toJSON value`,
  TreeOutline: "at indexOf isCollapsed measure size",
  PageCache: "invalidate load peek revision subscribe",
  TreeChildren: "at indexOf size",
  IndexedView: "at size",
  GeneratorLen: "consumed total",
  LargeDataset: "isCounted",
  AsyncLargeDataset: "isCounted",
  Seq: "at every find forEach includes join reduce some toArray",
};

/** A queue has a length but cannot be iterated, so the laws do not apply. Its own property test checks that length. */
const NOT_ITERABLE = ["progressQueue"];

/** Every exported value with its members, and the members of the views. A test of the types keeps that file true. */
function publicNames() {
  const text = readFileSync(new URL("../types/public-api.txt", import.meta.url), "utf8");
  const entries = text.matchAll(/^(?:type (?=TreeOutline$|TreeChildren$|IndexedView$))?(\w+)\n((?: {2}.*\n)*)/gm);
  const names = [...entries].flatMap(([heading, owner, lines]) => {
    const members = Array.from(lines.matchAll(/^ {2}(static )?(\w+)$/gm), ([, isStatic, member]) => {
      const isOfEverySequence = !isStatic && lines.includes("~lengthKind") && member in kit.Seq.prototype;
      return `${isOfEverySequence ? "Seq" : owner}.${member}`;
    });
    return heading.startsWith("type ") ? members : [owner, ...members];
  });
  return new Set([...names, ...Object.keys(progress).map((form) => `progress.${form}`)]);
}

test("every export and method is checked here, or by the model of steps, or has no length", () => {
  const checked = Object.keys({ ...SYNC, ...ASYNC }).map((name) => name.split(",")[0]);
  const modelled = ["Seq", "AsyncSeq", ...Object.keys(STEPS).map((step) => `Seq.${step.match(/^\w+/)}`)];
  const exempt = Object.entries(WITHOUT_A_LENGTH).flatMap(([owner, members]) =>
    members.split(/\s+/).map((member) => (owner ? `${owner}.${member}` : member)),
  );
  const covered = new Set([...checked, ...modelled, ...exempt, ...NOT_ITERABLE]);
  const names = publicNames();
  expect([...names].filter((name) => !covered.has(name))).toEqual([]);
  expect(exempt.filter((name) => !names.has(name))).toEqual([]);
});
