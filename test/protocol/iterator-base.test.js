import { transformSync } from "esbuild";
import { asyncSeq, Bitmask, FixedQueue, len, RingBuffer, range, ShoppingCart, seq, TreeNode } from "lenkit";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { spy } from "../helpers/sources.js";

/** A function as a compiler writes it for a runtime that has no `using`. */
function compiled(code) {
  return new Function(`${transformSync(code, { target: "node20" }).code}; return use;`)();
}
const useOnce = compiled("function use(iterator) { using used = iterator; used.next(); }");
const useOnceAsync = compiled("async function use(iterator) { await using used = iterator; await used.next(); }");
const quiet = { reporter() {} };
const tree = () => TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));

test.each(
  Object.entries({
    "a range": range(3),
    "a RingBuffer": RingBuffer.from([1, 2, 3], 3),
    "a drain": RingBuffer.from([1, 2, 3], 3).drain(),
    "a FixedQueue": new FixedQueue(3),
    "a Bitmask": Bitmask.from([1, 2, 3]),
    "a cart": new ShoppingCart().addItem("tea", 3),
    "a tree": tree(),
    children: tree().children,
    "an outline": tree().outline(),
  }),
)("compiled using ends an iterator of %s", (_, source) => {
  const iterator = source[Symbol.iterator]();
  useOnce(iterator);
  expect([len(iterator), iterator.next().done]).toEqual([0, true]);
});

test("compiled using ends a pruned walk", () => {
  const walk = tree().walk(() => true);
  useOnce(walk);
  expect(walk.next().done).toBe(true);
});

test.each([seq, progress])("compiled using closes the source of %o once", (wrap) => {
  const source = spy([1, 2]);
  useOnce(wrap(source, quiet)[Symbol.iterator]());
  expect(source.closes).toBe(1);
});

test.each([asyncSeq, progress])("compiled await using closes the source of %o once", async (wrap) => {
  const source = spy([1, 2], { async: true });
  await useOnceAsync(wrap(source, quiet)[Symbol.asyncIterator]());
  expect(source.closes).toBe(1);
});
