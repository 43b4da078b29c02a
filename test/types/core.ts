// What must and must not compile. It is never run, and needs neither Node's types nor the DOM's.
import {
  AsyncLargeDataset,
  type AsyncSeq,
  asyncSeq,
  Bitmask,
  Chain,
  chain,
  count,
  FixedQueue,
  GeneratorLen,
  isSized,
  LargeDataset,
  LEN,
  len,
  lenAsync,
  product,
  RingBuffer,
  range,
  repeat,
  type Seq,
  ShoppingCart,
  seq,
  TreeNode,
  zip,
  zipLongest,
} from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { checkLengthLaws } from "lenkit/testing";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...same: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare function generator(): Generator<number>;
declare function asyncGenerator(): AsyncGenerator<number>;
declare const anything: unknown;

class Playlist {
  [Symbol.len]() {
    return 1;
  }
}

len(new Playlist());
len({ [LEN]: () => 1 });
len("text");
len({ a: 1 });
len(new Map());
len(new Uint8Array(1));
len(new ArrayBuffer(1));
len(new ShoppingCart().lines());
len(new FixedQueue(1).items());
len(new RingBuffer(1).drain());
len(new Bitmask(1)[Symbol.iterator]());
len(new TreeNode(1).postOrder());
len(new LargeDataset(generator).chunks(2));
len(new GeneratorLen(generator(), 1));
len(seq([1]).map(String).take(3));
len(count().take(3));
len(zip(count(), [1]));
len(seq(generator).withLength(1));
len(range(1).concat([1], "a")[Symbol.iterator]());
len(Chain.from([[1], [2]]));
len(progress([1]));
len(asyncSeq([1]).map(String));
lenAsync(new AsyncLargeDataset(asyncGenerator).chunks(2));
if (isSized(anything)) len(anything);

// @ts-expect-error
len(seq([1]).filter(Boolean));
// @ts-expect-error
len(count());
// @ts-expect-error
len(generator());
// @ts-expect-error
len(42);
// @ts-expect-error
len(null);
// @ts-expect-error
len(() => [1]);
// @ts-expect-error
len(Promise.resolve([1]));
// @ts-expect-error
len(seq(() => [1]));
// @ts-expect-error
len(seq(generator()).take(3));
// @ts-expect-error
len(chain([1], generator()));
// @ts-expect-error
len(zipLongest([1], count()));
// @ts-expect-error
len(range(3).cycle());
// @ts-expect-error
len(seq(generator).withLengthHint(1));
// @ts-expect-error
len(progress(generator()));
// @ts-expect-error
lenAsync(asyncSeq(asyncGenerator()));
// @ts-expect-error
seq(asyncGenerator());
// @ts-expect-error
count(1n, 1);

is<Seq<[number, string], "exact">>()(zip(count(), ["a"]));
is<Seq<[number | undefined, string | undefined], "exact">>()(zipLongest([1], "a"));
is<Seq<[number, string], "exact">>()(product([1], "a"));
is<Seq<string, "infinite">>()(repeat("a"));
is<Seq<string, "unknown">>()(seq([1, "a"]).filter((item) => typeof item === "string"));
is<Seq<[number, number][], "exact">>()(range(1).enumerate().chunks(2));
is<(string | number)[]>()(new Chain([1], "a").toArray());
is<AsyncSeq<string, "exact">>()(asyncSeq([Promise.resolve(1)]).map(async (n) => n.toFixed(), { concurrency: 2 }));
is<bigint>()(count(1n).peek());
is<number[]>()([...progress(range(1), { weight: (n) => n })]);
progressBar({ reporter: ({ fraction }) => is<number | undefined>()(fraction) }).stop();
checkLengthLaws(() => range(1));

// @ts-expect-error: the helper itself can fail.
is<string>()(1);
