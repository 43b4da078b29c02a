// A library built on lenkit. It must compile with `declaration: true`, which has to name every type that it infers.
import { asyncSeq, Chain, chain, len, product, RingBuffer, type Seq, type Sized, seq, zip, zipLongest } from "lenkit";
import { clackReporter, elementReporter, progress } from "lenkit/progress";

export const wrap = <S extends Iterable<unknown>>(source: S) => seq(source);
export const wrapAsync = <S extends AsyncIterable<unknown>>(source: S) => asyncSeq(source).zip(source).concat(source);
export const steps = <S extends Iterable<unknown>>(source: S) => seq(source).take(1).cycle().zip(source).concat(source);
export const joins = <P extends Iterable<unknown>[]>(...parts: P) =>
  [chain(...parts), zip(...parts), zipLongest(...parts), product(...parts)] as const;
export const saved = { ...RingBuffer.from([1], 1).toJSON() };
export const bar = progress([1]);
export const members = { Chain, clackReporter, elementReporter, scan: asyncSeq([1]).scan };

export function batches<T>(source: Iterable<T> & Sized): Seq<T[], "exact"> {
  len(asyncSeq(source));
  return seq(source).chunks(2);
}

declare const words: Iterable<string> & Sized;
export const exact: Seq<string, "exact">[] = [seq(words), chain(words, words), seq(words).concat(words)];
export const shown: Iterable<string> & Sized = progress(words);
