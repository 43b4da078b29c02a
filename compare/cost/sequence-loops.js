// Loops over pipelines, pools, queues and bars, whose growth is compared. measures.js says what a loop is.

/** A bar with these options reports every change, so that its cost does not depend on the clock. */
export const EVERY_CHANGE = { interval: 0, reporter() {} };

const numbers = (size) => Array.from({ length: size }, (_, index) => index);
const same = (item) => item;
const isEven = (item) => item % 2 === 0;

/** Each makes a source of `size` numbers. */
const SOURCES = {
  "an array": (_lenkit, size) => numbers(size),
  "a Set": (_lenkit, size) => new Set(numbers(size)),
  "a range": ({ range }, size) => range(size),
  "a GeneratorLen": ({ GeneratorLen }, size) => new GeneratorLen(numbers(size).values(), size),
  "a RingBuffer": ({ RingBuffer }, size) => RingBuffer.from(numbers(size), size),
  "a Bitmask": ({ Bitmask }, size) => Bitmask.from(numbers(size).map((index) => 40 * index)),
  "a dataset": ({ LargeDataset }, size) => new LargeDataset(() => numbers(size).values()),
  "a chain": ({ chain, range }, size) => chain(numbers(size / 3), new Set(numbers(size / 3)), range(size / 3)),
};

/** Each works on a sync or an async sequence. */
export const STEPS = {
  map: (items) => items.map(same),
  filter: (items) => items.filter(isEven),
  flatMap: (items) => items.flatMap((item) => [item, item]),
  chunks: (items) => items.chunks(3),
  windows: (items) => items.windows(3),
  stepBy: (items) => items.stepBy(2),
  "drop and take": (items) => items.drop(5).take(1e9),
};

const SYNC_STEPS = { ...STEPS, reversed: (items) => items.reversed(), shuffle: (items) => items.shuffle({ seed: 7 }) };

function countOf(iterable, visit = same) {
  let count = 0;
  for (const item of iterable) {
    visit(item);
    count++;
  }
  return count;
}

async function countOfAsync(iterable, visit = same) {
  let count = 0;
  for await (const item of iterable) {
    visit(item);
    count++;
  }
  return count;
}

/** The ways to read a sync sequence. Each returns the number of items. */
const READERS = {
  toArray: (_lenkit, items) => items.toArray().length,
  "a loop that asks for its bounds"({ lengthBounds }, items) {
    const iterator = items[Symbol.iterator]();
    return countOf(iterator, () => lengthBounds(iterator));
  },
  "a bar": ({ progress }, items) => countOf(progress(items, EVERY_CHANGE)),
};

/** The ways to read a source with a pool. Each resolves to the number of calls. */
const POOLS = {
  async "asyncSeq.map"({ asyncSeq }, source, call, concurrency) {
    return countOfAsync(asyncSeq(source).map(call, { concurrency }));
  },
  async "progress.map"({ progress }, source, call, concurrency) {
    return (await progress.map(source, call, { ...EVERY_CHANGE, concurrency })).length;
  },
  async "progress.stream"({ progress }, source, call, concurrency) {
    return countOfAsync(progress.stream(source, call, { ...EVERY_CHANGE, concurrency, ordered: false }));
  },
};

/** For each kind of work list, how to make an empty one, add to it and read it. */
const WORK_LISTS = {
  "an array": [() => [], "push", same],
  "a Set": [() => new Set(), "add", same],
  "a RingBuffer": [({ RingBuffer }, size) => new RingBuffer(size), "push", same],
  "a drained RingBuffer": [({ RingBuffer }, size) => new RingBuffer(size), "push", (queue) => queue.drain()],
  "a FixedQueue": [({ FixedQueue }, size) => new FixedQueue(size), "enqueue", (queue) => queue.items()],
};

/** A source that starts with one item, and a call that adds two more for each item, until there are `size`. */
function crawl(lenkit, list, size) {
  const [create, add, read] = WORK_LISTS[list];
  const items = create(lenkit, size);
  items[add](0);
  function visit(item) {
    for (const found of [2 * item + 1, 2 * item + 2]) if (found < size) items[add](found);
  }
  return { source: read(items), visit };
}

const loops = {};

