import fc from "fast-check";
import { FixedQueue, len, RingBuffer, seq } from "lenkit";
import { expect, test } from "vitest";
import { upTo } from "../../helpers/sources.js";

const ring = (capacity) =>
  Object.assign(new RingBuffer(capacity), { add: RingBuffer.prototype.push, take: RingBuffer.prototype.shift });
const window = (capacity) =>
  Object.assign(new FixedQueue(capacity, { fill: "fill" }), {
    add: FixedQueue.prototype.enqueue,
    take: FixedQueue.prototype.dequeue,
  });

test.each([
  ["a ring", ring, (queue) => queue, 0],
  ["a ring, after a seek", ring, (queue) => seq(queue).drop(1), 1],
  ["a fixed queue", window, (queue) => queue, 0],
  ["a fixed queue's items", window, (queue) => queue.items(), 0],
  ["a fixed queue's items, after a seek", window, (queue) => seq(queue.items()).drop(1), 1],
])("a pass over %s continues with the oldest item that it has not yielded", (name, make, itemsOf, skipped) => {
  const edits = fc.array(fc.array(fc.constantFrom("add", "add", "add", "take", "take", "clear"), { maxLength: 3 }));
  const property = fc.property(
    fc.integer({ min: 2, max: 9 }),
    fc.integer({ min: 2, max: 12 }),
    edits,
    (capacity, count, steps) => {
      const queue = make(capacity);
      // The items are 0, 1, 2 and so on, and the model holds those from `first` up to `end`.
      let [first, end] = [Math.max(0, count - capacity), count];
      for (const item of upTo(count)) queue.add(item);
      const iterator = itemsOf(queue)[Symbol.iterator]();
      const leastLength = name === "a fixed queue" ? capacity : 0;
      let next = first + skipped;
      for (let yielded = 0; ; yielded++) {
        next = Math.max(next, first);
        const remaining = Math.max(0, end - next, leastLength - yielded);
        expect(len(iterator)).toBe(remaining);
        const value = next < end ? next++ : "fill";
        expect(iterator.next()).toEqual(remaining > 0 ? { value, done: false } : { value: undefined, done: true });
        if (remaining === 0) break;
        for (const edit of steps[yielded] ?? []) {
          queue[edit](end);
          if (edit === "add") first = Math.max(first, ++end - capacity);
          else first = edit === "take" ? Math.min(first + 1, end) : end;
        }
      }
    },
  );
  fc.assert(property);
});

test("an item that is added at the front is behind the pass", () => {
  const queue = RingBuffer.from([1, 2], 4);
  expect(
    seq(queue)
      .map((item) => queue.unshift(-item) ?? item)
      .toArray(),
  ).toEqual([1, 2]);
});

test("a reversed pass throws for an item that has left, instead of repeating another", () => {
  const queue = RingBuffer.from([1, 2, 3], 3);
  expect(() =>
    seq(queue)
      .reversed()
      .forEach(() => queue.push(0)),
  ).toThrow("it was removed during the pass");
});
