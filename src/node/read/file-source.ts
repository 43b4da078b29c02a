import { DatasetSource } from "../../containers/dataset/dataset-source.js";
import { type Plan, RANDOM_ACCESS, SEEK_ONCE, type Seekability, sourcePlan } from "../../iter/core/plan.js";
import { ASYNC } from "../../iter/inputs/async-plans.js";
import { type Bounds, between, UNKNOWN } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { runAsync, runSync, type Task, wait } from "../../support/task.js";
import { type Disk, syncDisk } from "../bytes/disk.js";
import { printable } from "../bytes/file-error.js";
import { withSlicedDisk } from "../bytes/sliced-disk.js";
import type { Format } from "../formats/format.js";
import type { Mark } from "../scan/scanner.js";
import { type FileFacts, ItemFile } from "../seek/item-file.js";
import type { Settings } from "../text/options.js";
import type { TextFile } from "../text/text-file.js";
import { FileCursor } from "./file-cursor.js";
import { Semaphore } from "./semaphore.js";

/** How much of a file is scanned for an estimate. */
const SAMPLE_BYTES: number = 64 * 1024;

/** Limits how many files are open at once for async counts and version checks. */
const openFiles: Semaphore = new Semaphore(8);

function seekability(ifIndexed?: boolean): Seekability {
  return ifIndexed ? RANDOM_ACCESS : SEEK_ONCE;
}

function pipeReason({ settings, disk }: ItemFile<unknown>): string {
  const counting = disk.async
    ? "count them with reduce(), or with lenByCounting() of the blocking reader"
    : "use lenByCounting()";
  return `${printable(settings.path)} is a pipe or a device, and has no length. To use up its items and learn their number, ${counting}`;
}

/** A file as the source of a dataset. */
export class FileSource<T> extends DatasetSource<T> {
  readonly items: Plan<T>;
  readonly hasVersion: boolean = true;
  readonly #file: ItemFile<T>;
  #estimate: { readonly facts: FileFacts<T> | undefined; readonly items: number | undefined } | undefined;

  constructor(disk: Disk, settings: Settings, format: Format<T>) {
    super();
    const file = new ItemFile(disk, settings, format);
    this.#file = file;
    const items = sourcePlan((pass) => new FileCursor(file, pass));
    if (disk.async) items.async = ASYNC;
    items.seekability = seekability;
    this.items = items;
  }

  *count(signal: AbortSignalLike | undefined): Task<number | undefined> {
    const file = this.#file;
    const scan = (disk: Disk): Task<[Mark, Mark] | undefined> =>
      file.withOpenFile(disk, signal, (text) => file.scan(text, Infinity));
    const marks = yield* file.disk.async ? this.#limited(withSlicedDisk(scan)) : scan(syncDisk);
    this.noLengthReason = marks ? undefined : pipeReason(file);
    return marks?.[1].items;
  }

  *version(): Task<unknown> {
    const file = this.#file;
    const fingerprint = file.cache.facts?.fingerprint;
    if (fingerprint) yield* fingerprint.isStatEnough ? file.checkForChange() : this.#limited(file.checkForChange());
    return file.cache;
  }

  /** `lengthHint` cannot wait, so even an async dataset reads its small sample with a blocking call. */
  bounds(query: Query): Bounds {
    if (query.mode === "noIo") return UNKNOWN;
    const file = this.#file;
    if (!this.#estimate?.facts || this.#estimate.facts !== file.cache.facts) {
      let items: number | undefined;
      try {
        items = runSync(file.withOpenFile(syncDisk, undefined, (text) => this.#estimateItems(text)));
      } catch {
        // There is no estimate. The next count or read reports the error.
      }
      this.#estimate = { facts: file.cache.facts, items };
    }
    return between(0, Infinity, this.#estimate.items);
  }

  /** Only a regular file has facts. The count of a pass over a pipe says nothing about the next pass. */
  override remaining(counted: number | undefined): number | undefined {
    return this.#file.cache.facts ? counted : undefined;
  }

  override invalidate(): void {
    this.#file.cache = {};
  }

  #limited<R>(task: Task<R>): Task<R> {
    return this.#file.disk.async ? wait(openFiles.run(() => runAsync(task))) : task;
  }

  /** Scales the number of items in a sample up to the size of the file. */
  *#estimateItems(text: TextFile): Task<number> {
    const [start, { items, offset }] = yield* this.#file.scan(text, SAMPLE_BYTES);
    return offset < SAMPLE_BYTES ? items : (Math.max(items, 1) * text.size) / Math.max(1, offset - start.offset);
  }
}
