import fc from "fast-check";
import { Bitmask, FixedQueue, len, ShoppingCart, seq } from "lenkit";
import { expect, test } from "vitest";
import { upTo } from "../../helpers/sources.js";
import { skipUnless } from "../../helpers/systems.js";

const sorted = (set) => [...set].sort((a, b) => a - b);

test("positions and in-place operations match a Set under random edits", () => {
  const place = fc.oneof(fc.nat(1600), fc.constantFrom(0, 31, 32, 511, 512, 1023, 1024));
  const names = [
    "setBit",
    "clearBit",
    "toggleBit",
    "setRange",
    "clearRange",
    "unionWith",
    "intersectWith",
    "subtract",
    "clear",
  ];
  const step = fc.tuple(fc.constantFrom(...names, "setBit", "setRange"), place, place, fc.array(place));
  const property = fc.property(
    fc.constantFrom(1, 32, 512, 513, 1024, 1500),
    fc.array(step, { maxLength: 20 }),
    (capacity, steps) => {
      const mask = new Bitmask(capacity);
      let model = new Set();
      for (const [name, a, b, others] of steps) {
        const [start, end] = sorted([a % capacity, b % capacity]);
        const other = Bitmask.from(others);
        const isSetAfter = {
          setBit: (bit) => bit === start || model.has(bit),
          clearBit: (bit) => bit !== start && model.has(bit),
          toggleBit: (bit) => (bit === start) !== model.has(bit),
          setRange: (bit) => (bit >= start && bit < end) || model.has(bit),
          clearRange: (bit) => !(bit >= start && bit < end) && model.has(bit),
          unionWith: (bit) => others.includes(bit) || model.has(bit),
          intersectWith: (bit) => others.includes(bit) && model.has(bit),
          subtract: (bit) => !others.includes(bit) && model.has(bit),
          clear: () => false,
        }[name];
        const change = () => mask[name](/With|subtract/.test(name) ? other : start, end);
        if (name === "unionWith" && other.capacity > capacity)
          expect(change).toThrow(`bit ${other.capacity - 1} does not fit`);
        else {
          expect(change() ?? mask).toBe(mask);
          model = new Set(upTo(capacity).filter(isSetAfter));
        }
        const bits = sorted(model);
        const index = (b % (2 * bits.length + 3)) - bits.length - 1;
        expect({
          items: [mask.toArray().join(), [...mask.keys()].join(), seq(mask).slice(index).join(), len(mask)],
          at: [mask.at(index), mask.select(Math.abs(index))],
          index: [mask.indexOf(a), mask.rank(a)],
          previous: [
            mask.previousSetBit(a),
            mask.previousClearBit(a),
            mask.previousSetBit(),
            mask.previousClearBit(-1),
          ],
          shared: mask.intersectionSize(other),
        }).toEqual({
          items: [bits.join(), bits.join(), bits.slice(index).join(), bits.length],
          at: [bits.at(index), bits[Math.abs(index)]],
          index: [bits.indexOf(a), bits.filter((bit) => bit < a).length],
          previous: [
            bits.findLast((bit) => bit <= a),
            upTo(capacity).findLast((bit) => bit <= a && !model.has(bit)),
            bits.at(-1),
            undefined,
          ],
          shared: bits.filter((bit) => others.includes(bit)).length,
        });
      }
    },
  );
  fc.assert(property);
});

test("full words are counted without overflow, and a larger mask may be united if its bits fit", () => {
  const full = new Bitmask(4096).complement();
  expect([full.intersectionSize(full), full.at(-1), new Bitmask(4).unionWith(Bitmask.from([3], 99)).toArray()]).toEqual(
    [4096, 4095, [3]],
  );
});

test("a mask is set-like for the standard Set methods", () => {
  skipUnless(Set.prototype.union, "this Node has no Set.prototype.union");
  expect([...new Set([1, 7]).union(Bitmask.from([2, 7]))]).toEqual([1, 7, 2]);
});

test("a cart finds a line by its key, and a queue's items have positions", () => {
  const cart = new ShoppingCart({ key: (item) => item.sku }).addItem({ sku: "tea" }, 2);
  expect([cart.lineFor("tea"), cart.lineFor("jam")]).toEqual([{ item: { sku: "tea" }, quantity: 2 }, undefined]);
  const queue = new FixedQueue(3, { fill: 0 });
  queue.enqueue(7);
  expect([0, 1, -1, -2].map((index) => queue.items().at(index))).toEqual([7, undefined, 7, undefined]);
  for (const each of [cart, cart.lines(), queue, queue.items()]) expect(each.toArray()).toEqual([...each]);
  expect(() => cart.addItem({ sku: "jam" }, 1e9).toArray()).toThrow(RangeError);
});

// Adding up every block for each question would not finish.
test("rank and select are cheap straight after a write to a large mask", () => {
  const mask = new Bitmask(2 ** 28);
  const step = 1021;
  let wrong = 0;
  for (let k = 0; k * step < 2 ** 28; k++) {
    if (mask.setBit(k * step).rank(k * step) !== k || mask.select(k) !== k * step) wrong++;
  }
  expect(wrong).toBe(0);
});
