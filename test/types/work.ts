// Concurrent work and its bars. It needs neither Node's types nor the DOM's.
import { type AsyncSeq, asyncSeq, lenAsync, paginate, range } from "lenkit";
import { progress } from "lenkit/progress";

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
