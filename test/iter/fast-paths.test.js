// Each fast path for a sequence gives the same results and errors as the general path.
import fc from "fast-check";
import { asyncSeq, chain, GeneratorLen, len, lengthBounds, range, repeat, seq, tryLen, zip } from "lenkit";
import { expect, test } from "vitest";

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

test("len of chains and maps of arrays and ranges agrees with their bounds, also after an array has changed", () => {
  const { recipe } = fc.letrec((tie) => ({
    recipe: fc.oneof(
      { maxDepth: 3 },
      fc.nat(2).map((index) => (arrays) => seq(arrays[index])),
      fc.constantFrom(0, 3, 2 ** 52, 2 ** 53 - 1).map((length) => () => range(length)),
      fc.constant(() => repeat(0)),
      tie("recipe").map((make) => (arrays) => make(arrays).map(String)),
      tie("recipe").map((make) => (arrays) => make(arrays).drop(1)),
      fc.array(tie("recipe"), { maxLength: 3 }).map((parts) => (arrays) => chain(...parts.map((make) => make(arrays)))),
    ),
  }));
  fc.assert(
    fc.property(recipe, fc.array(fc.tuple(fc.nat(1), fc.nat(9))), (make, changes) => {
      const arrays = [[1, 2], [], new Uint8Array(3)];
      const items = make(arrays);
      for (const [index, length] of [[0, 2], ...changes]) {
        arrays[index].length = length;
        const { min, max } = lengthBounds(items);
        expect(tryLen(items)).toBe(min === max && min !== Infinity ? min : undefined);
      }
    }),
  );
});

/** What a program, or its generator, may do with a `GeneratorLen`. */
const ACTIONS = {
  next: (sized) => sized.next(),
  return: (sized) => sized.return(),
  len: (sized) => [len(sized), sized.consumed],
  grow: (sized) => sized.setTotal(sized.total + 1),
  "len of a step": (sized) => len(sized.map(String)),
  "len of a zip with itself": (sized) => tryLen(zip(sized, sized)),
  "first chunk": (sized) => sized.chunks(2)[Symbol.iterator]().next(),
  take: (sized) => sized.take(1).toArray(),
};

/** Runs a program, and returns everything that happened. With `isWrapped`, lenkit cannot see that it reads a generator. */
async function eventsOf({ steps, cleanup, total, actions, concurrency }, isWrapped) {
  const events = [];
  function perform(step) {
    if (step === "throw") throw new Error("from the generator");
    events.push([step, outcomeOf(() => ACTIONS[step](sized))]);
  }
  function* generate() {
    try {
      for (const step of steps) {
        if (step === "yield") yield events.push("yielded");
        else perform(step);
      }
    } finally {
      events.push("cleanup");
      if (cleanup === "yield") yield "from the cleanup";
      else perform(cleanup);
    }
  }
  const generator = generate();
  const wrapper = { next: () => generator.next(), return: () => generator.return() };
  const sized = new GeneratorLen(isWrapped ? wrapper : generator, total);
  for (const action of actions) perform(action);
  const rest = asyncSeq(sized).forEach(async (item) => events.push(item), { concurrency });
  events.push(await rest.catch(String), len(sized));
  return events;
}

test("a GeneratorLen over a generator behaves as one over any other iterator", async () => {
  const names = Object.keys(ACTIONS);
  const step = fc.oneof({ arbitrary: fc.constant("yield"), weight: 4 }, fc.constantFrom("throw", ...names));
  const program = fc.record({
    steps: fc.array(step, { maxLength: 6 }),
    cleanup: fc.constantFrom("len", "next", "return", "throw", "yield"),
    total: fc.nat(6),
    actions: fc.array(fc.constantFrom("next", "next", ...names), { maxLength: 6 }),
    concurrency: fc.constantFrom(1, 3),
  });
  await fc.assert(
    fc.asyncProperty(program, async (each) => {
      expect(await eventsOf(each, false)).toEqual(await eventsOf(each, true));
    }),
  );
});

test("a GeneratorLen leaves a generator open if its return method has been removed", () => {
  function* letters() {
    yield* "abc";
  }
  const generator = Object.assign(letters(), { return: undefined });
  expect([new GeneratorLen(generator, 3).take(1).toArray(), [...generator]]).toEqual([["a"], ["b", "c"]]);
});

test("len of a string still asks a hook on String.prototype", () => {
  String.prototype[Symbol.len] = () => 7;
  try {
    expect(len("ab")).toBe(7);
  } finally {
    delete String.prototype[Symbol.len];
  }
});
