import { type Cursor, END, type Pulled, type WAIT } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { ignore, type Later } from "../../support/later.js";
import { runAsync, runSync, type Task } from "../../support/task.js";
import { RawFile } from "../bytes/raw-file.js";
import { type ItemParser, MORE } from "../formats/parser.js";
import { AFTER_CR } from "../scan/grammar.js";
import type { ItemFile } from "../seek/item-file.js";
import { TextFile } from "../text/text-file.js";
import { TextReader } from "../text/text-reader.js";
import { RandomAccessCursor } from "./random-access-cursor.js";

/** One pass over a file's items. The file is opened at the first pull. */
export class FileCursor<T> implements Cursor<T> {
  #position: number = 0;
  #file: TextFile | undefined;
  #reader: TextReader | undefined;
  #parser: ItemParser<T> | undefined;
  #refill: Waiter<boolean> | undefined;
  #ended: boolean = false;
  #reading: Later<boolean> = false;
  /** Takes over once `prepareRandomAccess` has succeeded. */
  #randomAccess: Cursor<T> | undefined;
  /** The cursor is also the `StopSignal` of its file, so that closing it stops a scan that is running. */
  aborted: boolean = false;

  constructor(
    private readonly source: ItemFile<T>,
    private readonly pass: Pass,
  ) {}

  pull(): Pulled<T> {
    for (;;) {
      // While a read is under way the parser may be fed, and its outcome must be taken first.
      const item = this.#parser && !this.#refill?.isStarted ? this.#parser.next() : MORE;
      if (typeof item !== "symbol" || item !== MORE) return item as T;
      if (this.#randomAccess) return this.#randomAccess.pull();
      const more = this.source.disk.async ? this.#refillLater() : runSync(this.#read());
      if (more !== true) return more || END;
    }
  }

  bounds(query: Query): Bounds {
    return this.#randomAccess?.bounds(query) ?? UNKNOWN;
  }

  seek(position: number): void {
    this.#position = position;
    this.#randomAccess?.seek?.(position);
  }

  *prepareRandomAccess(): Task<boolean> {
    const { source, pass } = this;
    const facts = yield* source.withOpenFile(source.disk, this, (file) => source.buildOffsets(file));
    if (facts) this.#randomAccess = new RandomAccessCursor(source, facts, () => new FileCursor(source, pass), pass);
    return facts !== undefined;
  }

  close(): void {
    this.#randomAccess?.close();
    if (this.aborted) return;
    this.aborted = true;
    if (!this.#refill || (this.#ended && !this.#refill.pending)) return void this.#release();
    this.#file?.raw.stream?.cancelRead();
    // A descriptor that is closed under a read could be reused by another file before the read starts.
    const closed = Promise.allSettled([this.#reading]).then(() => this.#release());
    // A read from a pipe may never end, and nor may opening one.
    if (this.#refill.pending && !this.#file?.raw.isRegular) closed.catch(ignore);
    else this.pass.addCleanup(this, () => closed);
  }

  #refillLater(): boolean | typeof WAIT {
    this.#refill ??= new Waiter(this.pass);
    if (this.#refill.isStarted) return this.#refill.poll();
    this.#reading = runAsync(this.#read());
    return this.#refill.start(this.#reading);
  }

  /** Feeds the parser. False at the end. */
  *#read(): Task<boolean> {
    if (this.#ended) return false;
    if (!this.#reader) {
      const { disk, settings } = this.source;
      this.#file = new TextFile(yield* RawFile.open(disk, settings, this));
      const [layout, { endings, state }] = yield* this.source.moveTo(this.#file, this.#position);
      this.#reader = new TextReader(this.#file, settings);
      this.#parser = layout.parser({
        path: settings.path,
        linesBefore: () => endings,
        afterCr: (state & AFTER_CR) > 0,
      });
    }
    const text = yield* this.#reader.next();
    if (text !== undefined) {
      this.#parser?.feed(text);
      return true;
    }
    // A small file may have been read to its end before the loop saw its first item.
    this.#file?.raw.checkNotTruncated();
    this.#parser?.finish(this.#reader.problem);
    this.#ended = true;
    yield this.#release();
    return false;
  }

  #release(): Later<void> {
    const file = this.#file;
    // A chain keeps the cursors of all its parts, so one that has ended lets go of its buffers.
    this.#file = this.#reader = this.#parser = undefined;
    return file?.close();
  }
}
