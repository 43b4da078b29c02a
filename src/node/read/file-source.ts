import { Backend } from "../../containers/dataset/backend.js";
import { type Plan, RANDOM_ACCESS, SEEK_ONCE, type Seekability, sourcePlan } from "../../iter/core/plan.js";
import { type Bounds, between, UNKNOWN } from "../../protocol/bounds.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { runAsync, runSync, type Task, wait } from "../../support/task.js";
import { type Disk, syncDisk } from "../bytes/disk.js";
import type { StopSignal } from "../bytes/raw-file.js";
import type { Format } from "../formats/format.js";
import { ItemFile } from "../seek/item-file.js";
import type { Settings } from "../text/options.js";
import type { TextFile } from "../text/text-file.js";
import { FileCursor } from "./file-cursor.js";
import { Semaphore } from "./semaphore.js";

/** How much of a file an estimate looks at. */
const SAMPLE_BYTES: number = 64 * 1024;

/** However many files are asked at once, only this many are open for it. */
const counts: Semaphore = new Semaphore(8);

function seekability(ifIndexed?: boolean): Seekability {
  return ifIndexed ? RANDOM_ACCESS : SEEK_ONCE;
}

/** A file as the source of a dataset. */
export class FileSource<T> extends Backend<T> {
  readonly items: Plan<T>;
  readonly #file: ItemFile<T>;
  #estimate: { cache: unknown; items: number | undefined } | undefined;
  /** The last version given. */
  #told: unknown;

  constructor(disk: Disk, settings: Settings, format: Format<T>) {
    super();
    const file = new ItemFile(disk, settings, format);
    this.#file = file;
    this.items = sourcePlan((pass) => new FileCursor(file, pass), { async: disk.async, seekability });
  }

  /** Until the file has been opened, there is nothing to check it against. */
  get changes(): boolean {
    return this.#file.cache !== undefined || this.#file.version !== this.#told;
  }

  override get repeats(): boolean {
    return this.#file.cache !== undefined;
  }

  count(signal: AbortSignalLike | undefined): Task<number | undefined> {
    return this.#inTurn(this.#scan(this.#file.disk, signal));
  }

  *version(): Task<unknown> {
    yield* this.#file.cache?.fingerprint.isStatEnough ? this.#file.refresh() : this.#inTurn(this.#file.refresh());
    this.#told = this.#file.version;
    return this.#told;
  }

  bounds(): Bounds {
    return UNKNOWN;
  }

  /** `lengthHint` cannot wait, so even an async dataset reads its small sample at once. */
  override hint(): Bounds {
    if (!this.#estimate?.cache || this.#estimate.cache !== this.#file.cache) {
      let items: number | undefined;
      try {
        items = runSync(this.#scan(syncDisk, undefined, SAMPLE_BYTES));
      } catch {
        // Counting or reading will say why.
      }
      this.#estimate = { cache: this.#file.cache, items };
    }
    return between(0, Infinity, this.#estimate.items);
  }

  #inTurn<R>(task: Task<R>): Task<R> {
    return this.#file.disk.async ? wait(counts.run(() => runAsync(task))) : task;
  }

  /** Counts the items, or scales those in the first `most` bytes up to the size of the file. */
  #scan(disk: Disk, stop: StopSignal | undefined, most?: number): Task<number | undefined> {
    return this.#file.withOpenFile(disk, stop, (file) => this.#countIn(file, most));
  }

  *#countIn(file: TextFile, most: number | undefined): Task<number> {
    const [{ start }, { items, offset }] = yield* this.#file.locate(file, Infinity, most);
    return offset < (most ?? Infinity) ? items : (Math.max(items, 1) * file.size) / Math.max(1, offset - start.offset);
  }
}
