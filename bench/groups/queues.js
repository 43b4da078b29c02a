import Denque from "denque";
import { FixedQueue, RingBuffer } from "lenkit";
import { CircularBuffer, FixedDeque } from "mnemonist";
import { lead, table, time } from "../lib/format.js";

// Not a power of two, which would flatter those that wrap an index with a mask.
const CAPACITY = 1000;

/** A contender has a process to itself, so the calls in these loops see one class and are inlined. */
const pushAndShift = (make, push, shift) => (n) => {
  const queue = make();
  return () => {
    let sum = 0;
    for (let done = 0; done < n; done += CAPACITY / 2) {
      for (let item = 0; item < CAPACITY / 2; item++) push(queue, item);
      for (let item = 0; item < CAPACITY / 2; item++) sum += shift(queue);
    }
    return sum;
  };
};

const pushWhenFull = (make, push, oldest) => (n) => {
  const queue = make();
  return () => {
    for (let item = 0; item < n + CAPACITY; item++) push(queue, item);
    return oldest(queue);
  };
};

const push = (queue, item) => queue.push(item);
const shift = (queue) => queue.shift();
const enqueue = (queue, item) => queue.enqueue(item);

export const races = {
  "push and shift": {
    RingBuffer: pushAndShift(() => new RingBuffer(CAPACITY), push, shift),
    FixedQueue: pushAndShift(
      () => new FixedQueue(CAPACITY),
      enqueue,
      (queue) => queue.dequeue(),
    ),
    denque: pushAndShift(() => new Denque(), push, shift),
    mnemonist: pushAndShift(() => new FixedDeque(Array, CAPACITY), push, shift),
  },
  "push when full": {
    RingBuffer: pushWhenFull(
      () => new RingBuffer(CAPACITY),
      push,
      (queue) => queue.at(0),
    ),
    FixedQueue: pushWhenFull(
      () => new FixedQueue(CAPACITY),
      enqueue,
      (queue) => queue.peek(),
    ),
    denque: pushWhenFull(
      () => new Denque([], { capacity: CAPACITY }),
      push,
      (queue) => queue.peekFront(),
    ),
    mnemonist: pushWhenFull(
      () => new CircularBuffer(Array, CAPACITY),
      push,
      (queue) => queue.peekFirst(),
    ),
  },
};

export async function report({ race, size }) {
  const n = size(1e6);
  const rows = [];
  for (const name of Object.keys(races)) {
    const results = await race(name, [n]);
    const each = (contender) => results[contender][0].ns / n;
    const [denque, mnemonist] = [each("denque"), each("mnemonist")];
    for (const ours of ["RingBuffer", "FixedQueue"]) {
      rows.push([
        `\`${ours}\`: ${name}`,
        time(each(ours)),
        time(denque),
        time(mnemonist),
        lead(each(ours), Math.min(denque, mnemonist)),
      ]);
    }
  }
  return { blocks: [table(["An item", "lenkit", "denque", "mnemonist", "Lead"], rows)] };
}
