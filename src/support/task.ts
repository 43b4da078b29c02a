/**
 * Logic that is written once for sync and async callers. A task is a generator that yields where async code would
 * `await`. `runSync` hands each yielded value straight back, and `runAsync` awaits the value first.
 *
 * Declare a task at the top level of its file, or as a method. A generator function that is created inside another
 * function gets a new prototype on every call, which is slow.
 */
export type Task<T> = Generator<unknown, T, unknown>;

/** `yield* wait(x)` is a task's `await x`. */
export function* wait<T>(value: T | PromiseLike<T>): Task<T> {
  return (yield value) as T;
}

/** A task that has nothing to wait for. */
// biome-ignore lint/correctness/useYield: that is its purpose
export function* finishedWith<T>(value: T): Task<T> {
  return value;
}

export function runSync<T>(task: Task<T>): T {
  let step = task.next();
  while (!step.done) step = task.next(step.value);
  return step.value;
}

export async function runAsync<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}

export function run<T>(task: Task<T>, async: boolean): T | Promise<T> {
  return async ? runAsync(task) : runSync(task);
}
