/**
 * `len` and its relatives, lazy sequences, and containers. This entry point has no dependency.
 *
 * @module lenkit
 */

import { installSymbols } from "./protocol/symbols.js";

installSymbols();

// The protocol

export { lengthBounds, lengthHint } from "./protocol/hints.js";
export { len } from "./protocol/len.js";
export { lenAsync } from "./protocol/len-async.js";
export { lenByCounting } from "./protocol/len-by-counting.js";
export { isEmpty, isIndexable, isSized } from "./protocol/predicates.js";
export { tryLen } from "./protocol/read-hooks.js";
export { ASYNC_LEN, LEN, LENGTH_HINT } from "./protocol/symbols.js";
export type {
  AsyncSized,
  HasLen,
  Indexable,
  IndexedView,
  LengthBounds,
  LengthHint,
  Sized,
  SizedCollection,
  SizedIterator,
  SizedRecord,
  SizedView,
} from "./protocol/types.js";

// Sequences

export type { WebStream } from "./interop/web-stream.js";
export {
  type AsyncItemOf,
  type AsyncItemsOf,
  AsyncSeq,
  type AsyncSeqIterator,
  type AsyncSource,
  asyncSeq,
} from "./iter/async-seq.js";
export type {
  Cycled,
  FiniteKind,
  ItemOf,
  ItemsOf,
  KindOf,
  LengthKind,
  LengthOf,
  Longer,
  LongestKind,
  PaddedItemsOf,
  Ruled,
  Shorter,
  ShortestKind,
  Taken,
} from "./iter/core/kinds.js";
export { LengthMismatchError } from "./iter/core/length-mismatch-error.js";
export { Seq, type SeqIterator, seq } from "./iter/seq.js";
export { Chain, type ChainConstructor, chain } from "./iter/sources/chain.js";
export { type Count, count } from "./iter/sources/count.js";
export { GeneratorLen } from "./iter/sources/generator-len.js";
export { product } from "./iter/sources/product.js";
export { type Range, range } from "./iter/sources/range.js";
export { repeat } from "./iter/sources/repeat.js";
export { combinations, permutations } from "./iter/sources/selections.js";
export { type SharedCount, sharedCount } from "./iter/sources/shared-count.js";
export { zip, zipLongest, zipStrict } from "./iter/sources/zips.js";
export type { ForEachOptions, MapOptions } from "./iter/steps/concurrently.js";
export type { Undersized } from "./iter/steps/groups.js";
export type { ShuffleOptions } from "./iter/steps/reorder.js";
export type { TransformOptions } from "./iter/steps/transform.js";
export type { AbortSignalLike, PlatformAbortSignal, SignalOptions } from "./support/abort.js";
export type { Later } from "./support/later.js";

// Containers

export { Bitmask, type BitmaskJSON } from "./containers/bitmask/bitmask.js";
export {
  type CartLine,
  ShoppingCart,
  type ShoppingCartJSON,
  type ShoppingCartOptions,
} from "./containers/cart/shopping-cart.js";
export {
  AsyncLargeDataset,
  type AsyncLargeDatasetOptions,
  type PagedOptions,
} from "./containers/dataset/async-large-dataset.js";
export { LargeDataset, type LargeDatasetOptions } from "./containers/dataset/large-dataset.js";
export { type CursorPage, type PaginateOptions, paginate } from "./containers/dataset/paginate.js";
export { PageCache, type PageCacheOptions } from "./containers/page-cache/page-cache.js";
export { FixedQueue, type FixedQueueJSON, type FixedQueueOptions } from "./containers/queues/fixed-queue.js";
export { RingBuffer, type RingBufferJSON, type RingBufferOptions } from "./containers/queues/ring-buffer.js";
export type { TreeChildren } from "./containers/tree/tree-children.js";
export type { TreeMeasure } from "./containers/tree/tree-measure.js";
export { TreeNode, type TreeNodeJSON } from "./containers/tree/tree-node.js";
export type { SliceableTreeOutline, TreeOutline, TreeOutlineOptions } from "./containers/tree/tree-outline.js";
