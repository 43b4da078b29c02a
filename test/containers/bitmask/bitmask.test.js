import fc from "fast-check";
import { Bitmask, len } from "lenkit";
import { expect, test } from "vitest";
import { upTo } from "../../helpers/sources.js";

const span = (start, end) => (1n << BigInt(end)) - (1n << BigInt(start));
const positionsOf = (bits) => upTo(bits.toString(2).length).filter((at) => (bits >> BigInt(at)) & 1n);
const WRITES = {
  setBit: (bits, at) => bits | span(at, at + 1),
  clearBit: (bits, at) => bits & ~span(at, at + 1),
  toggleBit: (bits, at) => bits ^ span(at, at + 1),
  setRange: (bits, start, end) => bits | span(start, end),
  clearRange: (bits, start, end) => bits & ~span(start, end),
};

test("matches a BigInt under random operations", () => {
  const writes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WRITES)), fc.nat(999), fc.nat(999)), {
    maxLength: 20,
  });
  const property = fc.property(fc.integer({ min: 1, max: 130 }), writes, (capacity, list) => {
    const mask = new Bitmask(capacity);
    let bits = 0n;
    for (const [name, a, b] of list) {
      const start = a % capacity;
      const end = start + (b % (capacity - start + 1));
      mask[name](start, end);
      bits = WRITES[name](bits, start, end);
      expect([len(mask), mask.toBigInt()]).toEqual([positionsOf(bits).length, bits]);
    }
    const set = positionsOf(bits);
    const all = upTo(capacity + 2);
    expect([[...mask], all.filter((at) => mask.has(at))]).toEqual([set, set]);
    expect(all.map((at) => mask.rank(at))).toEqual(all.map((at) => set.filter((bit) => bit < at).length));
    expect(all.map((k) => mask.select(k))).toEqual(all.map((k) => set[k]));
    const clear = upTo(capacity).filter((at) => !set.includes(at));
    expect(all.map((at) => mask.nextSetBit(at))).toEqual(all.map((at) => set.find((bit) => bit >= at)));
    expect(all.map((at) => mask.nextClearBit(at))).toEqual(all.map((at) => clear.find((bit) => bit >= at)));
    expect(mask.complement().toBigInt()).toBe(bits ^ span(0, capacity));
    const copies = [
      mask.clone(),
      Bitmask.from(set, capacity),
      Bitmask.fromBigInt(bits, capacity),
      Bitmask.fromBytes(mask.toBytes(), capacity),
      Bitmask.fromJSON(JSON.parse(JSON.stringify(mask))),
    ];
    mask.clear();
    expect([len(mask), [...mask]]).toEqual([0, []]);
    for (const copy of copies) expect([len(copy), copy.capacity, [...copy]]).toEqual([set.length, capacity, set]);
  });
  fc.assert(property);
});

test("set operations match BigInt's, across capacities", () => {
  const masks = fc
    .oneof(fc.nat(3), fc.nat(600))
    .chain((capacity) => fc.tuple(fc.bigInt(0n, span(0, capacity)), fc.constant(capacity)));
  const property = fc.property(masks, masks, ([x, xCapacity], [y, yCapacity]) => {
    const [a, b] = [Bitmask.fromBigInt(x, xCapacity), Bitmask.fromBigInt(y, yCapacity)];
    for (const [name, bits] of Object.entries({
      union: x | y,
      intersection: x & y,
      difference: x & ~y,
      symmetricDifference: x ^ y,
    })) {
      const result = a[name](b);
      expect([result.toBigInt(), len(result), result.capacity]).toEqual([
        bits,
        positionsOf(bits).length,
        Math.max(xCapacity, yCapacity),
      ]);
    }
    expect([a.isSubsetOf(b), a.isSupersetOf(b), a.isDisjointFrom(b), a.equals(b)]).toEqual([
      (x & y) === x,
      (x & y) === y,
      (x & y) === 0n,
      x === y,
    ]);
  });
  fc.assert(property);
});

test("bit 31 is counted like any other", () => {
  const mask = new Bitmask(32);
  expect([len(mask.setBit(31)), len(mask.setBit(31)), len(mask.clearBit(0)), len(mask.toggleBit(31))]).toEqual([
    1, 1, 1, 0,
  ]);
});

test("a complement stays within the capacity", () => {
  expect(len(new Bitmask(35).setBit(3).complement())).toBe(34);
});

test("bytes are little-endian", () => {
  expect([...Bitmask.from([0, 9], 17).toBytes()]).toEqual([1, 2, 0]);
});

test("an iterator sees a bit that is set ahead of it", () => {
  const mask = Bitmask.from([0], 70);
  const seen = [];
  for (const at of mask) if (seen.push(at) < 5) mask.setBit(at + 15);
  expect(seen).toEqual([0, 15, 30, 45, 60]);
});

test.each([8, -1, 1.5, NaN, 2 ** 32, "1", 1n, undefined])(
  "writing bit %o is refused, and changes nothing",
  (position) => {
    const mask = Bitmask.from([0, 1], 8);
    for (const write of ["setBit", "clearBit", "toggleBit"]) {
      expect(() => mask[write](position)).toThrow(typeof position === "number" ? RangeError : TypeError);
    }
    expect([mask.has(position), len(mask), [...mask]]).toEqual([false, 2, [0, 1]]);
  },
);

test("a refusal names the bit and the capacity", () => {
  const mask = new Bitmask(8);
  expect(() => mask.setBit(8)).toThrow("Cannot set bit 8: the Bitmask's capacity is 8");
  expect(() => mask.setRange(2, 9)).toThrow(/setRange.* not 9/);
  expect(() => mask.union(new Set())).toThrow(/union.* not a Set/);
  expect(() => Bitmask.fromBigInt(256n, 8)).toThrow(RangeError);
  expect(len(mask)).toBe(0);
});

test.each(["nextSetBit", "nextClearBit"])("%s finds nothing beyond the capacity, and checks its argument", (name) => {
  const mask = new Bitmask(64).setBit(1);
  for (const from of [64, 2 ** 32, 2 ** 37, 2 ** 53 - 1]) expect(mask[name](from)).toBeUndefined();
  for (const from of [-1, 0.5, NaN, "1"]) expect(() => mask[name](from)).toThrow(`Bitmask.${name}(): from must be`);
  expect(new Bitmask(0)[name](0)).toBeUndefined();
});
