import fc from "fast-check";
import { FixedQueue, isEmpty, len, RingBuffer } from "lenkit";
import { describe, expect, test } from "vitest";
import { isCollected, upTo } from "../../helpers/sources.js";

const items = fc.oneof(fc.nat(99), fc.constantFrom(undefined, null, ""));
const operations = (...names) => fc.array(fc.tuple(fc.constantFrom(...names), items), { maxLength: 60, size: "max" });
const capacities = fc.integer({ min: 1, max: 9 });
const reopened = (container) => container.constructor.fromJSON(JSON.parse(JSON.stringify(container)));

describe("RingBuffer", () => {
  test("matches an array under random operations", () => {
    const names = ["push", "push", "push", "unshift", "unshift", "pop", "shift", "reopen", "clear"];
    const property = fc.property(
      capacities,
      fc.constantFrom("overwrite", "throw"),
      operations(...names),
      (capacity, overflow, list) => {
        let ring = new RingBuffer(capacity, { overflow });
        const model = [];
        for (const [name, item] of list) {
          if (name === "reopen") ring = reopened(ring);
          else if (name === "clear") [, model.length] = [ring.clear(), 0];
          else if (name === "pop" || name === "shift") expect(ring[name]()).toBe(model[name]());
          else if (model.length === capacity && overflow === "throw")
            expect(() => ring[name](item)).toThrow(RangeError);
          else
            expect(ring[name](item)).toBe(
              model[name](item) > capacity ? model[name === "push" ? "shift" : "pop"]() : undefined,
            );
          const probes = [0, 2, -1, -3, capacity];
          expect([
            len(ring),
            ring.size,
            ring.isFull,
            [...ring],
            ring.toArray(),
            probes.map((at) => ring.at(at)),
          ]).toEqual([
            model.length,
            model.length,
            model.length === capacity,
            model,
            model,
            probes.map((at) => model.at(at)),
          ]);
        }
      },
    );
    fc.assert(property);
  });

  test("drains falsy items, in order", () => {
    const ring = RingBuffer.from([undefined, 0, null, ""], 9);
    const drain = ring.drain();
    expect([len(drain), [...drain], len(ring)]).toEqual([4, [undefined, 0, null, ""], 0]);
  });

  test("a drain that is left early keeps the rest", () => {
    const ring = RingBuffer.from(upTo(3), 3);
    for (const _ of ring.drain()) break;
    expect([...ring]).toEqual([1, 2]);
  });

  test("from keeps the last items", () => {
    expect([...RingBuffer.from([1, 2, 3, 4, 5], 3)]).toEqual([3, 4, 5]);
  });
});

describe("FixedQueue", () => {
  test("matches a padded array under random operations", () => {
    const names = ["enqueue", "enqueue", "enqueue", "enqueue", "dequeue", "dequeue", "reopen", "clear"];
    const property = fc.property(capacities, items, operations(...names), (capacity, fill, list) => {
      let queue = new FixedQueue(capacity, { fill });
      const model = [];
      for (const [name, item] of list) {
        if (name === "reopen") queue = reopened(queue);
        else if (name === "clear") [, model.length] = [queue.clear(), 0];
        else if (name === "dequeue") expect(queue.dequeue()).toBe(model.shift());
        else expect(queue.enqueue(item)).toBe(model.push(item) > capacity ? model.shift() : undefined);
        const slots = upTo(capacity).map((at) => (at < model.length ? model[at] : fill));
        expect([
          len(queue),
          queue.filled,
          len(queue.items()),
          [...queue.items()],
          queue.peek(),
          [...queue],
          slots.map((_, at) => queue.at(at)),
        ]).toEqual([capacity, model.length, model.length, model, model[0], slots, slots]);
      }
    });
    fc.assert(property);
  });

  test("is never empty", () => {
    expect(isEmpty(new FixedQueue(1))).toBe(false);
  });
});

test.each([
  [RingBuffer, "push"],
  [FixedQueue, "enqueue"],
])("at(-1) of a %o is always the newest", (Queue, add) => {
  const queue = new Queue(3);
  for (const item of [1, 2, 3, 4, 5, 6, 7]) {
    queue[add](item);
    expect(queue.at(-1)).toBe(item);
  }
});

test.each([
  [RingBuffer, "push", "shift"],
  [RingBuffer, "push", "pop"],
  [RingBuffer, "push", "clear"],
  [RingBuffer, "push", "push"],
  [FixedQueue, "enqueue", "dequeue"],
  [FixedQueue, "enqueue", "clear"],
])("a %o lets go of an item after %s and %s", async (Queue, add, remove) => {
  const queue = new Queue(1);
  const reference = new WeakRef({});
  queue[add](reference.deref());
  expect(await isCollected(reference)).toBe(false);
  queue[remove]();
  expect(await isCollected(reference)).toBe(true);
  expect(queue.capacity).toBe(1);
});
