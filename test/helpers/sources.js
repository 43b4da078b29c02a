// Sources that are awkward on purpose. Each notes what is done to it.
import { LEN } from "lenkit";

/** A one-shot iterator with no length. It counts its pulls, its closes, and any pull that comes after its end. */
export function spy(items, { log = [], name = "source", failAt, async = false } = {}) {
  let index = 0;
  const answer = (work) => (async ? Promise.resolve().then(work) : work());
  const iterator = {
    log,
    pulls: 0,
    latePulls: 0,
    closes: 0,
    ended: false,
    next: () =>
      answer(() => {
        log.push(`${name}.next`);
        iterator.pulls++;
        if (iterator.ended || iterator.closes > 0) return { value: undefined, done: ++iterator.latePulls > 0 };
        iterator.ended = index === failAt || index === items.length;
        if (index === failAt) throw new Error(`${name} failed`);
        return iterator.ended ? { value: undefined, done: true } : { value: items[index++], done: false };
      }),
    return: () =>
      answer(() => {
        log.push(`${name}.return`);
        iterator.closes++;
        return { value: undefined, done: true };
      }),
    [async ? Symbol.asyncIterator : Symbol.iterator]: () => iterator,
  };
  return iterator;
}

export function* generate(items) {
  yield* items;
}

export async function* generateAsync(items) {
  yield* items;
}

/** An indexable class that claims `length`, whatever it holds. */
export function claiming(length, items) {
  return { [LEN]: () => length, at: (index) => items.at(index), [Symbol.iterator]: () => generate(items) };
}

export function upTo(length) {
  return Array.from({ length }, (_, index) => index);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

export async function isCollected(reference) {
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc();
  return reference.deref() === undefined;
}
