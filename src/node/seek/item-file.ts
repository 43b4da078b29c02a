import type { Stats } from "node:fs";
import type { Task } from "../../support/task.js";
import type { Disk } from "../bytes/disk.js";
import { systemError } from "../bytes/file-error.js";
import { FileFingerprint } from "../bytes/fingerprint.js";
import { Peekable } from "../bytes/peekable.js";
import { RawFile, type StopSignal } from "../bytes/raw-file.js";
import type { Format, Layout } from "../formats/format.js";
import type { Mark } from "../scan/scanner.js";
import type { Settings } from "../text/options.js";
import { skipItems } from "../text/skip-items.js";
import { TextFile } from "../text/text-file.js";
import { ItemOffsets } from "./item-offsets.js";
import { LineIndex } from "./line-index.js";

/** All that has been learnt about one version of a regular file. */
export interface FileCache<T> {
  readonly fingerprint: FileFingerprint;
  readonly layout: Layout<T>;
  readonly encoding: string;
  /** Only where the file can seek. */
  readonly index: LineIndex | undefined;
  /** Once a pass has needed to read the items in any order. */
  offsets?: ItemOffsets;
}

/** A path and its format. It opens the file at any item, and remembers what it can until the file changes. */
export class ItemFile<T> {
  cache: FileCache<T> | undefined;
  /** A new value whenever an edition has been dropped. */
  version: unknown;

  constructor(
    readonly disk: Disk,
    readonly settings: Settings,
    private readonly format: Format<T>,
  ) {}

  /** Moves a newly opened file to the start of item `position`, or to its end. */
  *locate(file: TextFile, position: number, lastOffset?: number): Task<[Layout<T>, Mark]> {
    const known = this.cache;
    let layout: Layout<T>;
    // A count starts from the top, so that `invalidate()` is believed even if the file looks the same.
    if (
      position < Infinity &&
      position > 0 &&
      known?.index &&
      known.fingerprint.isStatEnough &&
      known.fingerprint.matches(file.raw.stats)
    ) {
      layout = known.layout;
      file.encoding = file.declaredEncoding = known.encoding;
    } else layout = yield* this.#identify(file, position === Infinity && lastOffset === undefined);
    const { scanner, start } = layout;
    if (position === 0) return [layout, start];
    const index = file.seekable ? this.cache?.index : undefined;
    const mark = { ...((position < Infinity && index?.markBefore(position)) || start) };
    if (index && position < Infinity) file.seek(mark.offset);
    yield* skipItems(file, mark, { scanner, position, index, lastOffset, maxLineBytes: this.settings.maxLineBytes });
    return [layout, mark];
  }

  /** Opens the file for `work`, up to the size that it has now. A pipe is never opened, and gives `undefined`. */
  *withOpenFile<R>(disk: Disk, stop: StopSignal | undefined, work: (file: TextFile) => Task<R>): Task<R | undefined> {
    const { settings } = this;
    let stats: Stats;
    try {
      stats = (yield disk.stat(settings.absolutePath)) as Stats;
    } catch (error) {
      throw systemError(settings.path, error);
    }
    if (!stats.isFile() && !stats.isDirectory()) return undefined;
    const file = new TextFile(yield* RawFile.open(disk, settings, stop, stats));
    if (stats.size > 0 && stats.isFile()) file.raw.end = stats.size;
    try {
      return yield* work(file);
    } finally {
      yield file.close();
    }
  }

  /** The edition of a newly opened file, with its offsets; or `undefined` if the file cannot seek. */
  *buildOffsets(file: TextFile): Task<Required<FileCache<T>> | undefined> {
    const { scanner, start } = yield* this.#identify(file, false);
    const { cache } = this;
    const { stats } = file.raw;
    if (!cache?.index || !cache.fingerprint.matches(stats)) return undefined;
    if (!cache.offsets) {
      const offsets = new ItemOffsets(start.offset, stats.size);
      const skip = { scanner, position: Infinity, index: cache.index, maxLineBytes: this.settings.maxLineBytes };
      yield* skipItems(file, { ...start }, { ...skip, offsets });
      offsets.trim();
      cache.offsets = offsets;
    }
    return cache as Required<FileCache<T>>;
  }

  /** Drops the edition if the file has changed. A pipe is never opened by this. */
  *refresh(): Task<void> {
    const fingerprint = this.cache?.fingerprint;
    if (!fingerprint) return;
    try {
      const stats = (yield this.disk.stat(this.settings.absolutePath)) as Stats;
      if (
        fingerprint.matches(stats) &&
        (fingerprint.isStatEnough || fingerprint.matchesHead(yield* this.#readHead(stats)))
      )
        return;
    } catch {
      // Counting or reading will say why.
    }
    if (this.cache?.fingerprint === fingerprint) this.#drop();
  }

  *#readHead(stats: Stats): Task<Buffer> {
    const raw = yield* RawFile.open(this.disk, this.settings, undefined, stats);
    const bytes = new Peekable(raw, stats.size);
    try {
      yield* bytes.peek();
      return bytes.head;
    } finally {
      yield raw.close();
    }
  }

  *#identify(file: TextFile, afresh: boolean): Task<Layout<T>> {
    const { raw } = file;
    yield* file.bytes.peek();
    const { head } = file.bytes;
    const known = this.cache?.fingerprint;
    if (known && !(known.matches(raw.stats) && known.matchesHead(head))) this.#drop();
    const fingerprint = raw.isRegular && (afresh || !this.cache) ? new FileFingerprint(raw.stats, head) : undefined;
    const layout = yield* this.format(file, yield* file.identify(this.settings.encoding));
    const canSeek = file.seekable && !file.unmarkedUtf16;
    if (fingerprint)
      this.cache = { fingerprint, layout, encoding: file.encoding, index: canSeek ? new LineIndex() : undefined };
    return layout;
  }

  #drop(): void {
    this.cache = undefined;
    this.version = {};
  }
}
