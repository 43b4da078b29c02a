// The law checker, run on everything that the package hands out.
import * as kit from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { progress } from "lenkit/progress";
import { checkLengthLaws, checkLengthLawsAsync } from "lenkit/testing";
import { expect, test } from "vitest";
import { scratch } from "../support/process.js";
import { generate, generateAsync, upTo } from "../support/sources.js";

const { save } = scratch();
const file = save("1\n\n2\r\n3");
const quiet = { reporter() {} };
const cart = () => new kit.ShoppingCart().addItem("a", 2).addItem(undefined);
const queue = () => kit.FixedQueue.fromJSON({ type: "FixedQueue", version: 1, capacity: 4, count: 2, items: [1, 2] });
const tree = () => kit.TreeNode.from(1, (n) => (n < 6 ? [2 * n, 2 * n + 1] : []));

const SYNC = {
  ShoppingCart: cart,
  "ShoppingCart.lines": () => cart().lines(),
  FixedQueue: queue,
  "FixedQueue.items": () => queue().items(),
  RingBuffer: () => kit.RingBuffer.from(upTo(7), 5),
  "RingBuffer.drain": () => kit.RingBuffer.from(upTo(7), 5).drain(),
  Bitmask: () => kit.Bitmask.from([0, 31, 32, 95]),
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
  fileLinesAsync: () => fileLinesAsync(file),
  jsonLinesAsync: () => jsonLinesAsync(file),
  progress: () => progress(fileLinesAsync(file), quiet),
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
