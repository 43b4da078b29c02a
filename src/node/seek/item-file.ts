import type { Task } from "../../support/task.js";
import type { Disk, FileStats } from "../bytes/disk.js";
import { systemError } from "../bytes/file-error.js";
import { FileFingerprint } from "../bytes/fingerprint.js";
import { Peekable } from "../bytes/peekable.js";
import { RawFile, type StopSignal, statOf } from "../bytes/raw-file.js";
import type { Format, Layout } from "../formats/format.js";
import type { Mark } from "../scan/scanner.js";
import { unitBytes } from "../text/encoding.js";
import type { Settings } from "../text/options.js";
import { RowLimits } from "../text/row-limits.js";
import { skipItems } from "../text/skip-items.js";
import { TextFile } from "../text/text-file.js";
import { ItemOffsets } from "./item-offsets.js";
import { LineIndex } from "./line-index.js";

/** What has been learnt about one version of a regular file. */
export interface FileFacts<T> {
  readonly fingerprint: FileFingerprint;
  readonly layout: Layout<T>;
  readonly encoding: string;
  /** `undefined` if the file cannot seek. */
  readonly index: LineIndex | undefined;
  /** Built when a pass first needs random access. */
  offsets?: ItemOffsets;
}

/**
 * The cache for one version of a file. It is empty until the file is first opened. It is replaced when the file no
 * longer matches its fingerprint, so the cache's identity serves as the file's version.
 */
export interface FileCache<T> {
  facts?: FileFacts<T>;
}

/** A path and its format. It counts the file's items, moves to any item, and caches what it learns. */
export class ItemFile<T> {
  cache: FileCache<T> = {};

  constructor(
    readonly disk: Disk,
    readonly settings: Settings,
    private readonly format: Format<T>,
  ) {}

  /** Moves a newly opened file to the start of item `position`, or to its end if it has fewer items. */
  *moveTo(file: TextFile, position: number): Task<[Layout<T>, Mark]> {
    const { layout, index } = (position > 0 && this.#reuseFacts(file)) || (yield* this.#readStart(file));
    if (position === 0) return [layout, layout.start];
    const mark = { ...(index?.markBefore(position) ?? layout.start) };
    if (index) file.seek(mark.offset);
    const { maxLineBytes } = this.settings;
    yield* skipItems(file, mark, { scanner: layout.scanner, position, index, maxLineBytes });
    return [layout, mark];
  }

  /** Scans a newly opened file to its end, or to about `lastOffset`. Returns where its items start, and where it stopped. */
  *scan(file: TextFile, lastOffset: number): Task<[start: Mark, end: Mark]> {
    const { layout, index } = yield* this.#readStart(file);
    const end = { ...layout.start };
    const { settings } = this;
    const { scanner } = layout;
    const isCsv = scanner.dialect.delimiter !== undefined;
    const limits = isCsv ? new RowLimits(scanner, settings, unitBytes(file.encoding), end) : undefined;
    const { maxLineBytes } = settings;
    yield* skipItems(file, end, { scanner, position: Infinity, index, limits, lastOffset, maxLineBytes });
    return [layout.start, end];
  }

  /** Records where each item of a newly opened file ends. Returns `undefined` if the file cannot seek. */
  *buildOffsets(file: TextFile): Task<Required<FileFacts<T>> | undefined> {
    const facts = yield* this.#readStart(file);
    const { layout, index, fingerprint } = facts;
    const { stats } = file.raw;
    if (!index || !fingerprint.matches(stats)) return undefined;
    if (!facts.offsets) {
      const offsets = new ItemOffsets(layout.start, stats.size, layout.numbersLines === true);
      const { maxLineBytes } = this.settings;
      const skip = { scanner: layout.scanner, position: Infinity, index, offsets, maxLineBytes };
      yield* skipItems(file, { ...layout.start }, skip);
      offsets.trim();
      facts.offsets = offsets;
    }
    return facts as Required<FileFacts<T>>;
  }

  /**
   * Opens the file for `work`, which sees none of what is appended later. A pipe or a device is not opened, because
   * reading would consume it, and the result is then `undefined`. For a small file, most of the time goes to the system calls
   * that find what kind of file it is and take its fingerprint.
   */
  *withOpenFile<R>(disk: Disk, stop: StopSignal | undefined, work: (file: TextFile) => Task<R>): Task<R | undefined> {
    const { settings } = this;
    let stats: FileStats;
    try {
      stats = yield* statOf(disk, settings);
    } catch (error) {
      throw systemError(settings.path, error);
    }
    const isRegular = stats.kind === "file";
    if (!isRegular && stats.kind !== "directory") return undefined;
    const file = new TextFile(yield* RawFile.open(disk, settings, stop, stats));
    if (isRegular && stats.size > 0) file.raw.end = stats.size;
    try {
      return yield* work(file);
    } finally {
      yield file.close();
    }
  }

  /** Replaces the cache if the file has changed. This never opens a pipe. */
  *checkForChange(): Task<void> {
    const { cache } = this;
    const fingerprint = cache.facts?.fingerprint;
    if (!fingerprint) return;
    try {
      const stats = yield* statOf(this.disk, this.settings);
      const isSame = fingerprint.matches(stats);
      if (isSame && (fingerprint.isStatEnough || fingerprint.matchesHead(yield* this.#readHead(stats)))) return;
    } catch {
      // The file counts as changed. The next count or read reports the error.
    }
    if (this.cache === cache) this.cache = {};
  }

  *#readHead(stats: FileStats): Task<Buffer> {
    const raw = yield* RawFile.open(this.disk, this.settings, undefined, stats);
    const bytes = new Peekable(raw, stats.size);
    try {
      yield* bytes.peek();
      return bytes.head;
    } finally {
      yield raw.close();
    }
  }

  /** Returns the cached facts if they allow a seek without reading the start of the file. */
  #reuseFacts(file: TextFile): FileFacts<T> | undefined {
    const { facts } = this.cache;
    if (!facts?.index || !facts.fingerprint.isStatEnough || !facts.fingerprint.matches(file.raw.stats))
      return undefined;
    file.encoding = file.declaredEncoding = facts.encoding;
    return facts;
  }

  /** Reads a newly opened file up to its first item. Returns the facts about the version that was opened. */
  *#readStart(file: TextFile): Task<FileFacts<T>> {
    const { stats, isRegular } = file.raw;
    yield* file.bytes.peek();
    const { head } = file.bytes;
    const fingerprint = new FileFingerprint(stats, head);
    const layout = yield* this.format(file, yield* file.identify(this.settings.encoding));
    const known = this.cache.facts;
    if (known?.fingerprint.matches(stats) && known.fingerprint.matchesHead(head)) return known;
    const index = file.seekable && !file.unmarkedUtf16 ? new LineIndex() : undefined;
    const facts = { fingerprint, layout, encoding: file.encoding, index };
    // A pipe has other items each time that it is read, so each reading is a new version.
    if (known || !isRegular) this.cache = {};
    if (isRegular) this.cache.facts = facts;
    return facts;
  }
}
