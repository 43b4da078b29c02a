// Steps, concurrent work and bars. It needs neither Node's types nor the DOM's.
import { type AsyncSeq, asyncSeq, count, lenAsync, paginate, range, type Seq } from "lenkit";
import { type Progress, type ProgressControls, progress, progressQueue } from "lenkit/progress";

const counted = paginate({ start: 0, count: async () => 1, page: (at) => ({ items: [at.toFixed()], next: at + 1 }) });
const uncounted = paginate({ page: async (after?: string) => ({ items: [1], next: after ?? null }) });
export const exact: AsyncSeq<string, "exact"> = counted.map(String, { ordered: false, backpressure: 2 });
export const unknown: AsyncSeq<number, "unknown"> = uncounted;
// @ts-expect-error
lenAsync(uncounted);

export const lengths: Promise<number>[] = [counted].map(lenAsync);
export const wrapped = [[1]].map(asyncSeq);
export const pair: Promise<[number, string]> = progress.all([Promise.resolve(1), "a"], { total: range(2) });
export const settled: Promise<PromiseSettledResult<number>[]> = progress.allSettled(new Set([Promise.resolve(1)]));

// A mock of a released interface needs none of the newer methods.
declare const controls: ProgressControls;
export const mock: Omit<Progress<number>, symbol> = { ...controls, toArray: () => [], run() {} };
export const moved: Promise<void> = progress.forEach([1], (_, __, bar) => bar.advance(progress([1]).toArray().length));
export const queued: Promise<boolean> = progressQueue(async (_: string, __, bar) => bar.signal.aborted).add("a");
// @ts-expect-error
progressQueue(String, { total: 1 });

function* doubled<T>(items: Iterable<T>): Generator<T> {
  for (const item of items) yield* [item, item];
}
const length = (n: number) => 2 * n;
export const ruled: Seq<number[], "exact"> = range(3).shuffle().transform(doubled, { length }).chunks(2, "only-full");
export const unruled: Seq<number, "unknown"> = range(3).transform(doubled);
export const endless: Seq<number, "unknown"> = count().transform(doubled, { length });
export const filtered: Seq<number, "unknown"> = range(3).filter(Boolean).shuffle().transform(doubled, { length });
export const awaited: AsyncSeq<string, "exact"> = counted.transform(
  async function* (items) {
    for await (const item of items) yield item.trim();
  },
  { length },
);