for (const [sourceName, sourceOf] of Object.entries(SOURCES)) {
  for (const [stepName, step] of Object.entries(SYNC_STEPS)) {
    for (const [readerName, read] of Object.entries(READERS)) {
      loops[`${stepName} of ${sourceName}, read by ${readerName}`] = (lenkit, size) => {
        const source = sourceOf(lenkit, size);
        // A step that needs the length finds it here, even for a dataset.
        lenkit.len(source);
        return () => read(lenkit, step(lenkit.seq(source)));
      };
    }
  }
  for (const [stepName, step] of Object.entries(STEPS)) {
    loops[`async ${stepName} of ${sourceName}, read by a bar`] = (lenkit, size) => {
      const source = sourceOf(lenkit, size);
      return () => countOfAsync(lenkit.progress(step(lenkit.asyncSeq(source)), EVERY_CHANGE));
    };
  }
  for (const [poolName, pool] of Object.entries(POOLS)) {
    for (const width of ["narrow", "wide"]) {
      loops[`a ${width} pool of ${poolName} over ${sourceName}`] = (lenkit, size) => {
        const source = sourceOf(lenkit, size);
        return () => pool(lenkit, source, async (item) => item, width === "wide" ? size : 4);
      };
    }
  }
  loops[`the bounds of a new pipeline over ${sourceName}, many times`] = (lenkit, size) => {
    const source = sourceOf(lenkit, size);
    return () => countOf(numbers(size), () => lenkit.lengthBounds(lenkit.seq(source).map(same)));
  };
}

// The length of a chain is the sum over its parts, so a chain of many parts is read without asking for it.
for (const [partName, partOf] of Object.entries({ arrays: (item) => [item], Sets: (item) => new Set([item]) })) {
  const chainOf = ({ chain }, size) => chain(...numbers(size).map(partOf));
  loops[`a loop over a chain of many ${partName}`] = (lenkit, size) => () => countOf(chainOf(lenkit, size));
  loops[`a pool over a chain of many ${partName}`] = (lenkit, size) => () =>
    POOLS["asyncSeq.map"](lenkit, chainOf(lenkit, size), async (item) => item, 4);
}

for (const list of Object.keys(WORK_LISTS)) {
  loops[`a bar over ${list} that its loop adds to`] = (lenkit, size) => {
    const { source, visit } = crawl(lenkit, list, size);
    return () => countOf(lenkit.progress(source, EVERY_CHANGE), visit);
  };
  for (const [poolName, pool] of Object.entries(POOLS)) {
    loops[`a pool of ${poolName} over ${list} that its calls add to`] = (lenkit, size) => {
      const { source, visit } = crawl(lenkit, list, size);
      return () => pool(lenkit, source, async (item) => visit(await item), 4);
    };
  }
}

/** Each takes a size, and returns a function that is called that many times, with the number of the call. */
const OPERATIONS = {
  "push, shift and read a full RingBuffer"({ RingBuffer }, size) {
    const queue = RingBuffer.from(numbers(size), size);
    return (index) => queue.push(queue.at(index) + queue.shift());
  },
  "unshift and pop in a RingBuffer"({ RingBuffer }, size) {
    const queue = RingBuffer.from(numbers(size), 2 * size);
    return () => queue.unshift(queue.pop());
  },
  "enqueue and read a FixedQueue"({ FixedQueue, len }, size) {
    const queue = new FixedQueue(size);
    return (index) => queue.enqueue(queue.at(index) ?? len(queue.items()));
  },
  "add to a cart and read its totals"({ ShoppingCart, len }) {
    const cart = new ShoppingCart({ price: same });
    return (index) => len(cart.addItem(index, 2)) + cart.totalPrice + cart.removeItem(index);
  },
  "set a bit and ask for a rank"({ Bitmask }, size) {
    const mask = new Bitmask(600 * size);
    return (index) => mask.select(mask.setBit(600 * index).rank(600 * index));
  },
  "seek in a pipeline over an array"({ seq }, size) {
    const items = seq(numbers(size)).map(same).chunks(2);
    return (index) => items.at(index >> 1);
  },
  "advance a bar that has a live total"({ progressBar }, size) {
    const bar = progressBar({ ...EVERY_CHANGE, total: numbers(size) });
    return (index) => (index < size - 1 ? bar.advance() : bar.stop());
  },
  "a short bar for each item"({ progress }) {
    return () => countOf(progress([1, 2], EVERY_CHANGE));
  },
};

for (const [name, operationOf] of Object.entries(OPERATIONS)) {
  loops[name] = (lenkit, size) => {
    const operation = operationOf(lenkit, size);
    return () => countOf(numbers(size), operation);
  };
}

for (const [sourceName, remove] of Object.entries({ "a Set": "delete", "a Bitmask": "clearBit" })) {
  loops[`a bar over ${sourceName} whose loop removes each item`] = (lenkit, size) => {
    const source = SOURCES[sourceName](lenkit, size);
    return () => countOf(lenkit.progress(source, EVERY_CHANGE), (item) => source[remove](item));
  };
}

export const SEQUENCE_LOOPS = loops;
