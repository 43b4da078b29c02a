// The pieces of small operations, which are both timed and counted in instructions.

export const numbers = (n) => Array.from({ length: n }, (_, index) => index);
export const triple = (n) => n * 3;
export const isEven = (n) => n % 2 === 0;

export function* upTo(n) {
  for (let number = 0; number < n; number++) yield number;
}

export function* chained(a, b) {
  yield* a;
  yield* b;
}

export function* zipped(a, b) {
  const others = b[Symbol.iterator]();
  for (const item of a) {
    const other = others.next();
    if (other.done) return;
    yield [item, other.value];
  }
}

export function sum(items) {
  let total = 0;
  for (const item of items) total += item;
  return total;
}

export function sumOfPairs(pairs) {
  let total = 0;
  for (const pair of pairs) total += pair[0] + pair[1];
  return total;
}

/** Runs other pipelines through a library, as an app would have, so that V8 cannot specialise it for the measured one. */
export function runOtherPipelines(start, finish) {
  for (let round = 0; round < 2000; round++) {
    finish(start(["a", "bc"]).filter(Boolean).map(String));
    finish(
      start([{ id: round }])
        .map(({ id }) => id)
        .map(Math.sqrt)
        .filter(Number.isInteger),
    );
  }
}
